"""Running marclint as a user does, and reading its findings."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

_RUN_FAILED = 2


class BenchmarkError(Exception):
    """A run could not be made, or its result cannot be trusted."""


class Found(NamedTuple):
    file: str
    record: int
    code: str
    level: str
    tag: str
    """Empty when the finding is about no field."""
    message: str


def record_files(paths: Sequence[Path]) -> list[Path]:
    """The files that are named, and those in the folders that are."""
    files = []
    for path in paths:
        if not path.exists():
            raise BenchmarkError(f"{path} does not exist")
        files += sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]
    return files


def run_marclint(paths: Sequence[Path], options: Sequence[str]) -> list[Found]:
    command = [sys.executable, "-m", "marclint", "--format", "json", "--lang", "en", *options]
    done = subprocess.run([*command, *map(str, paths)], capture_output=True, check=False)
    if done.returncode >= _RUN_FAILED or not done.stdout:
        raise BenchmarkError(f"marclint failed: {done.stderr.decode(errors='replace').strip()}")
    return [
        Found(f["file"], f["record"], f["code"], f["level"], f["tag"] or "", f["message"])
        for f in json.loads(done.stdout)["findings"]
    ]
