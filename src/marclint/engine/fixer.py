"""Applies a record's fixes until none is left, and proves each write by reading it back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from marclint.engine.hits import Hit
from marclint.engine.linter import Checked
from marclint.engine.patches import Patch, revise
from marclint.formats.base import Chunk, Format
from marclint.model.errors import CannotWriteError
from marclint.model.raw import RawRecord, Revision, leader_codes
from marclint.model.results import Change, FixResult, Result
from marclint.model.text import Text
from marclint.model.unicode_form import compose

_SPARE_PASSES = 25
Refusals = dict[tuple[str, tuple[Change, ...]], Text]


class State(NamedTuple):
    chunk: Chunk
    raw: RawRecord
    checked: Checked


class Fixed(NamedTuple):
    state: State
    applied: Sequence[Result]
    refusals: Refusals


def fix_record(
    format: Format, start: State, check: Callable[[RawRecord], Checked], *, unsafe: bool
) -> Fixed:
    state = start
    applied: list[Result] = []
    refusals: Refusals = {}
    one_at_a_time = False
    for _ in range(_SPARE_PASSES + 4 * len(start.checked.hits)):
        if state.checked.failures:
            # The rule that failed might have superseded one of the fixes.
            return _unfixed(start, state.checked.failures)
        chosen = _choose(state, refusals, unsafe=unsafe)[: 1 if one_at_a_time else None]
        if not chosen:
            return Fixed(state, applied, refusals)
        record = state.checked.record
        try:
            chunk, raw = write_patches(format, state, [patch for _, patch in chosen])
        except CannotWriteError as error:
            if len(chosen) == 1:
                hit, patch = chosen[0]
                refusals[hit.rule.code, patch.changes(record)] = error.text
            one_at_a_time = True
            continue
        for hit, patch in chosen:
            fix = FixResult(patch.is_safe, patch.changes(record))
            applied.append(Result(hit.rule.code, hit.level, hit.text, None, None, fix))
        state = State(chunk, raw, check(raw))
    codes = sorted({fix.code for fix in applied[-_SPARE_PASSES // 2 :]})
    failure = Text("the fixes of {codes} do not settle; the record is left as it was", codes=codes)
    return _unfixed(start, [failure])


def _unfixed(start: State, failures: list[Text]) -> Fixed:
    return Fixed(start._replace(checked=start.checked._replace(failures=failures)), (), {})


def _choose(state: State, refusals: Refusals, *, unsafe: bool) -> list[tuple[Hit, Patch]]:
    """The fixes of one pass. Unsafe ones wait for the safe ones, which may make them needless."""
    record = state.checked.record
    offered = [
        (hit, hit.patch)
        for hit in state.checked.hits
        if hit.patch and not (refusals and (hit.rule.code, hit.patch.changes(record)) in refusals)
    ]
    safe = [(hit, patch) for hit, patch in offered if patch.is_safe]
    chosen = []
    claimed: set[object] = set()
    for hit, patch in safe or (offered if unsafe else []):
        claims = patch.claims(record) | ({hit.field} if hit.span else set())
        if claimed.isdisjoint(claims):
            claimed |= claims
            chosen.append((hit, patch))
    return chosen


def frozen_refusal(raw: RawRecord, patch: Patch) -> Text | None:
    if raw.frozen.isdisjoint(patch.changed):
        return None
    return Text("the field could not be read exactly")


def write_patches(format: Format, state: State, patches: list[Patch]) -> tuple[Chunk, RawRecord]:
    for patch in patches:
        if refusal := frozen_refusal(state.raw, patch):
            raise CannotWriteError(refusal)
    revision = revise(state.raw, patches)
    chunk = state.chunk._replace(data=format.rewrite(state.chunk, state.raw, revision))
    written = format.parse(chunk)
    if chunk.data == state.chunk.data or not _is_as_intended(written, revision, state.raw):
        raise CannotWriteError(Text("the record would not read back as intended"))
    return chunk, written


def _is_as_intended(written: RawRecord, revision: Revision, before: RawRecord) -> bool:
    if written.tags != [field.tag for field in revision.fields]:
        return False
    for body, field in zip(written.bodies, revision.fields, strict=True):
        if body != field.body and compose(body) != compose(field.body):
            return False
    if Counter(p.kind for p in written.problems) - Counter(p.kind for p in before.problems):
        return False
    return bool(revision.repairs) or leader_codes(written.leader) == leader_codes(revision.leader)
