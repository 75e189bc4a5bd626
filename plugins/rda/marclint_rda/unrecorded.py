"""Fields that the BC does not use under official RDA."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import NOTE, WARNING, AtSubfield, Context, Finding, Fix, RemoveField, RuleSet, regex
from marclint.cataloguing.subfields import numbered
from marclint_rda.guide import EXAMPLE, OFFICIAL

rules = RuleSet(scope=OFFICIAL, example=EXAMPLE)

_FICTITIOUS = regex(r"(?i)\bpersonatge (?:de ficci[oó]|fictici)\b(?=[^()]*\))")


@rules.field(
    "RDA103",
    "extension-plan",
    tags="335",
    reads="shape",
    level=WARNING,
    source="Nova codificació MARC, pla d'extensió",
    fix="unsafe",
    supersedes=("RDA002", "RDA003", "RDA004", "RDA007"),
)
def extension_plan(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The BC does not record the extension plan.

    Why: The other records of the BC have no 335, so a display or a filter that uses it covers only
    a few records and misleads readers.

    It has yet to decide on the use of 335. The fix drops the field.

    Fails:
        =335  \\$apla estàtic$2rdaep
    Passes:
        -335
    """
    yield Finding("the BC does not record the extension plan (335)", fix=Fix.unsafe(RemoveField()))


@rules.field(
    "RDA104",
    "manifestation-statement",
    tags="881",
    reads="shape",
    level=WARNING,
    source="Nous elements de menció de manifestació",
)
def manifestation_statement(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The BC does not record manifestation statements.

    Why: Catalogues often do not index or display an 881, so readers may not find a title, edition
    or publisher that is only there.

    What an 881 transcribes goes in the fields for the specific elements, such as 245, 250 and 264.
    There is no fix, because the record may not have it there yet.

    Fails:
        =881  \\$cCamins de ronda Núria Ferrer
    Passes:
        =245  10$aCamins de ronda /$cNúria Ferrer
    """
    yield Finding("the BC does not record manifestation statements (881); use the specific fields")


@rules.field(
    "RDA115",
    "fictitious-entity-as-topic",
    tags="650",
    reads="field",
    level=NOTE,
    source="Canvis en la pràctica catalogràfica, Apel·lacions fictícies i no humanes",
)
def fictitious_entity_as_topic(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A fictitious character is an agent, in 600, and not a topic.

    Why: Works about one character are divided between a name heading and a topic heading, so a
    reader who follows one misses the others.

    It is known by the qualifier `(Personatge de ficció)`. There is no fix, because the heading has
    to come from the authority file.

    Fails:
        =650  \7$aMassagran (Personatge de ficció)$2lemac
    Passes:
        =600  07$aMassagran$c(Personatge de ficció)$2lemac
    """
    for number, value in numbered(field, "acg"):
        if found := _FICTITIOUS.search(value):
            yield Finding(
                "a fictitious character is an agent; it belongs in 600, not 650",
                at=AtSubfield(number, *found.span()),
            )
