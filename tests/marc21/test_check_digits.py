"""The quick sums let through exactly the numbers that python-stdnum accepts."""

from hypothesis import given
from hypothesis import strategies as st
from stdnum import ean, isbn, issn

from marclint.marc21.rules.codes.check_digits import sums_to_eleven, sums_to_ten


def digits(*lengths):
    return st.sampled_from(lengths).flatmap(lambda n: st.text("0123456789", min_size=n, max_size=n))


@given(digits(7, 11, 12))
def test_ean_upc_and_isbn13(start):
    accepted = [last for last in "0123456789" if sums_to_ten(start + last)]
    assert accepted == [ean.calc_check_digit(start)]


@given(digits(7))
def test_issn(start):
    accepted = [last for last in "0123456789X" if sums_to_eleven(start + last)]
    assert accepted == [issn.calc_check_digit(start)]


@given(digits(9))
def test_isbn10(start):
    for last in "0123456789X":
        assert sums_to_eleven(start + last) == isbn.is_valid(start + last)
