"""An example plugin: an imaginary map room's guide, with one rule of each kind."""

from collections.abc import Iterator
from pathlib import Path

from pymarc import Field

from marclint import (
    WARNING,
    AtSubfield,
    Context,
    Finding,
    Fix,
    Guide,
    Index,
    Profile,
    RuleSet,
    Scope,
    SetSubfield,
    Setting,
    hookimpl,
    regex,
)
from marclint.cataloguing.subfields import numbered

EXAMPLE = r"""
=LDR  00000nem\a2200000\i\4500
=001  map1
=008  240301s2024\\\\enk\\\\\\\a\\\\\0\\\eng\d
=040  \\$aXX-MAPS$beng$cXX-MAPS
=099  \\$aDrawer 4/12
=245  00$aSalt marshes of the estuary.
=255  \\$aScale 1:25,000.
"""

# A whole number after "1:", with or without separators. Not a decimal such as 1:2.5.
_DENOMINATOR = regex(r"(?<=\b1:)(?:[0-9]{1,3}(?:[,. ][0-9]{3})+|[0-9]+)(?![,.]?[0-9])")


def _parse_separator(value: object, folder: Path) -> str:
    if value not in (",", ".", " "):
        raise ValueError("expected a comma, a full stop or a space")
    return str(value)


SEPARATOR = Setting("maps", "separator", default=",", parse=_parse_separator)
MAPS = Scope(
    Guide("maps", "Map room practice"),
    material=lambda ctx: ctx.leader[6] in "ef",
    origin=lambda ctx: ctx.value("040", "a") == "XX-MAPS",
)
rules = RuleSet(scope=MAPS, example=EXAMPLE)


@rules.field("MAP001", "scale-digits", tags="255", level=WARNING, source="Scales", fix="safe")
def scale_digits(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The digits of a scale are grouped in threes.

    Why: Readers compare scales at a glance, and easily misread a long row of zeros.

    The setting `separator` says what stands between the groups.

    Fails:
        =255  \\$aScale 1:25000.
    Passes:
        =255  \\$aScale 1:25,000.
    """
    for number, value in numbered(field, "a"):
        for found in _DENOMINATOR.finditer(value):
            digits = "".join(filter(str.isdigit, found[0]))
            expected = f"{int(digits):,}".replace(",", ctx.settings[SEPARATOR])
            if found[0] != expected:
                start, end = found.span()
                yield Finding(
                    "the scale is written 1:{found}; the map room writes 1:{expected}",
                    found=found[0],
                    expected=expected,
                    at=AtSubfield(number, start, end),
                    fix=Fix.safe(SetSubfield(number, value[:start] + expected + value[end:])),
                )


@rules.record("MAP002", "missing-scale", level=WARNING, source="Scales")
def missing_scale(ctx: Context) -> Iterator[Finding]:
    r"""A map has a statement of scale.

    Why: Without the scale, a reader cannot tell whether the map shows enough detail.

    Fails:
        -255
    Passes:
        =255  \\$aScale not given.
    """
    if not ctx.has("255"):
        yield Finding("the map has no 255 with its scale")


def _shelf_marks(ctx: Context) -> list[tuple[str, str]]:
    # The value is the 001, because `held` leaves out values that equal the record's own.
    return [(mark, ctx.control("001")) for mark in ctx.values("099", "a")]


SHELF_MARKS = Index("map-shelf-marks", _shelf_marks)


@rules.catalogue("MAP003", "shared-shelf-mark", index=SHELF_MARKS, needs="099", level=WARNING)
def shared_shelf_mark(ctx: Context) -> Iterator[Finding]:
    r"""Each map has its own shelf mark.

    Why: A reader who asks for one of the two maps may be given the other.

    Fails:
        show 001 099
        with
        show 001 099
        =001  map2
    Passes:
        with
        =001  map2
        =099  \\$aDrawer 4/13
    """
    for field in ctx.fields("099", having="a"):
        if others := ctx.held(SHELF_MARKS, field["a"]):
            yield Finding("{other} has this shelf mark too", other=others[0].value, field=field)


@hookimpl
def marclint_rules() -> list[RuleSet]:
    return [rules]


@hookimpl
def marclint_settings() -> list[Setting[str]]:
    return [SEPARATOR]


@hookimpl
def marclint_profiles() -> list[Profile]:
    return [Profile("map-room", ("maps",))]
