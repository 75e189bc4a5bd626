"""Applies a record's fixes, pass after pass, until none is left."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from marclint.engine.fix.writing import write_patches
from marclint.formats.shared.base import Chunk, Format
from marclint.model.errors import CannotWriteError
from marclint.model.patches import Patch
from marclint.model.raw import RawRecord
from marclint.model.results import CheckedRecord, PlacedFinding
from marclint.model.text import Text

_SPARE_PASSES = 25


class FixedRecord(NamedTuple):
    chunk: Chunk
    checked: CheckedRecord
    """With the findings that are left."""
    applied: Sequence[PlacedFinding] = ()


def fix_record(
    format: Format,
    original: FixedRecord,
    check: Callable[[RawRecord], CheckedRecord],
    *,
    unsafe: bool,
) -> FixedRecord:
    chunk, checked, _ = original
    applied: list[PlacedFinding] = []
    refusals: dict[object, Text] = {}
    one_at_a_time = False
    for _ in range(_SPARE_PASSES + 4 * len(checked.findings)):
        if checked.failures:
            # The rule that failed might have superseded one of the fixes.
            return _unfixed(original, checked.failures)
        if refusals:
            checked = checked._replace(findings=[_refused(f, refusals) for f in checked.findings])
        chosen = _choose(checked.findings, unsafe=unsafe)[: 1 if one_at_a_time else None]
        if not chosen:
            return FixedRecord(chunk, checked, applied)
        try:
            chunk, raw = write_patches(format, chunk, checked.raw, [patch for _, patch in chosen])
        except CannotWriteError as error:
            if len(chosen) == 1:
                refusals[_fix_key(chosen[0][0])] = error.text
            one_at_a_time = True
            continue
        applied += (finding._replace(span=None, problem=None) for finding, _ in chosen)
        checked = check(raw)
    codes = sorted({finding.code for finding in applied[-_SPARE_PASSES // 2 :]})
    failure = Text("the fixes of {codes} do not settle; the record is left as it was", codes=codes)
    return _unfixed(original, [failure])


def _unfixed(original: FixedRecord, failures: list[Text]) -> FixedRecord:
    return original._replace(checked=original.checked._replace(failures=failures))


def _fix_key(finding: PlacedFinding) -> object:
    """What identifies a fix from one pass to the next, even if its fields move."""
    return finding.code, *((before, after) for before, after, _ in finding.changes)


def _refused(finding: PlacedFinding, refusals: dict[object, Text]) -> PlacedFinding:
    if finding.fix and (refusal := refusals.get(_fix_key(finding))):
        return finding._replace(fix=finding.fix._replace(refusal=refusal))
    return finding


def _choose(findings: list[PlacedFinding], *, unsafe: bool) -> list[tuple[PlacedFinding, Patch]]:
    """The fixes of one pass. Unsafe ones wait for the safe ones, which may make them needless."""
    offered = [(finding, patch) for finding in findings if (patch := finding.fixable)]
    safe = [(finding, patch) for finding, patch in offered if patch.is_safe]
    chosen = []
    claimed: set[object] = set()
    for finding, patch in safe or (offered if unsafe else []):
        claims = _claims(patch) | ({finding.field} if finding.span else set())
        if claimed.isdisjoint(claims):
            claimed |= claims
            chosen.append((finding, patch))
    return chosen


def _claims(patch: Patch) -> set[object]:
    """What no other fix may touch in the same pass: fields, and tags that come or go."""
    claims: set[object] = {*patch.changed, *patch.repairs}
    for before, after, _ in patch.changes:
        if not (before and after and before.tag == after.tag):
            claims.update(field.tag for field in (before, after) if field)
    return claims
