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
from marclint.marc21.content.marks import ISBD_FORMS, Punctuation, hint_for
from marclint.marc21.examples import BOOK

rules = RuleSet(example=BOOK)

# A repeated $b or $c of a title is MRC007's. "=" opens a parallel element anywhere.
_TITLE = Punctuation(
    "245",
    {"b": ":=;", "c": "/", "n": ".=", "p": ".=", "np": ",=", "nn": ".,=", "bb": "", "cc": ""},
    open_choice="b",
)
# The manufacturer, in 260 $e to $g, has its own brackets.
_PUBLICATION = Punctuation(
    "260 264",
    {"a": ";=", "b": ":=", "c": ",", "cc": "", "eb": "", "fb": "", "ec": "", "fc": "", "ga": ""},
)
# Archival extents put their dimensions in brackets after the unit.
_PHYSICAL = Punctuation(
    "300", {"b": ":", "c": ";", "e": "+", "bb": "", "cc": "", "ee": "", "fc": ""}
)
_SERIES_STATEMENT = Punctuation("490", {"v": ";", "x": ",", "vv": "", "xx": ""}, skipped="l")
_SERIES_ENTRY = Punctuation("800 810 811 830", {"v": ";", "vv": ""}, skipped="wy")


@rules.field(
    "PUN001",
    "title-punctuation",
    tags="245 880",
    subfields="bcnp",
    level=WARNING,
    source="ISBD, area 1",
    fix="mixed",
    hint=hint_for(_TITLE),
)
def title_punctuation(field: Field, ctx: Context) -> Iterator[Finding]:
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
    return _TITLE.faults(field, ctx)


@rules.field(
    "PUN002",
    "publication-punctuation",
    tags="260 264 880",
    subfields="abc",
    level=WARNING,
    source="ISBD, area 4",
    fix="mixed",
    hint=hint_for(_PUBLICATION),
)
def publication_punctuation(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""ISBD marks introduce the parts of a publication statement.

    In 260 and 264, ` ;` stands before a further place, ` :` before a publisher, and a comma before
    the date. Adding a missing mark or its space is safe; replacing a mark is unsafe.

    Fails:
        =264  \1$aNew York:$bEstuary Press$c2024.
    Passes:
        =264  \1$aNew York ;$aLondon :$bEstuary Press,$c2024.
    """
    return _PUBLICATION.faults(field, ctx)


@rules.field(
    "PUN003",
    "physical-punctuation",
    tags="300 880",
    subfields="bce",
    level=WARNING,
    source="ISBD, area 5",
    fix="mixed",
    hint=hint_for(_PHYSICAL),
)
def physical_punctuation(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""ISBD marks introduce the parts of a physical description.

    In 300, ` :` stands before other physical details, ` ;` before the dimensions, and ` +` before
    accompanying material. Adding a missing mark or its space is safe; replacing a mark is unsafe.

    Fails:
        =300  \\$a184 pages$billustrations ;$c23 cm
    Passes:
        =300  \\$a184 pages :$billustrations ;$c23 cm +$e1 map
    """
    return _PHYSICAL.faults(field, ctx)


@rules.field(
    "PUN004",
    "series-punctuation",
    tags="490 800 810 811 830 880",
    subfields="vx",
    level=WARNING,
    source="ISBD, area 6",
    fix="mixed",
    hint=hint_for(_SERIES_STATEMENT, _SERIES_ENTRY),
)
def series_punctuation(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""ISBD marks introduce the ISSN and numbering of a series.

    ` ;` stands before $v in 490 and 800-830, and a comma before 490 $x. Adding a missing mark or
    its space is safe; replacing a mark is unsafe.

    Fails:
        =490  0\$aEstuary studies$v4
    Passes:
        =490  0\$aEstuary studies,$x1234-5679 ;$v4
    """
    yield from _SERIES_STATEMENT.faults(field, ctx)
    yield from _SERIES_ENTRY.faults(field, ctx)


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
