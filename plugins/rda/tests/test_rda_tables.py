"""The guide's tables are in the plugin whole, and every row that is a label is enforced."""

import re

import pytest
from shared_files import SHARED, needs_shared

from marclint.testing import check_text, fix_text
from marclint_rda.conventions import OFFICIAL_SINCE
from marclint_rda.elements import AGENT, PERSON, element_named, practices, published, renamings
from marclint_rda.explain import explain
from marclint_rda.guide import EXAMPLE

NAME = re.compile(r'<(?:b|a href="#")>(?:<u>)?([^<]+)')
MISPRINTS = {
    "altra característica distintiva expressió",
    "destinatari prevists",
    "destinatari prevists d'una expressió",
    "destinatari previst d'una expressió",
}


def guide_rows(first_heading, last_heading):
    text = (SHARED / "guides" / "rda-official.txt").read_text(encoding="utf-8")
    section = text.partition(f"\n# {first_heading}\n")[2].partition(f"\n# {last_heading}\n")[0]
    rows = [line.split("\t") for line in section.splitlines() if NAME.match(line)]
    return [(NAME.match(row[0])[1], row[-1]) for row in rows]


def labelled(code, label):
    if code == "i":
        return f"{EXAMPLE}=730  0\\$i{label}:$aCales\n"
    return f"{EXAMPLE}=700  1\\$aRoca, Pere,${code}{label}\n"


def codes(record):
    return [finding.code for finding in check_text(record, select=["RDA"])]


@needs_shared
def test_every_row_of_the_guide_is_explained():
    rows = guide_rows(
        "Terminologia rellevant", "Termes nous en els esquemes de codificació de vocabulari RDA"
    )
    assert len(rows) > 300
    assert {name for name, _ in rows if not explain(name)} <= MISPRINTS


@needs_shared
def test_renamed_elements_are_the_guides():
    rows = guide_rows("Elements RDA modificats", "Elements RDA amb un canvi de domini")
    for (old, cell), renaming in zip(rows, renamings(), strict=True):
        if old not in MISPRINTS and renaming.official:
            new = cell.replace("facsimil", "facsímil")
            assert all(element.ca in new for element in renaming.official), old


@needs_shared
def test_elements_not_recorded_are_the_guides():
    rows = guide_rows("Elements RDA nous", "Elements RDA modificats")
    banned = [name for name, cell in rows if cell.startswith("No s'ha d'enregistrar")]
    assert len(banned) > 25
    for name in banned:
        assert practices()[element_named(name).en].startswith("not-recorded"), name


@pytest.mark.parametrize("name", [n for n, use in practices().items() if use.startswith("not-rec")])
def test_element_not_recorded(name):
    element = published()[name]
    for code, label in (("e", element.ca), ("i", element.en), ("4", element.iri)):
        assert codes(labelled(code, label)) == ["RDA105"]


@pytest.mark.parametrize("row", [row for row in renamings() if row.label], ids=lambda row: row.en)
def test_renamed_label(row):
    record = labelled("e" if row.label == "agent" else "i", row.ca[0])
    if row.label == "whole-part":
        assert codes(record) == ["RDA109"]
    else:
        assert codes(record) == ["RDA108"]
        assert codes(fix_text(record, unsafe=True)) == []


def test_every_general_agent_element_is_mended():
    general = [
        element
        for element in published().values()
        if element.agent_type == AGENT and element.ca.startswith("agent")
        if element.en not in practices()
    ]
    assert len(general) > 130
    for element in general:
        fixed = fix_text(labelled("e", element.ca), unsafe=False)
        assert f"$e{element.for_agent(PERSON).ca}\n" in fixed
        assert codes(fixed) == []


@pytest.mark.parametrize("value", ["gener", "2026-13-01", 2026, True, ["2026-01-01"]])
def test_official_since_takes_only_a_date(value, tmp_path):
    with pytest.raises(ValueError, match="expected a date"):
        OFFICIAL_SINCE.parse(value, tmp_path)
