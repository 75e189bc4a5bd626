"""ISBD punctuation between the subfields of the description."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    WARNING,
    AtSubfield,
    Context,
    Finding,
    Fix,
    RuleSet,
    SetSubfield,
)
from marclint.cataloguing.isbd import split_mark
from marclint.marc21.content.marks import ISBD_FORMS, Punctuation
from marclint.marc21.examples import BOOK

rules = RuleSet(example=BOOK)

# A repeated $b or $c of a title is MRC007's. "=" opens a parallel element anywhere.
_TITLE = Punctuation(
    {"b": ":=;", "c": "/", "n": ".=", "p": ".=", "np": ",=", "nn": ".,=", "bb": "", "cc": ""},
    open_choice="b",
)
# The manufacturer, in 260 $e to $g, has its own brackets.
_PUBLICATION = Punctuation(
    {"a": ";=", "b": ":=", "c": ",", "cc": "", "eb": "", "fb": "", "ec": "", "fc": "", "ga": ""}
)
# Archival extents put their dimensions in brackets after the unit.
_PHYSICAL = Punctuation({"b": ":", "c": ";", "e": "+", "bb": "", "cc": "", "ee": "", "fc": ""})
_SERIES_STATEMENT = Punctuation({"v": ";", "x": ",", "vv": "", "xx": ""}, skipped="l")
_SERIES_ENTRY = Punctuation({"v": ";", "vv": ""}, skipped="wy")
_SERIES_ENTRIES = ("800", "810", "811", "830")


@rules.record(
    "PUN001", "title-punctuation", needs="245", level=WARNING, source="ISBD, area 1", fix="mixed"
)
def title_punctuation(ctx: Context) -> list[Finding]:
    r"""ISBD marks introduce the parts of a title statement.

    In 245, ` :`, ` =` or ` ;` stands before $b, ` /` before $c, and a full stop before $n and $p;
    a comma before a $p that follows $n. Like all punctuation rules, it applies only where
    Leader/18 is `a` or `i`, and also to the field's 880.

    Adding a missing mark or its space is safe. It is unsafe to replace a mark, or to choose the
    colon before $b.

    Fails:
        =245  14$aThe salt roads$cNell Orwin.
    Passes:
        =245  14$aThe salt roads /$cNell Orwin.
    """
    return _TITLE.faults(ctx, ("245",))


@rules.record(
    "PUN002",
    "publication-punctuation",
    needs="260 264",
    level=WARNING,
    source="ISBD, area 4",
    fix="mixed",
)
def publication_punctuation(ctx: Context) -> list[Finding]:
    r"""ISBD marks introduce the parts of a publication statement.

    In 260 and 264, ` ;` stands before a further place, ` :` before a publisher, and a comma before
    the date. Adding a missing mark or its space is safe; replacing a mark is unsafe.

    Fails:
        =264  \1$aNew York:$bEstuary Press$c2024.
    Passes:
        =264  \1$aNew York ;$aLondon :$bEstuary Press,$c2024.
    """
    return _PUBLICATION.faults(ctx, ("260", "264"))


@rules.record(
    "PUN003", "physical-punctuation", needs="300", level=WARNING, source="ISBD, area 5", fix="mixed"
)
def physical_punctuation(ctx: Context) -> list[Finding]:
    r"""ISBD marks introduce the parts of a physical description.

    In 300, ` :` stands before other physical details, ` ;` before the dimensions, and ` +` before
    accompanying material. Adding a missing mark or its space is safe; replacing a mark is unsafe.

    Fails:
        =300  \\$a184 pages$billustrations ;$c23 cm
    Passes:
        =300  \\$a184 pages :$billustrations ;$c23 cm +$e1 map
    """
    return _PHYSICAL.faults(ctx, ("300",))


@rules.record(
    "PUN004",
    "series-punctuation",
    needs="490 800 810 811 830",
    level=WARNING,
    source="ISBD, area 6",
    fix="mixed",
)
def series_punctuation(ctx: Context) -> list[Finding]:
    r"""ISBD marks introduce the ISSN and numbering of a series.

    ` ;` stands before $v in 490 and 800-830, and a comma before 490 $x. Adding a missing mark or
    its space is safe; replacing a mark is unsafe.

    Fails:
        =490  0\$aEstuary studies$v4
    Passes:
        =490  0\$aEstuary studies,$x1234-5679 ;$v4
    """
    return _SERIES_STATEMENT.faults(ctx, ("490",)) + _SERIES_ENTRY.faults(ctx, _SERIES_ENTRIES)


@rules.field(
    "PUN006",
    "medium-brackets",
    tags="245",
    subfields="h",
    level=WARNING,
    source="MARC 21 Bibliographic, 245",
    fix="unsafe",
)
def medium_brackets(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The medium in 245 $h stands in square brackets.

    It is the cataloguer's addition to the title. A bracket that is opened and not closed is
    MRC304's. The fix adds both brackets; it is unsafe because the text may be no medium at all.

    Fails:
        =245  14$aThe salt roads$hmicroform /$cNell Orwin.
    Passes:
        =245  14$aThe salt roads$h[microform] /$cNell Orwin.
    """
    if ctx.leader[18] not in ISBD_FORMS:
        return
    for index, (code, value) in enumerate(field.subfields):
        if code == "h" and "[" not in value and "]" not in value:
            text, mark = split_mark(value)
            if medium := text.strip(" ()"):
                yield Finding(
                    "the medium {found} is not in square brackets",
                    found=text.strip(),
                    at=AtSubfield(index),
                    fix=Fix.unsafe(SetSubfield(index, f"[{medium}]{mark}")),
                )
