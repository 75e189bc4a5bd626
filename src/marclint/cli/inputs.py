"""From the paths on the command line to the files of a run and their destinations."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import IO

from marclint.cli.arguments import STANDARD_STREAM
from marclint.config.files import ConfigFinder
from marclint.engine.run.chunks import Fixes, Job
from marclint.engine.run.discovery import files_in
from marclint.engine.run.targets import Target
from marclint.formats.source import open_source
from marclint.model.errors import MarclintError, within
from marclint.model.text import Text


class Inputs:
    def __init__(
        self,
        arguments: Namespace,
        finder: ConfigFinder,
        on_error: Callable[[MarclintError], None],
        *,
        replacements: bool,
    ) -> None:
        self.targets: list[Target] = []
        self.size = 0
        self._arguments, self._finder, self._on_error = arguments, finder, on_error
        self._replacements = replacements
        self._writes = arguments.fix and not arguments.diff
        self._output = (
            None if arguments.output in (None, STANDARD_STREAM) else Path(arguments.output)
        )
        self._names = list(dict.fromkeys(arguments.paths)) or ["."]
        self._into_folder = self._output is not None and (
            self._output.is_dir()
            or arguments.output.endswith(("/", os.sep))
            or (not self._output.exists() and any(Path(name).is_dir() for name in self._names))
        )
        self._reports = [path for path in (arguments.report, arguments.write_baseline) if path]
        self._taken: set[object] = set()
        for name in self._names:
            self._add_named(name)
        self._refuse_to_overwrite()

    @property
    def records_go_to_standard_output(self) -> bool:
        return any(not isinstance(target.output, Path | None) for target in self.targets)

    def _add_named(self, name: str) -> None:
        path = Path(name)
        if name == STANDARD_STREAM:
            if sys.stdin is None:
                raise MarclintError(Text("standard input is closed"))
            job = self._job(Path(name))
            output = self._destination(sys.stdout.buffer, Path("stdin"))
            self.targets.append(
                Target(name, sys.stdin.buffer, job, output, self._arguments.changed_only)
            )
        elif self._arguments.force_exclude and self._is_excluded(path):
            return
        elif os.path.isdir(path):  # noqa: PTH112
            for found in files_in(path, self._is_left_out, self._on_error):
                self._add_file(found, found.relative_to(path) if self._output else found, True)
        else:
            self._add_file(path, Path(path.name), False)

    def _add_file(self, path: Path, relative: Path, optional: bool) -> None:
        try:
            status = path.stat()
        except OSError as error:
            self._on_error(MarclintError(within(path, error)))
            return
        # Hard links are files of their own here: a fix replaces one name at a time.
        real = os.path.realpath(path) if status.st_nlink > 1 else _identity(status)
        if real in self._taken:
            return
        self._taken.add(real)
        self.size += status.st_size
        output = self._destination(path, relative)
        if output is path and not path.is_file():
            reason = Text("not a file that can be fixed in place; use --output")
            self._on_error(MarclintError(within(path, reason)))
            return
        changed_only = self._arguments.changed_only
        self.targets.append(
            Target(str(path), path, self._job(path), output, changed_only, optional)
        )

    def _job(self, path: Path) -> Job:
        fixes: Fixes | None = None
        if self._arguments.fix or self._arguments.diff:
            fixes = "unsafe" if self._arguments.unsafe_fixes else "safe"
        return Job(self._finder.for_file(path), fixes, self._replacements)

    def _destination(self, default: Path | IO[bytes], relative: Path) -> Path | IO[bytes] | None:
        if not self._writes:
            return None
        if self._output is None:
            return sys.stdout.buffer if self._arguments.output else default
        return self._output / relative if self._into_folder else self._output

    def _is_excluded(self, path: Path) -> bool:
        return self._finder.for_folder(path.parent).excludes(path)

    def _is_left_out(self, path: Path) -> bool:
        """Whether a path is excluded, or is the folder that this run writes to."""
        return self._is_excluded(path) or bool(
            self._output and self._into_folder and _same(path, self._output)
        )

    def _refuse_to_overwrite(self) -> None:
        read = [target.input for target in self.targets if not target.optional]
        for config in {target.job.config for target in self.targets}:
            read += (config.folder / name for name in config.catalogue)
        outputs = []
        if self._arguments.output:
            outputs = [target.output for target in self.targets]
            if len(set(outputs)) < len(outputs):
                raise MarclintError(
                    Text("--output would take several files under one name; give it a folder")
                )
            read += (target.input for target in self.targets)
        taken = {os.path.realpath(path) for path in read if isinstance(path, Path)}
        for path in [*(path for path in outputs if isinstance(path, Path)), *self._reports]:
            real = os.path.realpath(path)
            if real in taken or (path in self._reports and _holds_records(path)):
                reason = Text("writing there would overwrite records or another output")
                raise MarclintError(within(path, reason))
            taken.add(real)


def _identity(status: os.stat_result) -> object:
    return (status.st_dev, status.st_ino) if status.st_ino else object()


def _same(one: Path, other: Path) -> bool:
    return os.path.realpath(one) == os.path.realpath(other)


def _holds_records(path: Path) -> bool:
    """Whether a file has records, which a slip such as `--report export.mrc` would destroy."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            open_source(stream)
    except (MarclintError, OSError):
        return False
    return True
