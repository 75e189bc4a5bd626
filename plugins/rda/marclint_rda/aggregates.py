"""Aggregates: manifestations of several works, or of several expressions of one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field

from marclint import NOTE, WARNING, AtSubfield, Context, Finding, RuleSet, fact
from marclint.cataloguing.headings import title_code
from marclint.cataloguing.isbd import without_qualifier
from marclint.cataloguing.subfields import text_of
from marclint.cataloguing.text import contains_words, fold, term_key
from marclint_rda.elements import name_key, renaming_of
from marclint_rda.guide import EXAMPLE, OFFICIAL, is_recull
from marclint_rda.labels import labels

rules = RuleSet(scope=OFFICIAL, example=EXAMPLE)

_ENTRY_TAGS = "700 710 711 730"
_LINKING_TAGS = f"{_ENTRY_TAGS} 758 76X 77X 78X"
_UNQUALIFIED = ("contenidor de", "contingut en", "container of", "contained in")


class _Entry(NamedTuple):
    """An analytic entry. `work` and `language` are folded, for comparison."""

    title: str
    work: str
    language: str


def _title_of(field: Field) -> str:
    """The title of an entry's last part, or else its main title, without a qualifier."""
    part = without_qualifier((field.get_subfields("p") or [""])[-1])
    is_only_a_qualifier = part.startswith("(") and part.endswith(")")
    if part and not is_only_a_qualifier:
        return part
    return without_qualifier(field[title_code(field)])


@fact
def _analytic_entries(ctx: Context) -> list[_Entry]:
    entries = []
    for field in ctx.fields(_ENTRY_TAGS):
        if field.indicator2 == "2" and title_code(field) in field:
            work = fold(text_of(field, "abtmnpr"))
            entries.append(_Entry(_title_of(field), work, fold(field.get("l") or "")))
    return entries


@rules.field(
    "RDA109",
    "whole-part-label-on-aggregate",
    tags=_LINKING_TAGS,
    subfields="i",
    level=NOTE,
    source="Elements RDA modificats, contenidor de i contingut en",
)
def whole_part_label_on_aggregate(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""`Contenidor de` and `Contingut en` do not relate an aggregate to what it aggregates.

    Why: The label says that one work is a part of another, so catalogues and linked data show
    independent works as parts when they were only published together.

    In official RDA, a work or expression that is only gathered with others is not a part of
    anything; a true part takes `obra de part` or `expressió de part`. Only the cataloguer can tell
    which holds. A recull is left alone, because its procedure prescribes these labels.

    Fails:
        =700  12$iContenidor de (obra):$aFerrer, Núria.$tCales
    Passes:
        =700  12$iExpressió manifestada:$aFerrer, Núria.$tCales
    """
    if is_recull(ctx):
        return
    for label in labels(field):
        renaming = renaming_of(label.text, "cat") or renaming_of(label.text, "eng")
        if name_key(label.text) in _UNQUALIFIED or (renaming and renaming.label == "whole-part"):
            yield Finding(
                'official RDA does not use "{found}" for aggregates, and renames it for true parts',
                found=label.text,
                at=AtSubfield(label.number),
            )


@rules.record(
    "RDA112",
    "missing-contents-note",
    needs=_ENTRY_TAGS,
    level=WARNING,
    source="Canvis en la pràctica catalogràfica, Enregistrament de la nota de contingut",
)
def missing_contents_note(ctx: Context) -> Iterator[Finding]:
    r"""An aggregate of several works has a contents note.

    Why: Readers look at the contents note to learn which works an item holds, and many displays do
    not show the added entries as contents.

    The sign of one is analytic entries for two or more different works. No 505 is needed when
    their titles are in 245, 246 or another note, or when 245 lists as many titles. A recull is
    left alone.

    Fails:
        show 245 505 700
        =700  12$aFerrer, Núria.$tCales
        +=700  12$aFerrer, Núria.$tFars
    Passes:
        =505  0\$aCales -- Fars
        =700  12$aFerrer, Núria.$tCales
        +=700  12$aFerrer, Núria.$tFars
    """
    if is_recull(ctx) or ctx.has("505"):
        return
    titles = {entry.work: entry.title for entry in _analytic_entries(ctx)}
    # Without a collective title, 245 lists the works, though perhaps in translation.
    listed = " ".join(ctx.values("245", "ab")).count(" ;") + 1
    if len(titles) <= listed:
        return
    described = " ".join(ctx.values("245 246 500 501 520 774", "abcnpt"))
    if missing := [title for title in titles.values() if not contains_words(described, title)]:
        yield Finding(
            "there is no contents note (505), and the description does not name: {titles}",
            titles=list(dict.fromkeys(missing)),
        )


@rules.field(
    "RDA113",
    "parallel-aggregate-entries",
    tags="041",
    subfields="h",
    level=NOTE,
    source="Elements de relació RDA nous, expressió manifestada",
)
def parallel_aggregate_entries(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""An original published with its translation has an analytic entry for each.

    Why: A reader who looks for the work in one language, the original or the translation, does not
    find this edition under that heading.

    The sign of such a parallel aggregate is a 041 whose `$a` has the original language of `$h` and
    another. The original and at least the first translation need entries, which `$l` tells apart.

    Fails:
        =041  1\$acat$aeng$hcat
    Passes:
        =041  1\$acat$aeng$hcat
        =700  12$aFerrer, Núria.$tCamins de ronda
        +=700  12$aFerrer, Núria.$tCamins de ronda.$lAnglès
    """
    texts, originals = (set(map(term_key, field.get_subfields(code))) for code in "ah")
    is_parallel = texts & originals and texts - originals and field.indicator1 != "0"
    if is_parallel and len({entry.language for entry in _analytic_entries(ctx)}) < 2:
        yield Finding(
            "041 shows an original with its translation, but there is no analytic entry for each"
        )


@rules.field(
    "RDA116",
    "work-manifested-on-aggregate",
    tags=_ENTRY_TAGS,
    subfields="i4",
    level=NOTE,
    source="Elements de relació RDA nous, obra manifestada",
)
def work_manifested_on_aggregate(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""`Obra manifestada` does not relate an aggregate to the works in it.

    Why: The link should name the text or translation that the item holds, as the other records of
    the BC do.

    The BC relates an aggregate to expressions instead. The sign of an aggregate is two or more
    different analytic entries.

    Fails:
        =700  12$iObra manifestada:$aFerrer, Núria.$tCales
        +=700  12$iObra manifestada:$aFerrer, Núria.$tFars
    Passes:
        =700  12$iExpressió manifestada:$aFerrer, Núria.$tCales
        +=700  12$iExpressió manifestada:$aFerrer, Núria.$tFars
    """
    if field.indicator2 != "2" or len(set(_analytic_entries(ctx))) < 2:
        return
    for label in labels(field):
        if label.element and label.element.en == "work manifested":
            yield Finding(
                'the BC relates an aggregate to its expressions, not with "{found}"',
                found=label.text,
                at=AtSubfield(label.number),
            )
