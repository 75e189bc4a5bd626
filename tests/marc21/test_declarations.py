import json
import re
import tomllib
from pathlib import Path

import pytest

from marclint.marc21.schema.tables import SCHEMAS

DOCS = Path(__file__).parents[2] / "docs" / "local-fields.md"
parse = SCHEMAS["bibliographic"].parse


def mistake(value, folder=Path()):
    with pytest.raises(ValueError) as raised:
        parse(value, folder)
    return str(raised.value)


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("945.label = 'x'", "unknown key 945; use fields, codelists"),
        ("title = 'x'", "expected a table named fields"),
        ("fields = 3", "fields: expected a table, not 3"),
        ("fields.94.label = 'x'", "94 is no tag"),
        (
            "fields.945.repetable = true",
            "fields.945: unknown key repetable; did you mean repeatable",
        ),
        ("fields.945.repeatable = 'yes'", "fields.945.repeatable: expected true or false"),
        ("fields.945.label = 3", "fields.945.label: expected text"),
        ("fields.945.subfields.ab = {}", "ab is no code of one character"),
        ("fields.945.subfields.a.pattern = '('", "subfields.a.pattern: not a regular expression"),
        ("fields.945.subfields.a.codes = ['x']", "subfields.a.codes: expected a table"),
        ("fields.945.subfields.a.codes = 'places'", "codelists has no list places"),
        ("fields.945.indicator1.codes = {'#' = 'x'}", "write a blank as a space"),
        ("fields.945.indicator1.codes = {10 = 'x'}", 'the length of "10" must be 1'),
        ("fields.945.positions.00 = {}", "a data field has no positions"),
        ("fields.009.subfields.a = {}", "a control field has no indicators or subfields"),
        ("fields.009.positions.5-2 = {}", "5-2 is no position"),
        ("fields.009.types.Books = {}", "this field has no types"),
        ("fields.008.positions.22 = {}", "put the positions under types"),
        ("fields.008.types.Book = {}", "did you mean Books"),
        ("fields.008.types.Books.positions.19 = {}", "no position 19; use 18-21, 22"),
        ("fields.008.types.'All Materials'.positions.15-17.codes = {}", "a MARC code list"),
    ],
)
def test_a_mistake_is_named_with_its_place(toml, message):
    assert message in mistake(tomllib.loads(toml))


def test_a_file_may_use_code_lists_and_null_indicators(tmp_path):
    field = {"tag": "945", "indicator1": None, "subfields": {"l": {"codes": "places"}}}
    schema = {"fields": {"945": field}, "codelists": {"places": {"codes": {"main": "Main"}}}}
    (tmp_path / "local.json").write_text(json.dumps(schema), encoding="utf-8-sig")
    item = parse("local.json", tmp_path)["945"]
    assert item.indicators[0].current_codes == [" "]
    assert item.subfields["l"].meanings("main") == ["Main"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot read"),
        (b"{", "is not JSON"),
        (b"\xff\xff\xff", "is not JSON"),
        (b"[]", "local.json: expected a table"),
    ],
)
def test_a_bad_file_is_named(tmp_path, content, message):
    if content:
        (tmp_path / "local.json").write_bytes(content)
    assert message in mistake("local.json", tmp_path)


def test_declarations_leave_the_standard_tables_alone():
    parse({"fields": {"650": {"indicator2": {"codes": {"8": "Sears"}}}}}, Path())
    assert "8" not in SCHEMAS["bibliographic"].default["650"].indicators[1].codes


def test_the_documented_example_is_valid():
    toml = re.search(r"```toml\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.S)[1]
    schema = parse(tomllib.loads(toml)["plugins"]["marc21"]["bibliographic"], Path())
    assert set(schema.declared) == {"945", "650", "440", "LDR", "008"}
