"""The files in a folder that may hold records. Their content decides, not their names."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from marclint.model.errors import MarclintError, within

_TOOL_FOLDERS = frozenset({"__pycache__", "node_modules", "site-packages", "venv"})


def _stop(error: MarclintError) -> None:
    raise error


def files_in(
    folder: Path,
    is_excluded: Callable[[Path], bool] = lambda path: False,
    on_error: Callable[[MarclintError], None] = _stop,
) -> Iterator[Path]:
    """The files of a folder, by name. Hidden entries and links to folders are skipped."""
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        on_error(MarclintError(within(folder, error)))
        return
    for entry in entries:
        path = folder / entry.name
        if entry.name.startswith(".") or is_excluded(path):
            continue
        if entry.is_dir(follow_symlinks=False):
            if entry.name not in _TOOL_FOLDERS:
                yield from files_in(path, is_excluded, on_error)
        elif entry.is_file(follow_symlinks=False) or os.path.isfile(path):  # noqa: PTH113
            yield path
