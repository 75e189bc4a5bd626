"""Merges patches into the record that a format is asked to write."""

from __future__ import annotations

from collections.abc import Iterable

from marclint.model.notation import FieldText
from marclint.model.patches import Patch
from marclint.model.raw import LEADER, ProblemKind, RawRecord, RevisedField, Revision
from marclint.model.unicode_form import prefers_decomposed, restore_form


def revise(raw: RawRecord, patches: Iterable[Patch]) -> Revision:
    """The record after patches that do not overlap, in the Unicode form that it uses."""
    changed: dict[int, FieldText | None] = {}
    added: list[tuple[FieldText, int | None]] = []
    repairs: set[ProblemKind] = set()
    for patch in patches:
        changed.update(patch.changed)
        added += ((new, after) for old, new, after in patch.changes if new and not old)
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
