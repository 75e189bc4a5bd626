"""Main and added entries."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import WARNING, Context, Finding, Fix, RuleSet, SetSubfields
from marclint.cataloguing.headings import title_code
from marclint.cataloguing.subfields import has
from marclint_catalan import cataloguing_language
from marclint_recull.examples import FONS
from marclint_recull.scopes import RECULL

rules = RuleSet(scope=RECULL, example=FONS)


@rules.field(
    "REC016",
    "missing-relationship",
    tags="100 110 111 700 710 711",
    level=WARNING,
    source="4.3.4, 4.3.15",
    reads="field",
)
def missing_relationship(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The name in a main or added entry has a relationship designator.

    Why: Without it, readers cannot tell whether the person or body wrote the documents, collected
    them or only owned them.

    It goes in `$e`, or in `$j` for a meeting. A code in `$4` does not replace it. An entry for a
    work, which has `$t` or `$k`, needs none.

    Fails:
        =100  1\$aRovirosa, Elvira,$d1884-1964
    Passes:
        =100  1\$aRovirosa, Elvira,$d1884-1964,$ecreador
    """
    code = "j" if field.tag.endswith("11") else "e"
    if not has(field, code + "tk"):
        yield Finding("the name has no relationship designator in ${code}", code=code)


@rules.field(
    "REC043",
    "analytic-relationship",
    tags="700 710 711 730",
    level=WARNING,
    source="4.4",
    fix="unsafe",
)
def analytic_relationship(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""An analytic entry opens with a relationship designator in `$i`.

    Why: Without it, the display does not tell readers that the recull contains this work, and is
    not just related to it.

    The fix adds `Contenidor de (obra):`, or `Contenidor de (expressió):` when the entry gives a
    language or another element of an expression. It is not offered for a name without a title,
    or in a record catalogued in another language.

    Fails:
        =730  02$aQuaderns de l'escola
    Passes:
        =730  02$iContenidor de (obra):$aQuaderns de l'escola
    """
    if field.indicator2 != "2" or has(field, "i"):
        return
    fix = None
    has_title = has(field, title_code(field))
    if has_title and cataloguing_language(ctx) in ("cat", ""):
        entity = "expressió" if has(field, "los") else "obra"
        subfields = [(code, value) for code, value in field.subfields if code != "i"]
        start = next(number for number, (code, _) in enumerate(subfields) if not code.isdigit())
        subfields.insert(start, ("i", f"Contenidor de ({entity}):"))
        fix = Fix.unsafe(SetSubfields(subfields))
    yield Finding("the analytic entry has no relationship designator in $i", fix=fix)
