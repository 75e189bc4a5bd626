"""Reads a record as programs write it, with two regular expressions and no work per character.

Anything else, such as a comment, CDATA or any fault, is left to the general reader.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from marclint.formats.marcxml.syntax import ATTRIBUTES, BLANKS, SPACE, read_attributes
from marclint.model.raw import DELIMITER, is_control

_START = re.compile(rf"<(?:((?a:[A-Za-z_][\w.-]*+):))?record({ATTRIBUTES})>{SPACE}*+")
_OTHER_REFERENCE = re.compile("&(?!(?:amp|lt|gt|quot|apos);)")
_CONTROL_BYTES = bytes({*range(32)} - {*BLANKS.encode()})


class _NotPlainError(Exception):
    pass


class _Patterns(NamedTuple):
    subfield: re.Pattern[str]
    field: re.Pattern[str]
    margins: re.Pattern[str]
    field_start: re.Pattern[str]


@lru_cache(maxsize=64)
def patterns(prefix: str) -> _Patterns:
    name = re.escape(prefix)
    return _Patterns(
        re.compile(rf"<{name}subfield([^<>]*+)>([^<]*+)</{name}subfield>{SPACE}*+(?=<)"),
        re.compile(
            rf"<{name}(?:datafield([^<>]*+)>{SPACE}*+(\x1f[^<]*+)</{name}datafield"
            rf"|controlfield([^<>]*+)>([^<\x1f]*+)</{name}controlfield)>{SPACE}*+"
        ),
        re.compile(rf"<{name}leader>([^<&\r\x1f]*+)</{name}leader>{SPACE}*+</{name}record>"),
        re.compile(rf"<{name}(?:data|control)field"),
    )


def read_plain(data: bytes, text: str) -> tuple[str, str, list[str], list[str]] | None:
    """The record's prefix, leader, tags and bodies; None if it is not plain."""
    start = _START.match(text)
    if not start or len(data.translate(None, _CONTROL_BYTES)) != len(data):
        return None
    if "\ufffe" in text or "\uffff" in text or not _well_formed(start[2]):
        return None
    prefix = start[1] or ""
    subfield, field, margins, _ = patterns(prefix)
    tags: list[str] = []
    bodies: list[str] = []
    try:
        pieces = subfield.split(text[start.end() :])
        pieces[1::3] = map(_delimited_code, pieces[1::3])
        pieces = field.split("".join(pieces))
        for data_attributes, subfields, control_attributes, value in zip(
            pieces[1::5], pieces[2::5], pieces[3::5], pieces[4::5], strict=True
        ):
            if subfields:
                tag, indicators = _tag_and_indicators(data_attributes)
                tags.append(tag)
                bodies.append(indicators + subfields)
            else:
                tags.append(_control_tag(control_attributes))
                bodies.append(value)
        if "\r" in text and "\r" in "".join(bodies):
            return None
        if "&" in text:
            bodies = [_unescape(body) if "&" in body else body for body in bodies]
    except _NotPlainError:
        return None
    rest = margins.fullmatch("".join(pieces[::5]))
    return (prefix, rest[1], tags, bodies) if rest and tags else None


def _unescape(body: str) -> str:
    if _OTHER_REFERENCE.search(body):
        raise _NotPlainError
    body = body.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"')
    return body.replace("&apos;", "'").replace("&amp;", "&")


@lru_cache(maxsize=64)
def _well_formed(attributes: str) -> bool:
    return read_attributes(re.sub(SPACE, " ", attributes)) is not None


def _attribute(written: str, name: str, length: int) -> str:
    value = (read_attributes(written) or {}).get(name, "")
    if len(value) != length:
        raise _NotPlainError
    return value


@lru_cache(maxsize=256)
def _delimited_code(written: str) -> str:
    return DELIMITER + _attribute(written, "code", 1)


@lru_cache(maxsize=4096)
def _tag_and_indicators(written: str) -> tuple[str, str]:
    tag = _attribute(written, "tag", 3)
    if is_control(tag, DELIMITER):
        raise _NotPlainError
    indicators = _attribute(written, "ind1", 1) + _attribute(written, "ind2", 1)
    return tag, indicators.replace("#", " ")


@lru_cache(maxsize=256)
def _control_tag(written: str) -> str:
    tag = _attribute(written, "tag", 3)
    if not is_control(tag, ""):
        raise _NotPlainError
    return tag
