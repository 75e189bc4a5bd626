"""Keeps a fix from setting a field at odds with its 880."""

from __future__ import annotations

from marclint.engine.patches import Patch
from marclint.model.lazy import regex
from marclint.model.notation import FieldText
from marclint.model.raw import DELIMITER
from marclint.model.results import Snapshot

_LINK = regex(DELIMITER + r"6\s*([0-9]{3})-([0-9]+)")


def respect_links(patch: Patch, record: Snapshot) -> Patch | None:
    """Mirror a change of indicators, make any other change unsafe, and never orphan a partner."""
    if "880" not in record.tags:
        return patch
    for index, new in list(patch.changed.items()):
        old = record.field(index)
        partners = [partner for partner in _partners(old, record) if partner not in patch.changed]
        if partners and (new is None or new.tag != old.tag or not _LINK.search(new.body)):
            return None
        for partner in partners:
            other = record.field(partner)
            mirrored = _mirrored(old, new, other) if new else None
            if mirrored is None:
                patch.is_safe = False
            elif mirrored != other:
                patch.changed[partner] = mirrored
    return patch


def _partners(field: FieldText, record: Snapshot) -> list[int]:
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
