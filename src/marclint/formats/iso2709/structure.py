"""Find the fields of an irregular record, and judge how sure the finding is.

A record says twice where its fields are: by its directory and by its terminators. Where the two
disagree, one of them is believed only if it accounts for the other's mistakes.
"""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from marclint.formats.shared.checks import ENTRY_LENGTH
from marclint.formats.shared.decoding import shown
from marclint.formats.shared.limits import ISO_FIELD_BYTES, ISO_RECORD_BYTES
from marclint.model.errors import InputError
from marclint.model.raw import DELIMITER, FIELD_END, LEADER_LENGTH, RECORD_END
from marclint.model.text import Text

_MOST_STRAYS = 20


class UnreadableRecordError(InputError):
    """Neither the directory nor the terminators tell where the fields are."""


class Structure(NamedTuple):
    leader: bytes
    tags: list[bytes]
    fields: list[bytes]
    """Without their terminators, in the directory's order."""
    starts: list[int]
    """Where each lies in the data area."""
    fault: Text | None = None
    is_certain: bool = True


class _Entry(NamedTuple):
    tag: bytes
    length: int
    start: int
    """Like the length, -1 if it is no number."""


def read_structure(data: bytes) -> Structure:
    is_terminated = data.endswith(RECORD_END)
    content = data.removesuffix(RECORD_END)
    if len(data) > ISO_RECORD_BYTES and content[:6].isdigit():
        content = content[1:]
    directory_end = _directory_end(content)
    if directory_end <= LEADER_LENGTH:
        if not is_terminated:
            raise UnreadableRecordError(_cut_off(data))
        raise UnreadableRecordError(Text("the record has no directory"))
    leader, directory = content[:LEADER_LENGTH], content[LEADER_LENGTH:directory_end]
    area = content[directory_end + 1 :]
    if oversize := _oversize(leader, directory, area):
        return oversize
    written = (directory[at : at + ENTRY_LENGTH] for at in range(0, len(directory), ENTRY_LENGTH))
    entries = [_Entry(entry[:3], _number(entry[3:7]), _number(entry[7:])) for entry in written]
    structure = None
    if len(directory) % ENTRY_LENGTH == 0:
        structure = _by_directory(leader, entries, area) or _by_terminators(
            leader, entries, area, is_terminated=is_terminated
        )
    if structure is None:
        raise UnreadableRecordError(_mismatch(data, directory, area))
    if content[directory_end] != FIELD_END[0]:
        return structure._replace(fault=Text("the directory has no terminator"), is_certain=False)
    return structure._replace(fault=structure.fault or _frame_fault(data, directory_end + 1))


def _number(digits: bytes) -> int:
    return int(digits) if digits.strip().isdigit() else -1


def _quoted(data: bytes) -> str:
    return shown(data.decode("ascii", "surrogateescape"))


def _directory_end(content: bytes) -> int:
    """Where the directory ends: at the first terminator, or else at the base address.

    The base address is used if only it gives the directory whole entries.
    """
    found, declared = content.find(FIELD_END, LEADER_LENGTH), _number(content[12:17]) - 1
    if not LEADER_LENGTH < declared < len(content) or (declared - LEADER_LENGTH) % ENTRY_LENGTH:
        return found
    is_whole = found > LEADER_LENGTH and (found - LEADER_LENGTH) % ENTRY_LENGTH == 0
    is_entry = content[declared - 9 : declared].isdigit()
    return declared if is_entry and not is_whole else found


def _frame_fault(data: bytes, base: int) -> Text | None:
    if not data.endswith(RECORD_END):
        return Text("the record has no record terminator")
    if data[:5] != b"%05d" % len(data):
        return Text(
            "the leader gives the record's length as {found}; it is {expected}",
            found=_quoted(data[:5]).replace(" ", "#"),
            expected=f"{len(data):05}",
        )
    if data[12:17] != b"%05d" % base:
        return Text(
            "the leader gives the base address as {found}; it is {expected}",
            found=_quoted(data[12:17]).replace(" ", "#"),
            expected=f"{base:05}",
        )
    return None


def _cut_off(data: bytes) -> Text:
    if _number(data[:5]) > len(data):
        return Text(
            "the record is cut off after {found} of its {expected} bytes",
            found=len(data),
            expected=_number(data[:5]),
        )
    return Text("the record is cut off after {found} bytes", found=len(data))


def _mismatch(data: bytes, directory: bytes, area: bytes) -> Text:
    if not data.endswith(RECORD_END):
        return _cut_off(data)
    if len(directory) % ENTRY_LENGTH:
        return Text(
            "the directory is {found} bytes long; expected a multiple of 12", found=len(directory)
        )
    return Text(
        "the directory does not match the fields (entries: {entries}, fields: {fields})",
        entries=len(directory) // ENTRY_LENGTH,
        fields=area.count(FIELD_END),
    )


def _starts(fields: list[bytes]) -> list[int]:
    return list(accumulate((len(field) + 1 for field in fields[:-1]), initial=0))


def _oversize(leader: bytes, directory: bytes, area: bytes) -> Structure | None:
    """The structure of a record that is too long for ISO 2709, or None for any other.

    Its numbers do not fit, so writers widen them, cap them, or drop the first digit.
    """
    if len(area) <= ISO_FIELD_BYTES or not area.endswith(FIELD_END):
        return None
    fields = area.removesuffix(FIELD_END).split(FIELD_END)
    starts = _starts(fields)
    length = LEADER_LENGTH + len(directory) + len(area) + 2
    if length <= ISO_RECORD_BYTES and max(map(len, fields)) < ISO_FIELD_BYTES:
        return None
    tags = [directory[at : at + 3] for at in range(0, len(directory), ENTRY_LENGTH)]
    if len(directory) != len(fields) * ENTRY_LENGTH:
        tags, at = [], 0
        for field, start in zip(fields, starts, strict=True):
            tags.append(directory[at : at + 3])
            at += 3 + len(b"%04d%05d" % (len(field) + 1, start))
        if at != len(directory):
            return None
    if not _shapes_agree(tags, fields):
        return None
    return Structure(leader, tags, fields, starts, is_certain=False)


def _extent(entries: list[_Entry]) -> int | None:
    """The total length of the fields; None if the entries overlap or leave a gap."""
    reach = 0
    for _, length, start in sorted(entries, key=lambda entry: entry.start):
        if start != reach or length <= 0:
            return None
        reach += length
    return reach


def _by_directory(leader: bytes, entries: list[_Entry], area: bytes) -> Structure | None:
    if sum(entry.length for entry in entries) > 2 * len(area):
        return None
    if any(start < 0 or not 0 < length <= len(area) - start for _, length, start in entries):
        return None
    unterminated = [
        tag for tag, length, start in entries if area[start + length - 1] != FIELD_END[0]
    ]
    fault = None
    if _extent(entries) != len(area):
        # A wrong entry can point at another field; the terminators tell better then.
        if unterminated or (area.count(FIELD_END) == len(entries) and area.endswith(FIELD_END)):
            return None
        fault = Text("the directory leaves out some of the record's data, or names some twice")
    elif unterminated:
        if area.count(FIELD_END) == len(entries):
            return None
        fault = Text("field {tag} has no field terminator", tag=_quoted(unterminated[0]))
    tags, starts = [entry.tag for entry in entries], [entry.start for entry in entries]
    fields = [area[start : start + length - 1] for _, length, start in entries]
    if fault is None:
        return Structure(leader, tags, fields, starts)
    if not _shapes_agree(tags, fields):
        return None
    return Structure(leader, tags, fields, starts, fault, is_certain=False)


def _by_terminators(
    leader: bytes, entries: list[_Entry], area: bytes, *, is_terminated: bool
) -> Structure | None:
    pieces = area.removesuffix(FIELD_END).split(FIELD_END)
    has_strays = len(pieces) > len(entries)
    if has_strays and _extent(entries) is not None:
        pieces = _rejoined(pieces, entries)
    if len(pieces) != len(entries):
        return None
    piece_starts = _starts(pieces)
    order, is_certain = _pair(entries, pieces, piece_starts)
    tags = [entry.tag for entry in entries]
    fields, starts = [pieces[i] for i in order], [piece_starts[i] for i in order]
    fault = next(filter(None, map(_entry_fault, entries, fields, starts)), None)
    if not area.endswith(FIELD_END):
        last = entries[order.index(len(pieces) - 1)]
        # Only its length shows that the last field is all there.
        if last.length - len(pieces[-1]) not in ((0, 1) if is_terminated else (1,)):
            if not is_terminated:
                return None
            is_certain = False
        fault = Text("field {tag} has no field terminator", tag=_quoted(last.tag))
    if not _shapes_agree(tags, fields):
        return None
    is_certain = is_certain and not has_strays and all(map(bytes.isalnum, tags))
    return Structure(leader, tags, fields, starts, fault, is_certain)


def _rejoined(pieces: list[bytes], entries: list[_Entry]) -> list[bytes]:
    """Join the pieces of a field that stray terminators cut, going by its entry's length."""
    fields, at = [], 0
    for entry in sorted(entries, key=lambda entry: entry.start):
        reaches = list(accumulate(len(piece) + 1 for piece in pieces[at : at + _MOST_STRAYS]))
        count = reaches.index(entry.length) + 1 if entry.length in reaches else 1
        fields.append(FIELD_END.join(pieces[at : at + count]))
        at += count
    return fields if at == len(pieces) else pieces


def _pair(entries: list[_Entry], pieces: list[bytes], starts: list[int]) -> tuple[list[int], bool]:
    """Which piece each entry stands for, and whether that is beyond doubt."""
    count = len(entries)
    if _extent(entries) is not None:
        # The directory is sound in itself: the text was changed after it was written.
        ranks = {start: rank for rank, start in enumerate(sorted(e.start for e in entries))}
        return [ranks[entry.start] for entry in entries], True
    free = {(len(pieces[i]) + 1, starts[i]): i for i in range(count)}
    exact = [free.pop((entry.length, entry.start), None) for entry in entries]
    left = iter(free.values())
    order = [next(left) if piece is None else piece for piece in exact]
    half_right = all(
        entry.start == starts[i] or entry.length == len(pieces[i]) + 1
        for i, entry in enumerate(entries)
    )
    return order, len(free) <= 1 or (half_right and order == list(range(count)))


def _entry_fault(entry: _Entry, field: bytes, start: int) -> Text | None:
    tag = _quoted(entry.tag)
    if min(entry.length, entry.start) < 0:
        return Text("the directory's entry for field {tag} is not all digits", tag=tag)
    if entry.length != len(field) + 1:
        return Text(
            "the directory gives the length of field {tag} as {found}; it is {expected}",
            tag=tag,
            found=entry.length,
            expected=len(field) + 1,
        )
    if entry.start != start:
        return Text(
            "the directory gives the start of field {tag} as {found}; it is {expected}",
            tag=tag,
            found=entry.start,
            expected=start,
        )
    return None


def _shapes_agree(tags: list[bytes], fields: list[bytes]) -> bool:
    """Whether subfields are where the tags expect them, as they would not be if paired amiss."""
    wrong = sum(
        tag.isdigit() and tag.startswith(b"00") == (DELIMITER.encode() in field)
        for tag, field in zip(tags, fields, strict=True)
    )
    return wrong <= 1
