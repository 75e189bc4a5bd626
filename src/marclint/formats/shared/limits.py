"""The limits of every format. Each is far above what a library system exports."""

from __future__ import annotations

from marclint.model.errors import InputError
from marclint.model.text import Text

MEGABYTE = 1 << 20

MAX_RECORD_BYTES = 16 * MEGABYTE
"""One record as its file writes it, markup included."""
MAX_LINE_BYTES = MEGABYTE
"""One line of a format that has a field a line."""
MAX_NESTING = 100
"""XML elements, or JSON arrays and objects, inside each other."""
MAX_COMPRESSION_RATIO = 500
FREELY_DECOMPRESSED_BYTES = 32 * MEGABYTE
"""The ratio applies only past this size."""

HEAD_BYTES = 64 << 10
"""How much of a file tells its format."""
LOOKAHEAD_BYTES = 8 * MEGABYTE
"""How far into a file its encoding is looked for."""
BLOCK_BYTES = 256 << 10
"""How much is read at a time."""

ISO_FIELD_BYTES = 9_999
ISO_RECORD_BYTES = 99_999


def record_too_large() -> InputError:
    size = MAX_RECORD_BYTES // MEGABYTE
    return InputError(Text("a record is larger than the limit of {size} MB", size=size))


def line_too_long() -> InputError:
    size = MAX_LINE_BYTES // MEGABYTE
    return InputError(Text("a line is longer than the limit of {size} MB", size=size))


def nested_too_deeply() -> InputError:
    return InputError(Text("nesting is deeper than the limit of {depth} levels", depth=MAX_NESTING))


def expands_too_much() -> InputError:
    return InputError(
        Text(
            "the file expands to over {ratio} times its size, the limit; decompress it first",
            ratio=MAX_COMPRESSION_RATIO,
        )
    )
