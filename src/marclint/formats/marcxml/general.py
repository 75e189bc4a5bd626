"""Reads any well-formed record, and says what in it is not MARCXML."""

from __future__ import annotations

from collections.abc import Iterator

from marclint.formats.marcxml.syntax import FORBIDDEN, Entities, Node, unescape
from marclint.formats.shared.builder import RecordBuilder
from marclint.formats.shared.checks import excerpt
from marclint.model.raw import DELIMITER, LEADER, Problem, ProblemKind, Span
from marclint.model.text import Text

FIELDS = ("controlfield", "datafield")


def read_fields(text: str, record: Node, entities: Entities) -> RecordBuilder:
    builder = RecordBuilder()

    def value(node: Node) -> str:
        if node.children:
            name = excerpt(node.children[0].name)
            builder.fault(Text("found the element <{name}> where text is expected", name=name))
        return unescape(text[node.inner_start : node.inner_end], entities)

    for node in record.children:
        place = node.start, node.inner_start
        if node.local_name == "controlfield":
            builder.add_control(_attribute(node, "tag"), value(node))
        elif node.local_name == "datafield":
            subfields = [(_attribute(child, "code"), value(child)) for child in node.children]
            _check_content(node, builder)
            indicators = _attribute(node, "ind1"), _attribute(node, "ind2")
            builder.add_data(_attribute(node, "tag"), indicators, subfields)
        elif node.local_name == "leader" and builder.leader is None:
            builder.set_leader(value(node))
        elif node.local_name == "leader":
            builder.stray(Text("the record has a second leader"), place)
        elif _looks_like_field(node):
            reason = Text("found <{name}> where a field is expected", name=excerpt(node.name))
            builder.stray(reason, place)
    if record.has_text:
        place = record.start, record.inner_start
        builder.stray(Text("the record has text outside its fields"), place)
    builder.problems += _forbidden_characters(builder)
    return builder


def _forbidden_characters(builder: RecordBuilder) -> Iterator[Problem]:
    """A problem for each field with a character that XML forbids, such as a MARC-8 escape."""
    for index, body in [(LEADER, builder.leader or ""), *enumerate(builder.bodies)]:
        if found := FORBIDDEN.search(body.replace(DELIMITER, " ")):
            reason = Text(
                "XML does not allow the character {code}, at offset {offset}",
                code=f"U+{ord(found[0]):04X}",
                offset=found.start(),
            )
            yield Problem(ProblemKind.UNDECODABLE, reason, Span(index, *found.span()))


def _attribute(node: Node, name: str) -> str | None:
    piece = node.attributes.get(name)
    return piece.text if piece else None


def _check_content(field: Node, builder: RecordBuilder) -> None:
    if field.has_text:
        builder.fault(Text("the field has text outside its subfields"))
    for child in field.children:
        if child.local_name != "subfield":
            builder.fault(
                Text("found <{name}> where a subfield is expected", name=excerpt(child.name))
            )


def _looks_like_field(node: Node) -> bool:
    """Whether an element is meant as a field. A system's own, like Koha's <identifier>, is not."""
    return (
        "tag" in node.attributes
        or node.local_name in (*FIELDS, "subfield")
        or any(map(_looks_like_field, node.children))
    )
