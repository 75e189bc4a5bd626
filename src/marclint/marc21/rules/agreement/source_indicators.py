"""The indicators that say whether $2 names a source."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    NOTE,
    WARNING,
    AtIndicators,
    Context,
    Finding,
    Fix,
    RuleSet,
    SetIndicators,
    SetSubfields,
)
from marclint.marc21.rules.codes.relators_and_sources import SUBJECTS, tidy_code
from marclint.marc21.rules.examples import BOOK
from marclint.marc21.schema.tables import ALL_KINDS

rules = RuleSet(example=BOOK)

_LINKING_HEADINGS = "700 710 711 730 747 748 750 751 755 762 780 781 782 785 788"

# The fields whose second indicator names a thesaurus.
_THESAURUS_FIELDS = {
    "bibliographic": frozenset(SUBJECTS.split()),
    "authority": frozenset(_LINKING_HEADINGS.split()),
    "holdings": frozenset({"655"}),
}
# The other fields in which a 7 says that the source is in $2, by indicator.
_FIRST_INDICATOR_7 = "016 024 052 082 083 852 856 857"
_SECOND_INDICATOR_7 = "041 047 048 072 342 377 656 657 688 866 867 868"
_UNSPECIFIED = "4"
_THESAURUS_CODES = {
    "0": ("lcsh", "naf"),
    "1": ("lcshac", "cyac"),
    "2": ("mesh",),
    "3": ("nal", "nalt"),
    _UNSPECIFIED: (),
    "5": ("cash",),
    "6": ("rvm",),
}


@rules.field(
    "MRC209",
    "source-indicator",
    tags=f"{SUBJECTS} {_LINKING_HEADINGS} {_FIRST_INDICATOR_7} {_SECOND_INDICATOR_7}",
    kinds=ALL_KINDS,
    level=WARNING,
    source="MARC 21 Bibliographic, 6XX",
    fix="unsafe",
    reads="shape",
)
def source_indicator(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""Indicator 7 and $2 go together.

    Why: A system cannot tell which list the term or number comes from, and may check it against the
    wrong one.

    In subjects, standard numbers, classification and other fields, indicator 7 says that $2 names
    the source. A subject with any other thesaurus indicator takes no $2.

    For a subject, the fix sets the indicator to 7 when there is a $2 and to 4, source not
    specified, when there is none. A $2 that only repeats the indicator is a note, and is removed.

    Fails:
        =650  \7$aSalt industry and trade.
    Passes:
        =650  \7$aSalt industry and trade.$2fast
    """
    tag, source = field.tag, field.get("2")
    names_thesaurus = tag in _THESAURUS_FIELDS[ctx.kind]
    if source is not None:
        if names_thesaurus and field.indicator2 in _THESAURUS_CODES:
            yield _contradicted_source(field, source)
        return
    if tag in _FIRST_INDICATOR_7:
        which, indicator = 1, field.indicator1
    elif names_thesaurus or tag in _SECOND_INDICATOR_7:
        which, indicator = 2, field.indicator2
    else:
        return
    if indicator == "7":
        yield Finding(
            "indicator 7 says that $2 names the source, but there is no $2",
            at=AtIndicators(which),
            fix=Fix.unsafe(SetIndicators(second=_UNSPECIFIED)) if names_thesaurus else None,
        )


def _contradicted_source(field: Field, source: str) -> Finding:
    indicator = field.indicator2
    if tidy_code(source) in _THESAURUS_CODES[indicator]:
        return Finding(
            "$2 {source} repeats what second indicator {found} says; $2 goes with indicator 7",
            source=source,
            found=indicator,
            at=AtIndicators(2),
            level=NOTE,
            fix=Fix.unsafe(SetSubfields([pair for pair in field.subfields if pair.code != "2"])),
        )
    return Finding(
        "$2 names the source {source}, but the second indicator is {found}, not 7",
        source=source,
        found=indicator,
        at=AtIndicators(2),
        fix=Fix.unsafe(SetIndicators(second="7")) if source.strip() else None,
    )
