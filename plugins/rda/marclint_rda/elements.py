"""The RDA Registry's elements, and what the guide's tables say of them."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from marclint import regex
from marclint.cataloguing.codes import read_table
from marclint.cataloguing.text import term_key, unaccented
from marclint_rda.guide import DATA

PERSON, CORPORATE_BODY, FAMILY = "person", "corporate body", "family"
AGENT, COLLECTIVE_AGENT = "agent", "collective agent"

_RESOURCES = ("work", "expression", "manifestation", "item")
_AGENT_TYPE = regex(r"\b(?:collective agent|agent|person|corporate body|family)\b")
_IRI = regex(r"(?i)rdaregistry\.info/Elements/(\w)/(?:object/|datatype/)?(P[0-9]{5})\b")


class Element(NamedTuple):
    id: str
    """The end of its IRI: `w/P10061`."""
    domain: str
    en: str
    ca: str
    other_ca: str
    withdrawn: str

    @property
    def iri(self) -> str:
        return f"http://rdaregistry.info/Elements/{self.id}"

    @property
    def agent_type(self) -> str:
        """The kind of agent that it relates to a resource, if it names one."""
        is_about_an_agent = "description of" in self.en or self.en.startswith("name of")
        found = _AGENT_TYPE.search(self.en)
        return found[0] if found and self.domain in _RESOURCES and not is_about_an_agent else ""

    def for_agent(self, agent_type: str) -> Element | None:
        """The same relationship with another kind of agent, if the Registry has it."""
        if not self.agent_type or not agent_type:
            return None
        return published().get(_AGENT_TYPE.sub(agent_type, self.en, count=1))


class Renaming(NamedTuple):
    """A row of the guide's table of renamed elements."""

    ca: list[str]
    en: str
    official: list[Element]
    label: str
    """What the old name is a label for: `agent`, `resource`, `whole-part`, or nothing."""


def name_key(name: str) -> str:
    """A name without its accents, case and closing mark, for comparison."""
    return unaccented(term_key(name)).replace("·", "")


@cache
def _elements() -> list[Element]:
    """Current elements before withdrawn ones, and those of resources before the rest."""
    every = [Element(**row) for row in read_table(DATA / "elements.tsv")]
    return sorted(every, key=lambda each: (each.withdrawn, each.domain not in _RESOURCES))


@cache
def published() -> dict[str, Element]:
    """The current elements, by English name."""
    return {element.en: element for element in _elements() if not element.withdrawn}


@cache
def _by_name() -> dict[str, Element]:
    names: dict[str, Element] = {}
    for element in _elements():
        for name in filter(None, (element.ca, element.en, element.other_ca)):
            names.setdefault(name_key(name), element)
    return names


@cache
def _by_id() -> dict[str, Element]:
    return {element.id: element for element in _elements()}


def element_named(name: str) -> Element | None:
    """The element with this Catalan or English name."""
    return _by_name().get(name_key(name))


def element_with_iri(iri: str) -> Element | None:
    found = _IRI.search(iri)
    return _by_id().get(f"{found[1]}/{found[2]}") if found else None


@cache
def renamings() -> list[Renaming]:
    return [
        Renaming(
            row["ca"].split("|"),
            row["en"],
            [published()[name] for name in row["official"].split("|") if name],
            row["label"],
        )
        for row in read_table(DATA / "renamed-elements.tsv")
    ]


@cache
def _renamings_by_name(language: str) -> dict[str, Renaming]:
    return {
        name_key(name): renaming
        for renaming in renamings()
        for name in ([renaming.en] if language == "eng" else renaming.ca)
    }


def renaming_of(name: str, language: str) -> Renaming | None:
    """The row for a name of original RDA. Language matters: a Catalan `editor` is a publisher."""
    return _renamings_by_name(language).get(name_key(name))


@cache
def practices() -> dict[str, str]:
    """The elements that the guide lists as new, by English name, with the BC's practice."""
    return {row["element"]: row["practice"] for row in read_table(DATA / "new-elements.tsv")}
