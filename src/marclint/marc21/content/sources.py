"""Relator codes, source codes, and the indicators that point to a source."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from pymarc import Field

from marclint import (
    NOTE,
    WARNING,
    AtIndicators,
    AtSubfield,
    Context,
    Finding,
    Fix,
    RuleSet,
    SetIndicators,
    SetSubfields,
    Text,
    regex,
)
from marclint.cataloguing.codes import ListName, code_list
from marclint.marc21.content.bodies import LINKING_ENTRIES
from marclint.marc21.examples import BOOK
from marclint.marc21.tags import ALL_KINDS

rules = RuleSet(example=BOOK)

_URI = regex(r"(?:https?://|urn:)\S+")
_SUBJECTS = "600 610 611 630 647 648 650 651 655"
_LINKING_HEADINGS = "700 710 711 730 747 748 750 751 755 762 780 781 782 785 788"

# The fields whose second indicator names a thesaurus.
_THESAURUS_FIELDS = {
    "bibliographic": frozenset(_SUBJECTS.split()),
    "authority": frozenset(_LINKING_HEADINGS.split()),
    "holdings": frozenset({"655"}),
}
# The other fields in which a 7 says that the source is in $2, by indicator.
_FIRST_INDICATOR_7 = "016 024 052 082 083 852 856 857"
_SECOND_INDICATOR_7 = "041 047 048 072 342 377 656 657 688 866 867 868"
# Besides `local`, files of names and titles, which have a list of their own.
_OTHER_SOURCES = ("local", "banqa", "cantic", "lacnaf", "naf", "nta", "ulan")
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


def _tidy(code: str) -> str:
    return code.strip(" .,;").lower()


@rules.field(
    "MRC108",
    "relator-code",
    tags=f"100 110 111 270 {_SUBJECTS} 654 662 688 700 710 711 720 730 751 752 758 "
    f"{LINKING_ENTRIES} 800 810 811",
    subfields="4",
    level=WARNING,
    source="MARC Code List for Relators",
    reads="field",
)
def relator_code(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""$4 holds a MARC relator code or a URI.

    A code has three lower-case letters and takes no punctuation; a term in words goes in $e.
    Authority records are left alone, since their $4 often comes from an agency's own list.

    Fails:
        =700  1\$aQuill, Tom.$4illustrator
    Passes:
        =700  1\$aQuill, Tom.$4ill
    """
    relators = code_list("relators")
    for index, (code, value) in enumerate(field.subfields):
        if code != "4" or not (written := value.strip()):
            continue
        entry = relators.get(written)
        if entry and entry.obsolete:
            yield Finding(
                "the relator code {found} is obsolete",
                found=written,
                at=AtSubfield(index),
                level=NOTE,
            )
        elif entry or _URI.fullmatch(written):
            continue
        elif _tidy(written) in relators:
            yield Finding(
                "the relator code is written {found}; its form is {expected}",
                found=written,
                expected=_tidy(written),
                at=AtSubfield(index),
            )
        else:
            yield Finding(
                "{found} is neither a MARC relator code nor a URI",
                found=written,
                at=AtSubfield(index),
            )


@rules.field(
    "MRC109",
    "source-code",
    tags=f"040 {_SUBJECTS} 654 662",
    subfields="2e",
    kinds=ALL_KINDS,
    level=NOTE,
    source="MARC 21 Source Codes",
    reads="field",
)
def source_code(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A subject's $2 and 040 $e hold codes from the MARC source lists.

    A code may be followed by a slash and an edition or language. `local`, common name authority
    files such as `cantic`, and the Biblioteca de Catalunya's `bcrda` are known. The lists grow, so
    a recent code may be reported wrongly.

    Fails:
        =650  \7$aSalt industry and trade.$2fsat
    Passes:
        =650  \7$aSalt industry and trade.$2fast
    """
    wanted = "e" if field.tag == "040" else "2"
    for index, (code, value) in enumerate(field.subfields):
        if index == len(field.subfields) - 1:
            value = value.removesuffix(".")  # Some exports close every field with a stop.
        if code == wanted and (fault := _source_fault(value, wanted == "e")):
            yield Finding(fault, at=AtSubfield(index))


@lru_cache(maxsize=512)
def _source_fault(value: str, is_convention: bool) -> Text | None:
    written = value.strip().partition("/")[0]
    if not written or _is_source(written, is_convention):
        return None
    if _is_source(_tidy(written), is_convention):
        return Text(
            "the source code is written {found}; its form is {expected}",
            found=written,
            expected=_tidy(written),
        )
    if is_convention:
        return Text("{found} is not a known code for description conventions", found=written)
    return Text("{found} is not a known code for a subject or genre vocabulary", found=written)


def _is_source(code: str, is_convention: bool) -> bool:
    if is_convention:
        return code == "bcrda" or code in code_list("description-conventions")
    lists: tuple[ListName, ...] = ("subject-sources", "genre-sources")
    return code in _OTHER_SOURCES or any(code in code_list(name) for name in lists)


@rules.field(
    "MRC209",
    "source-indicator",
    tags=f"{_SUBJECTS} {_LINKING_HEADINGS} {_FIRST_INDICATOR_7} {_SECOND_INDICATOR_7}",
    kinds=ALL_KINDS,
    level=WARNING,
    source="MARC 21 Bibliographic, 6XX",
    fix="unsafe",
    reads="shape",
)
def source_indicator(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""Indicator 7 and $2 go together.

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
    if _tidy(source) in _THESAURUS_CODES[indicator]:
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
