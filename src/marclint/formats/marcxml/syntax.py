"""XML as it is written: its elements, and where each character of a value stands.

Expat stops at the first fault of a file and does not say where an attribute or a character
reference is, which a splice needs. The tests hold this reader to expat's verdicts.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from marclint.formats.shared.checks import excerpt
from marclint.formats.shared.limits import MAX_NESTING, MAX_RECORD_BYTES, nested_too_deeply
from marclint.formats.shared.markup import Extent, Piece, UnreadableError
from marclint.model.text import Text

BLANKS = " \t\r\n"
SPACE = r"[ \t\r\n]"
NAME = r"[^\x00-@\[-^`{-\x7f][^\x00-,/;-@\[-^`{-\x7f]*+"
ATTRIBUTES = rf"""(?:{SPACE}++{NAME}{SPACE}*+={SPACE}*+(?:"[^<"]*+"|'[^<']*+'))*+{SPACE}*+"""
COMMENT = r"<!--(?:[^<-]++|-(?!->)|<(?!!--))*+-->"
CDATA = r"<!\[CDATA\[(?s:.*?)\]\]>"
INSTRUCTION = rf"<\?{NAME}(?:\?>|{SPACE}(?s:.*?)\?>)"
# For searching a whole file: these stop at their own opening, so that one which is left
# unclosed never swallows the records up to the next.
SHORT_CDATA = r"<!\[CDATA\[(?:[^<\]]++|\](?!\]>)|<(?!!\[CDATA\[))*+\]\]>"
SHORT_INSTRUCTION = rf"<\?{NAME}(?:{SPACE}(?:[^<?]++|\?(?!>)|<(?!\?))*+)?\?>"
DOCTYPE = (
    rf"""<!DOCTYPE(?:[^"'<>\[]++|"[^"]*+"|'[^']*+')*+"""
    rf"""(?:\[(?:{COMMENT}|{SHORT_INSTRUCTION}|[^"'<\]]++|<!(?!DOCTYPE|-)|"[^"]*+"|'[^']*+')*+"""
    rf"\]{SPACE}*+)?>"
)
TOKEN = (
    rf"<(?P<open>{NAME})(?P<attributes>{ATTRIBUTES})(?P<empty>/)?>|</(?P<close>{NAME}){SPACE}*+>"
    rf"|(?P<text>[^<]++)|(?P<cdata>{CDATA})|{COMMENT}|{INSTRUCTION}|(?P<stray><)"
)
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
PREDEFINED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}

_TOKEN = re.compile(TOKEN)
_ATTRIBUTE = re.compile(rf"""({NAME}){SPACE}*={SPACE}*(?:"([^"]*)"|'([^']*)')""")
_REFERENCE = re.compile(rf"&(?:#([0-9]{{1,12}});|#x([0-9a-fA-F]{{1,12}});|({NAME});)?")
_MARKUP = re.compile(rf"{CDATA}|{COMMENT}|{INSTRUCTION}|</?{NAME}{ATTRIBUTES}/?>")
_CHARACTER = re.compile(rf"{_MARKUP.pattern}|&[^;]*;|\r\n|.", re.DOTALL)
_LITERAL = re.compile(r"\r\n|.", re.DOTALL)
_SPECIAL = re.compile(rf"{_MARKUP.pattern}|&[^;]*;|\r\n?")
_LINE_END = re.compile(r"\r\n?")
_ATTRIBUTE_SPACE = re.compile(r"\r\n|[\t\r\n]")
_CDATA_OPEN, _CDATA_CLOSE = "<![CDATA[", "]]>"

Entities = Mapping[str, str]


@dataclass(slots=True)
class Node:
    name: str
    start: int
    inner_start: int
    attributes: dict[str, Piece]
    inner_end: int = 0
    end: int = 0
    has_text: bool = False
    children: list[Node] = field(default_factory=list)

    @property
    def local_name(self) -> str:
        return self.name.rpartition(":")[2]

    @property
    def prefix(self) -> str:
        return self.name[: self.name.rfind(":") + 1]


def read_element(text: str, start: int, entities: Entities) -> Node:
    """The element that opens at `start`. Raises `UnreadableError` unless it is well-formed."""
    open_nodes: list[Node] = []
    expanded = 0
    for token in _TOKEN.finditer(text, start):
        kind = token.lastgroup
        if "&" in token[0] and kind in ("text", "attributes", "empty"):
            expanded += _check_references(text, token.span(), entities)
            if expanded > MAX_RECORD_BYTES:
                raise UnreadableError(Text("its entities expand beyond the limit"), token.span())
        if token["open"]:
            node = Node(token["open"], token.start(), token.end(), _attributes(token, entities))
            if open_nodes:
                open_nodes[-1].children.append(node)
            open_nodes.append(node)
            if len(open_nodes) > MAX_NESTING:
                raise UnreadableError(nested_too_deeply().text, token.span())
        elif kind == "stray" or not open_nodes:
            raise UnreadableError(broken_tag(), (token.start(), token.start() + 1))
        elif kind == "cdata" or (kind == "text" and token[0].strip(BLANKS)):
            open_nodes[-1].has_text = True
        if kind in ("close", "empty"):
            node = open_nodes.pop()
            if kind == "close" and token["close"] != node.name:
                raise UnreadableError(wrong_end_tag(token["close"], node.name), token.span())
            node.inner_end = token.start() if kind == "close" else token.end()
            node.end = token.end()
            if not open_nodes:
                return node
    node = open_nodes[-1]
    raise UnreadableError(never_closed(node.name), (node.start, node.inner_start))


def broken_tag() -> Text:
    return Text("a < starts no well-formed XML tag; in text, write it as &lt;")


def wrong_end_tag(found: str, expected: str) -> Text:
    return Text(
        "found </{found}> where </{expected}> is expected",
        found=excerpt(found),
        expected=excerpt(expected),
    )


def never_closed(name: str) -> Text:
    return Text("<{name}> is never closed", name=excerpt(name))


def read_attributes(written: str) -> dict[str, str] | None:
    """The attributes of a start tag, if they are well-formed and need no decoding."""
    if not re.fullmatch(ATTRIBUTES, written):
        return None
    pairs = [(name, double or single) for name, double, single in _ATTRIBUTE.findall(written)]
    plain = all(value.isprintable() and "&" not in value for _, value in pairs)
    return dict(pairs) if plain and len(dict(pairs)) == len(pairs) else None


def _attributes(token: re.Match[str], entities: Entities) -> dict[str, Piece]:
    found: dict[str, Piece] = {}
    for match in _ATTRIBUTE.finditer(token.string, *token.span("attributes")):
        if match[1] in found:
            reason = Text("the attribute {name} is given twice", name=excerpt(match[1]))
            raise UnreadableError(reason, match.span())
        group = 3 if match[2] is None else 2
        value = match[group]
        if "&" in value or not value.isprintable():
            value = unescape(_ATTRIBUTE_SPACE.sub(" ", value), entities)
        found[match[1]] = Piece(match.start(group), match.end(group), value)
    return found


def _check_references(text: str, extent: Extent, entities: Entities) -> int:
    """How many characters the references in a stretch of text stand for, up to the limit."""
    total = 0
    for match in _REFERENCE.finditer(text, *extent):
        meaning = _meaning(match, entities)
        if meaning is not None:
            total += len(meaning)
            if total > MAX_RECORD_BYTES:
                break
        elif match[0] == "&":
            reason = Text("a & starts no XML reference; in text, write it as &amp;")
            raise UnreadableError(reason, match.span())
        else:
            reason = Text(
                "{found} stands for no text that this file defines", found=excerpt(match[0])
            )
            raise UnreadableError(reason, match.span())
    return total


def _meaning(reference: re.Match[str], entities: Entities) -> str | None:
    decimal, hexadecimal, name = reference.groups()
    if name:
        return PREDEFINED.get(name) or entities.get(name)
    if not decimal and not hexadecimal:
        return None
    number = int(decimal) if decimal else int(hexadecimal, 16)
    return None if number > 0x10FFFF or 0xD800 <= number <= 0xDFFF else chr(number)


def unescape(written: str, entities: Entities) -> str:
    """The text that the well-formed content of an element stands for."""

    def meaning(match: re.Match[str]) -> str:
        special = match[0]
        if special.startswith(_CDATA_OPEN):
            return _LINE_END.sub("\n", special[len(_CDATA_OPEN) : -len(_CDATA_CLOSE)])
        if reference := _REFERENCE.fullmatch(special):
            return _meaning(reference, entities) or ""
        return "\n" if special[0] == "\r" else ""

    return _SPECIAL.sub(meaning, written)


def character_extents(text: str, piece: Piece, entities: Entities) -> Iterator[Extent]:
    """Where each character of a value is written. Those of one entity share its place."""
    for match in _CHARACTER.finditer(text, piece.start, piece.end):
        if match[0].startswith(_CDATA_OPEN):
            inner = match.start() + len(_CDATA_OPEN), match.end() - len(_CDATA_CLOSE)
            yield from (literal.span() for literal in _LITERAL.finditer(text, *inner))
        elif match[0][0] in "&<":
            yield from [match.span()] * len(unescape(match[0], entities))
        else:
            yield match.span()


def in_cdata(text: str, piece: Piece, position: int) -> bool:
    return any(
        match.start() < position < match.end()
        for match in _MARKUP.finditer(text, piece.start, piece.end)
    )


def asides(written: str) -> list[str]:
    """The comments and processing instructions in a stretch of well-formed XML."""
    return [found for found in _MARKUP.findall(written) if found.startswith(("<!--", "<?"))]
