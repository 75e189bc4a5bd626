"""Check digits. python-stdnum gives the verdict on every number that is not plainly right.

Importing it costs about 60 ms and a call 20 to 40 µs, so the right numbers that nearly every
file holds are let through by their weighted sum.
"""

from __future__ import annotations

from itertools import accumulate

_VALUES = bytes.maketrans(b"0123456789X", bytes(range(11)))


def sums_to_ten(number: str) -> bool:
    """Whether ASCII digits are a right EAN, UPC or ISBN-13: weights 1 and 3 from the end."""
    values = number.encode().translate(_VALUES)
    return (sum(values[::-2]) + 3 * sum(values[-2::-2])) % 10 == 0


def sums_to_eleven(number: str) -> bool:
    """Whether ASCII digits, or a last X, are a right ISBN-10 or ISSN: weights fall to 1."""
    return sum(accumulate(number.encode().translate(_VALUES))) % 11 == 0


def is_isbn(number: str) -> bool:
    from stdnum import isbn

    return len(number) in (10, 13) and isbn.is_valid(number)


def is_issn(number: str) -> bool:
    from stdnum import issn

    return issn.is_valid(number)


def is_ean(number: str) -> bool:
    """Whether a string of digits is a valid EAN or UPC."""
    if sums_to_ten(number):
        return True
    from stdnum import ean

    return ean.is_valid(number)


def is_ismn(number: str) -> bool:
    from stdnum import ismn

    return ismn.is_valid(number)


def is_isni(number: str) -> bool:
    """Whether a number is a valid ISNI or ORCID, which have the same form."""
    from stdnum import isni

    return isni.is_valid(number)
