"""Reads the fields of a decoded JSON record, in which each object is a tuple of its members."""

from __future__ import annotations

from typing import Any

from marclint.formats.shared.builder import RecordBuilder, blanked
from marclint.model.raw import DELIMITER, is_control
from marclint.model.text import Text

KEYED_LIST = "fields"
CONTROL_LIST = "controlfield"
DATA_LIST = "datafield"
VALUE_KEYS = ("content", "data", "value")
SUBFIELD_KEYS = ("subfields", "subfield")

Members = tuple[tuple[str, object], ...]


def read_plain(record: Members) -> tuple[str, list[str], list[str]] | None:
    """The leader, tags and bodies of a record with nothing but sound `fields`; else None."""
    members: dict[str, Any] = dict(record)
    leader, fields = members.get("leader"), members.get(KEYED_LIST)
    if len(record) != 2 or type(leader) is not str or type(fields) is not list:
        return None
    tags, bodies = [], []
    try:
        for field in fields:
            ((tag, content),) = field
            if type(field) is not tuple or len(tag) != 3:
                return None
            is_text = type(content) is str
            if is_text != is_control(tag, "" if is_text else DELIMITER):
                return None
            tags.append(tag)
            bodies.append(blanked(tag, content) if is_text else _plain_body(content))
    except (TypeError, ValueError, KeyError):
        return None
    return leader.replace("#", " "), tags, bodies


def _plain_body(content: Any) -> str:
    """A data field's body. Raises `TypeError`, `ValueError` or `KeyError` if it is malformed."""
    members = dict(content)
    first, second, subfields = members["ind1"], members["ind2"], members["subfields"]
    if (type(content), type(subfields)) != (tuple, list) or len(content) != 3:
        raise TypeError
    if len(first) != 1 or len(second) != 1:
        raise ValueError
    parts = [("".join((first, second))).replace("#", " ")]
    for subfield in subfields:
        ((code, value),) = subfield
        if type(subfield) is not tuple or len(code) != 1:
            raise ValueError
        parts.append(code + value)
    return DELIMITER.join(parts)


def read_fields(record: Members, whole: tuple[int, int]) -> RecordBuilder:
    """Read a record that may be malformed. Every entry gives one field, so their indexes agree."""
    builder = RecordBuilder()
    for key, value in record:
        if key == "leader" and isinstance(value, str):
            builder.set_leader(value)
        elif key in (KEYED_LIST, CONTROL_LIST, DATA_LIST):
            if not isinstance(value, list):
                builder.stray(_not_a_list(key), whole)
                continue
            for entry in value:
                _add_field(builder, entry)
    return builder


def _add_field(builder: RecordBuilder, entry: object) -> None:
    members = _members(builder, entry)
    if "tag" in members:
        tag, content = _text(builder, members["tag"]), _first(members, VALUE_KEYS)
    else:
        tag, content = _only_member(builder, members)
        members = _members(builder, content) if isinstance(content, tuple) else {}
    if isinstance(content, str):
        builder.add_control(tag, content)
        return
    subfields = _first(members, SUBFIELD_KEYS)
    if not isinstance(subfields, list):
        builder.fault(Text("the field has neither a text nor a list of subfields"))
        subfields = []
    indicators = [_text(builder, members.get(key)) for key in ("ind1", "ind2")]
    builder.add_data(tag, indicators, [_subfield(builder, each) for each in subfields])


def _subfield(builder: RecordBuilder, entry: object) -> tuple[str | None, str]:
    if isinstance(entry, tuple) and len(entry) == 1 and isinstance(entry[0][1], str):
        return entry[0][0], entry[0][1]
    members = _members(builder, entry)
    if "code" in members:
        code, value = _text(builder, members["code"]), _first(members, VALUE_KEYS)
    else:
        code, value = _only_member(builder, members)
    if value is None:
        builder.fault(Text("a subfield has no text"))
    return code, _text(builder, value) or ""


def _members(builder: RecordBuilder, value: object) -> dict[str, object]:
    if not isinstance(value, tuple):
        builder.fault(Text("a field or a subfield is not a JSON object"))
        return {}
    members = dict(value)
    if len(members) < len(value):
        builder.fault(Text("a JSON object has the same key twice"))
    return members


def _only_member(builder: RecordBuilder, members: dict[str, object]) -> tuple[str | None, object]:
    if len(members) > 1:
        builder.fault(Text("a JSON object has several tags or codes; expected one in each"))
    return next(iter(members.items()), (None, None))


def _first(members: dict[str, object], keys: tuple[str, ...]) -> object:
    return next((members[key] for key in keys if key in members), None)


def _text(builder: RecordBuilder, value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    builder.fault(Text("a JSON value is not a string; expected it in double quotes"))
    return value.decode() if isinstance(value, bytes) else None


def _not_a_list(key: str) -> Text:
    return Text('"{key}" is not a JSON array', key=key)
