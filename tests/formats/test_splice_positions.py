"""Where the characters of a body are written in its source."""

import pytest

from marclint.formats.shared.splice import Positions


@pytest.fixture
def positions():
    """Of the body "ab$xyc" in "=500  ab{dollar}{xy}c", where x and y are written as one."""
    positions = Positions(6)
    positions.add_plain(6, 8)
    positions.add_unit(8, 16)
    positions.add_unit(16, 20, 2)
    positions.add_plain(20, 21)
    return positions


def each_span(positions, length):
    return [positions.span(at, at + 1) for at in range(length)]


def test_each_character_has_its_place(positions):
    assert each_span(positions, 6) == [(6, 7), (7, 8), (8, 16), (16, 20), (16, 20), (20, 21)]


@pytest.mark.parametrize(
    ("characters", "expected"),
    [((0, 3), (6, 16)), ((1, 4), (7, 20)), ((2, 99), (8, 21)), ((50, 99), (21, 21))],
)
def test_a_span_of_characters_stops_at_the_end_of_the_body(positions, characters, expected):
    assert positions.span(*characters) == expected


@pytest.fixture
def spread():
    """Of three characters with layout between them, such as line breaks."""
    positions = Positions(2)
    for start in (4, 11, 20):
        positions.add_plain(start, start + 1)
    return positions


def test_an_empty_span_follows_the_character_before_it(spread):
    assert [spread.span(at, at) for at in range(4)] == [(2, 2), (5, 5), (12, 12), (21, 21)]


def test_characters_with_layout_between_them_are_no_unit(spread):
    assert [at for at in range(4) if spread.is_inside_unit(at)] == []


def test_an_empty_body_is_at_its_origin():
    assert (Positions().span(0, 1), Positions(6).span(0, 1)) == ((0, 0), (6, 6))


def test_only_an_offset_between_characters_of_one_unit_is_inside_it(positions):
    assert [at for at in range(-1, 8) if positions.is_inside_unit(at)] == [4]


def test_a_unit_may_start_and_end_the_body():
    positions = Positions()
    positions.add_unit(0, 5, 3)
    assert [at for at in range(-1, 5) if positions.is_inside_unit(at)] == [1, 2]


@pytest.mark.parametrize(
    ("written", "read", "expected"),
    [
        ("1.b", "1 .b", [(6, 7), (7, 7), (7, 8), (8, 9)]),
        ("a.,b", "a.b", [(6, 7), (7, 8), (9, 10)]),
        ("a.b", "a,;b", [(6, 7), (7, 8), (7, 8), (8, 9)]),
        ("a", " a ", [(6, 6), (6, 7), (7, 7)]),
    ],
)
def test_a_patched_up_body_points_at_what_was_written(written, read, expected):
    positions = Positions(6)
    positions.add_plain(6, 6 + len(written))
    realigned = positions.realigned(written, read)
    assert each_span(realigned, len(read)) == expected
    assert realigned.span(0, 0) == (6, 6)
