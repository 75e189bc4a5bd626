"""Cut ISO 2709 into records: at the terminator, and with more care where the length disagrees."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from marclint.formats.shared import limits
from marclint.formats.shared.base import Chunk, ChunkKind
from marclint.formats.shared.checks import ENTRY_LENGTH
from marclint.model.raw import FIELD_END, LEADER_LENGTH, RECORD_END

# The spaces of a leader whose length was left blank are not padding.
PADDING = re.compile(rb"(?:[\0\t\n\f\r\x1a\x1d]|\xef\xbb\xbf| (?! {0,4}[a-z]{3}.{4}\d{5}))++")
_LEADER = re.compile(rb"(?=\d{5}[a-z ][a-zA-Z ].{5}(\d{5}).{7}[0-9A-Za-z]{3}\d{9})", re.DOTALL)
_DAMAGED_LEADER = re.compile(rb"[^\r\n\x1d]{24}[0-9A-Za-z]{3}\d{9}")
_DIRECTORY = re.compile(rb"[^\r\n\x1d]{24}(?:[0-9A-Za-z]{3}\d{9})++(?:\x1e|\w{0,12}\Z)")
_NOT_TEXT = re.compile(rb"[\x00-\x09\x0b\x0c\x0e-\x1a]")
_LONGEST_HEADING = 200
# How many bytes it takes to judge an irregular record, and to give up on finding a terminator.
_LOOKAHEAD = limits.ISO_RECORD_BYTES
_SEARCH = limits.MAX_RECORD_BYTES + limits.ISO_RECORD_BYTES


def looks_like_records(head: bytes) -> bool:
    """Whether a file starts with a record, or with a damaged one that others follow."""
    padding = PADDING.match(head)
    head = head[padding.end() :] if padding else head
    if _DIRECTORY.match(head):
        return FIELD_END in head or head[:5].isdigit()
    if head[:5].isdigit() and head[12:17].isdigit() and FIELD_END in head:
        return b"\n" not in head[: head.find(FIELD_END)] and b"\0" not in head[:LEADER_LENGTH]
    start = find_leader(head, 0, len(head))
    if start is None:
        return False
    # An archive or a program may have records inside it, and is not ours to rewrite.
    before = head[:start].rstrip(b"\r\n\0 ")
    if FIELD_END in before:
        return len(_NOT_TEXT.findall(before)) < 3 and before.count(b"\n") < 3
    is_heading = head[:start].endswith((b"\n", RECORD_END)) and b"\n" not in before
    is_stump = before[:5].isdigit() and b"\n" not in before
    fits = is_stump or (is_heading and len(before) < _LONGEST_HEADING)
    return fits and not _NOT_TEXT.search(before)


def find_leader(data: bytes, start: int, end: int) -> int | None:
    """Where the first leader starts whose base address is right."""
    for found in _LEADER.finditer(data, start, end):
        at, directory_end = found.start(), int(found[1]) - 1
        is_whole = (directory_end - LEADER_LENGTH) % ENTRY_LENGTH == 0
        if is_whole and data.find(FIELD_END, at, at + directory_end + 1) == at + directory_end:
            return at
    return None


def split(stream: IO[bytes]) -> Iterator[Chunk]:
    buffer, at, is_all = b"", 0, False
    padding_kind, record = ChunkKind.FAULT, ChunkKind.RECORD
    while True:
        end = buffer.find(RECORD_END, at) + 1
        if end and _is_one_record(buffer, at, end):
            yield Chunk(buffer[at:end], record)
        elif not is_all and len(buffer) - at < (_LOOKAHEAD if end else _SEARCH):
            block = stream.read(limits.BLOCK_BYTES + (len(buffer) - at) // 4)
            buffer, at, is_all = buffer[at:] + block, 0, not block
            continue
        elif at == len(buffer):
            return
        elif padding := PADDING.match(buffer, at):
            end = padding.end()
            yield Chunk(padding[0], padding_kind)
            padding_kind = ChunkKind.FILLER
        else:
            end = _end_of_damage(buffer, at, end or len(buffer))
            if end - at > limits.MAX_RECORD_BYTES:
                raise limits.record_too_large()
            data = buffer[at:end]
            yield Chunk(data, record if _is_record(data) else ChunkKind.FAULT)
        at = end


def _is_one_record(buffer: bytes, at: int, end: int) -> bool:
    """Whether the length, the base address and the last directory entry all fit these bytes.

    The length alone would also fit a cut-off record that the next one happens to fill up.
    """
    directory_end = buffer.find(FIELD_END, at, end)
    last_start = buffer.rfind(FIELD_END, at, end - 2) - directory_end
    numbers = b"%05d%05d%05d" % (end - at, directory_end + 1 - at, last_start)
    in_leader = buffer[at : at + 5] + buffer[at + 12 : at + 17]
    return numbers == in_leader + buffer[directory_end - 5 : directory_end]


def _end_of_damage(buffer: bytes, at: int, end: int) -> int:
    """Where a record ends when its length and directory are wrong."""
    length = buffer[at : at + 5]
    if length.isdigit() and (declared := at + int(length)) > end:
        ends_there = buffer[declared - 2 : declared] == FIELD_END + RECORD_END
        if ends_there and find_leader(buffer, at + 1, declared) is None:
            return declared  # The terminator that came first is a stray one.
    # An oversize record may give its length in six digits, whose last five look like a leader.
    following = find_leader(buffer, at + (2 if end - at > limits.ISO_RECORD_BYTES else 1), end)
    if following is not None:
        end = following
    # A record without its terminator ends with its last field, and any line end is padding.
    fields_end = buffer.rfind(FIELD_END, at, end) + 1
    is_terminated = buffer.endswith(RECORD_END, at, end)
    # One or two spaces are the blank indicators of a field that was cut off.
    is_cut = end - fields_end <= 2 and buffer.startswith(b" ", fields_end)
    if fields_end and not (is_terminated or is_cut) and PADDING.fullmatch(buffer, fields_end, end):
        return fields_end
    return end


def _is_record(data: bytes) -> bool:
    return data[:5].isdigit() or FIELD_END in data or _DAMAGED_LEADER.match(data) is not None
