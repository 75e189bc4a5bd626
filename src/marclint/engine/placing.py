"""Turns a checked record's hits into results, with their places in the chunk's text."""

from __future__ import annotations

from marclint.engine.fixer import Refusals, State, frozen_refusal, write_patches
from marclint.engine.hits import Hit
from marclint.engine.patches import Patch
from marclint.formats.base import Format
from marclint.model.errors import CannotWriteError
from marclint.model.lazy import regex
from marclint.model.positions import Region, common_ends
from marclint.model.raw import LEADER, Span
from marclint.model.results import FixResult, Replacement, Result
from marclint.model.unicode_form import raw_offset

_FIRST_LINE = regex(r"\S[^\r\n]{0,79}")


def place_results(
    format: Format, state: State, refusals: Refusals, *, replacements: bool
) -> list[Result]:
    text = format.text(state.chunk.data) if format.is_text else None
    results = []
    for hit in state.checked.hits:
        region = None if text is None else Region.of(text, *_offsets(format, state, hit, text))
        fix = None
        if patch := hit.patch:
            changes = patch.changes(state.checked.record)
            refusal = refusals.get((hit.rule.code, changes)) or frozen_refusal(state.raw, patch)
            fix = FixResult(patch.is_safe, changes, None, refusal)
            if replacements and text is not None and not refusal:
                try:
                    fix = fix._replace(replacement=_replacement(format, state, patch, text))
                except CannotWriteError as error:
                    fix = fix._replace(refusal=error.text)
        results.append(Result(hit.rule.code, hit.level, hit.text, hit.span, region, fix))
    return results


def _offsets(format: Format, state: State, hit: Hit, text: str) -> tuple[int, int]:
    if hit.problem and hit.problem.offsets:
        return hit.problem.offsets
    raw, span = state.raw, hit.span
    if span is None:
        if not raw.tags:
            first_line = _FIRST_LINE.search(text)
            return first_line.span() if first_line else (0, 0)
        span = Span(0 if raw.leader is None else LEADER)
    elif span.field != LEADER and span.start is not None and span.end is not None:
        body = raw.bodies[span.field]
        span = Span(span.field, raw_offset(body, span.start), raw_offset(body, span.end))
    return format.locate(state.chunk, raw, span)


def _replacement(format: Format, state: State, patch: Patch, text: str) -> Replacement:
    chunk, _ = write_patches(format, state, [patch])
    return replacement_between(text, format.text(chunk.data))


def replacement_between(old: str, new: str) -> Replacement:
    start, kept = common_ends(old, new)
    # No editor can point between the two characters of a CRLF.
    if old[:start].endswith("\r"):
        start -= 1
    if kept and old[-kept - 1 :].startswith("\r\n"):
        kept -= 1
    return Replacement(Region.of(old, start, len(old) - kept), new[start : len(new) - kept])
