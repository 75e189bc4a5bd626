"""Keeps a field and its 880 in agreement when a fix changes one of them."""

from __future__ import annotations

from marclint.model.content import RecordContent
from marclint.model.lazy import regex
from marclint.model.notation import FieldText
from marclint.model.raw import DELIMITER

_LINK = regex(DELIMITER + r"6\s*([0-9]{3})-([0-9]+)")
_Changed = dict[int, FieldText | None]


def with_partners(changed: _Changed, record: RecordContent) -> tuple[_Changed, bool] | None:
    """The changes, with new indicators copied to each partner, and whether the pairs still agree.

    None if a change would leave a field without its partner.
    """
    if "880" not in record.tags:
        return changed, True
    result, pairs_agree = dict(changed), True
    for index, new in changed.items():
        old = record.field(index)
        for partner in _partners(old, record):
            if partner in result:
                continue
            if new is None or new.tag != old.tag or not _LINK.search(new.body):
                return None
            other = record.field(partner)
            mirrored = _mirrored(old, new, other)
            if mirrored is None:
                pairs_agree = False
            elif mirrored != other:
                result[partner] = mirrored
    return result, pairs_agree


def _partners(field: FieldText, record: RecordContent) -> list[int]:
    link = _LINK.search(field.body)
    if not link or not link[2].strip("0"):
        return []
    return [
        index
        for index, other in record.fields()
        if other.tag == link[1]
        and (back := _LINK.search(other.body))
        and (back[1], back[2].lstrip("0")) == (field.tag, link[2].lstrip("0"))
    ]


def _mirrored(old: FieldText, new: FieldText, partner: FieldText) -> FieldText | None:
    if old.body[2:] != new.body[2:]:
        return None
    indicators = ""
    for before, after, theirs in zip(old.body[:2], new.body[:2], partner.body[:2], strict=True):
        if before != after and theirs not in (before, after):
            return None
        indicators += theirs if before == after else after
    return FieldText(partner.tag, indicators + partner.body[2:])
