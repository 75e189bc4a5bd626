"""Jurisdictions and international bodies (21.1B2, 24.3A)."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import WARNING, AtSubfield, Context, Finding, Fix, RuleSet, SetSubfield
from marclint.cataloguing.isbd import replace_text, strip_mark
from marclint.cataloguing.text import fold
from marclint_aacr2.headings import article_length, exact_key, is_checked, position
from marclint_aacr2.scope import AACR2, BOOK
from marclint_aacr2.wordlists import after_phrase, catalan_body_names, phrases

rules = RuleSet(scope=AACR2, example=BOOK)

_ARTICLES = ("el", "l", "la", "las", "le", "les", "los", "the")


@rules.field("AAC003", "gazette-entry", tags="245", level=WARNING, source="21.1B2")
def gazette_entry(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""An official gazette is entered under its jurisdiction.

    The rule looks for a serial whose title starts like a gazette's and goes on to name a state,
    region, province or town. The bulletin of a diocese, an association, a parliament or a
    ministry is left alone.

    Fails:
        LDR/07=s
        -100
        =245  00$aButlletí oficial de la província de Girona
    Passes:
        LDR/07=s
        -100
        =110  1\$aGirona (Província)
        =245  10$aButlletí oficial de la província de Girona
    """
    if ctx.leader[7] != "s" or not _names_gazette(field):
        return
    body = ctx.first("110")
    if body is None or body.indicator1 != "1" or "b" in body:
        yield Finding(
            "an official gazette is entered under its jurisdiction alone: a 110 1# without $b",
            field=ctx.first("100 110 111 130"),
        )


def _names_gazette(field: Field) -> bool:
    """By its title, or by the subtitle that spells out an acronym such as DOGC."""
    proper = field.get("a", "")
    if not phrases("other-bodies").isdisjoint(
        fold(" ".join(field.get_subfields("a", "b"))).split()
    ):
        return False
    titles = [" ".join(field.get_subfields("a", "b", "c"))]
    if proper.isupper():
        titles.append(" ".join(field.get_subfields("b", "c")))
    return any(map(_is_gazette, titles))


def _is_gazette(title: str) -> bool:
    rest = after_phrase(fold(title[article_length(title) :]), "gazette-titles")
    if rest is None:
        return False
    words = rest.split()
    while words and (words[0] in _ARTICLES or after_phrase(words[0], "linking-words") == ""):
        del words[0]
    rest = after_phrase(" ".join(words), "jurisdictions")
    return rest is not None and after_phrase(rest, "not-jurisdictions") is None


@rules.field(
    "AAC027",
    "international-body-language",
    tags="110 510 610 710 810",
    kinds=("bibliographic", "authority"),
    level=WARNING,
    source="24.3A",
    fix="unsafe",
)
def international_body_language(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""An international body that has a Catalan name is entered under it.

    The rule knows the English, French and Spanish names of some fifty bodies. References are
    left alone. The fix writes the Catalan name, and does not translate a subordinate unit; in an
    authority record that has the Catalan name as a reference, the two change places.

    Fails:
        =710  2\$aCouncil of Europe
    Passes:
        =710  2\$aConsell d'Europa
    """
    number = position(field.subfields, "a")
    if number is None or not is_checked(field, ctx):
        return
    value = field.subfields[number].value
    catalan = catalan_body_names().get(fold(value))
    if catalan is None:
        return
    edits = [SetSubfield(number, replace_text(value, catalan))]
    if ctx.kind == "authority" and field.tag == "110":
        renamed = exact_key([("a", catalan), *field.subfields[number + 1 :]])
        for reference in ctx.fields("410"):
            if exact_key(reference.subfields) == renamed:
                at = position(reference.subfields, "a") or 0
                former = replace_text(reference.subfields[at].value, strip_mark(value))
                edits.append(SetSubfield(at, former, field=reference))
    yield Finding(
        "{found} is an international body with a Catalan name: {expected}",
        found=strip_mark(value),
        expected=catalan,
        at=AtSubfield(number),
        fix=Fix.unsafe(*edits),
    )
