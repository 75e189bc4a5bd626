"""Every rule's page makes sense to a librarian who has not seen a test."""

import re

import pytest

from marclint.engine.plugins.registry import installed_plugins
from marclint.engine.run.chunks import Job
from marclint.engine.run.in_memory import lint_bytes
from marclint.reports.rule_examples import example_lines
from marclint.testing import rule_examples

RULES = installed_plugins().rules


def shown(code, block):
    return [str(line) for line in example_lines(RULES[code], block)]


@pytest.mark.parametrize("code", RULES)
def test_it_says_why_the_fault_matters(code):
    assert re.fullmatch(r"\S.{20,240}\.", RULES[code].documentation.why)


@pytest.mark.parametrize("code", RULES)
def test_its_examples_differ_and_show_the_faulty_field(code):
    documentation = RULES[code].documentation
    fails, passes = shown(code, documentation.fails), shown(code, documentation.passes)
    assert fails and passes and fails != passes
    assert not [line for line in fails + passes if re.match(r"[-+]|[a-z]|\w{3}/\d\d=", line)]
    failing, _ = rule_examples(code)
    for record in lint_bytes(failing.data, Job(failing._config)).records:
        for finding in record.findings:
            tag = record.content.tag_at(finding.span)
            starts = (f"={tag}", f"{tag.replace('LDR', 'Leader')}/")
            assert not tag or any(line.startswith(starts) for line in fails), tag


def test_a_dropped_field_is_put_in_words(marclint):
    page = marclint("explain", "MRC201").out
    assert page.endswith(
        "Fails:\n"
        "    =245  14$aThe salt roads :$ba history /$cNell Orwin.\n"
        "    (the record has no 100)\n\n"
        "Passes:\n"
        "    =245  04$aThe salt roads :$ba history /$cNell Orwin.\n"
        "    (the record has no 100)\n"
    )


def test_positions_settings_and_records_are_put_in_words():
    assert shown("MRC001", RULES["MRC001"].documentation.passes) == ["Leader/05: n"]
    assert shown("MRC207", RULES["MRC207"].documentation.fails) == ["008/06-14: s20242023"]
    assert shown("PUN005", RULES["PUN005"].documentation.fails) == [
        'In marclint.toml: plugins.marc21.final-stop = "required"',
        r"=500  \\$aTitle from cover",
    ]
    assert shown("MRC212", RULES["MRC212"].documentation.fails) == [
        "Record 1:",
        "=001  book1",
        "=245  14$aThe salt roads :$ba history /$cNell Orwin.",
        "Record 2:",
        "=001  book1",
        "=245  10$aTide tables /$cNell Orwin.",
    ]


def test_an_example_does_not_call_missing_what_only_stands_in_the_other():
    assert shown("MRC002", RULES["MRC002"].documentation.fails) == [r"=248  \\$aSalt roads"]
    assert "(the record has no 830)" in shown("MRC204", RULES["MRC204"].documentation.fails)


def test_an_example_that_does_not_fit_its_record_is_shown_as_written():
    assert shown("MRC001", ["006/01=x"]) == ["006/01=x"]
