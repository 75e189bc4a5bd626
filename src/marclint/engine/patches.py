"""Works out what a fix does to a record's fields, and merges fixes that do not overlap."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from pymarc import Field

from marclint.model.context import Context
from marclint.model.edits import (
    AddField,
    FieldEdit,
    Fix,
    RemoveField,
    Repair,
    SetIndicators,
    SetLeader,
    SetPositions,
    SetSubfield,
    SetSubfields,
    SetTag,
)
from marclint.model.fields import body_of, join_body
from marclint.model.notation import LEADER_TAG, FieldText
from marclint.model.raw import DELIMITER, LEADER, ProblemKind, RawRecord, RevisedField, Revision
from marclint.model.results import Change, Snapshot
from marclint.model.unicode_form import prefers_decomposed, restore_form


class Addition(NamedTuple):
    field: FieldText
    after: int | None


class Patch:
    """One fix, in terms of field indexes and composed text."""

    __slots__ = ("added", "changed", "is_safe", "repairs")

    def __init__(self, is_safe: bool) -> None:
        self.is_safe = is_safe
        # None for a removed field; the leader is under LEADER.
        self.changed: dict[int, FieldText | None] = {}
        self.added: list[Addition] = []
        self.repairs: set[ProblemKind] = set()

    def claims(self, record: Snapshot) -> set[object]:
        """What no other fix may touch in the same pass: fields, and tags that come or go."""
        claims: set[object] = {*self.changed, *self.repairs}
        claims.update(addition.field.tag for addition in self.added)
        for index, field in self.changed.items():
            old_tag = record.field(index).tag
            if field is None or field.tag != old_tag:
                claims.update([old_tag, field.tag if field else old_tag])
        return claims

    def changes(self, record: Snapshot) -> tuple[Change, ...]:
        changed = (Change(record.field(i), self.changed[i]) for i in sorted(self.changed))
        return (*changed, *(Change(None, addition.field) for addition in self.added))


def make_patch(fix: Fix, ctx: Context, record: Snapshot, own_field: int | None) -> Patch | None:
    """None if the fix changes nothing. An edit that does not fit its field raises."""

    def index_of(field: Field | None) -> int:
        index = own_field if field is None else ctx.index_of(field)
        if index is None:
            raise ValueError("the edit names no field")
        return index

    patch = Patch(fix.is_safe)
    for edit in fix.edits:
        if isinstance(edit, Repair):
            patch.repairs.add(edit.kind)
        elif isinstance(edit, AddField):
            after = None if edit.after is None else index_of(edit.after)
            patch.added.append(Addition(FieldText(edit.new.tag, body_of(edit.new)), after))
        elif isinstance(edit, SetLeader):
            if record.leader is None:
                return None
            leader = (patch.changed.get(LEADER) or record.field(LEADER)).body
            patch.changed[LEADER] = FieldText(LEADER_TAG, _overwrite(leader, edit.start, edit.text))
        else:
            index = index_of(edit.field)
            field = patch.changed.get(index, record.field(index))
            patch.changed[index] = field and _edited(field, edit)
    patch.changed = {i: new for i, new in patch.changed.items() if new != record.field(i)}
    return patch if patch.changed or patch.added or patch.repairs else None


def _edited(field: FieldText, edit: FieldEdit) -> FieldText | None:
    tag, body = field
    match edit:
        case RemoveField():
            return None
        case SetTag():
            tag = edit.tag
        case SetPositions():
            body = _overwrite(body, edit.start, edit.text)
        case SetIndicators():
            body = _overwrite(body, 0, (edit.first or body[0]) + (edit.second or body[1]))
        case SetSubfields():
            body = join_body(body[:2], edit.subfields)
        case SetSubfield():
            head, *subfields = body.split(DELIMITER)
            old = subfields[edit.number]
            value = old[1:] if edit.value is None else edit.value
            subfields[edit.number] = (edit.code or old[:1]) + value
            body = DELIMITER.join([head, *subfields])
    return FieldText(tag, body)


def _overwrite(text: str, start: int, new: str) -> str:
    return text[:start].ljust(start) + new + text[start + len(new) :]


def revise(raw: RawRecord, patches: Iterable[Patch]) -> Revision:
    """The record after patches that do not overlap, in the Unicode form that it uses."""
    changed: dict[int, FieldText | None] = {}
    added: list[Addition] = []
    repairs: set[ProblemKind] = set()
    for patch in patches:
        changed.update(patch.changed)
        added += patch.added
        repairs |= patch.repairs
    decomposed = prefers_decomposed(raw.bodies)
    fields: list[RevisedField] = []
    to_place: list[tuple[RevisedField, int | None]] = []
    for index, (tag, body) in enumerate(zip(raw.tags, raw.bodies, strict=True)):
        if index not in changed:
            fields.append(RevisedField(index, tag, body))
        elif new := changed[index]:
            body = restore_form(body, new.body, decomposed=decomposed)
            if new.tag == tag:
                fields.append(RevisedField(index, tag, body))
            else:
                to_place.append((RevisedField(index, new.tag, body), None))
    for (tag, body), after in added:
        body = restore_form("", body, decomposed=decomposed)
        to_place.append((RevisedField(None, tag, body), after))
    for field, after in to_place:
        fields.insert(_place_for(field.tag, after, fields), field)
    leader = changed.get(LEADER)
    return Revision(leader.body if leader else raw.leader, fields, frozenset(repairs))


def _place_for(tag: str, after: int | None, fields: list[RevisedField]) -> int:
    origins = [field.origin for field in fields]
    if after is not None and after in origins:
        place = origins.index(after) + 1
        while place < len(fields) and origins[place] is None and fields[place].tag <= tag:
            place += 1
        return place
    # Exports often put local fields first or last, so go by the nearest tag, not the first higher.
    earlier = [(f.tag, n) for n, f in enumerate(fields) if f.tag <= tag and f.tag.isdigit()]
    return max(earlier)[1] + 1 if earlier else 0
