"""Finding and running the other MARC 21 checkers. They read ISO 2709 only."""

from __future__ import annotations

import argparse
import gzip
import json
import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import pymarc

# MARC::Lint's own command does not number the records.
_NUMBERED_LINT = r"""
use MARC::File::USMARC;
use MARC::Lint;
binmode STDOUT, ':utf8';
my ($file, $lint, $number) = (MARC::File::USMARC->in($ARGV[0]), MARC::Lint->new, 0);
while (my $record = $file->next) {
    $number++;
    $lint->check_record($record);
    print "$number\t", tr/\t\r\n/   /r, "\n" for $record->warnings, $lint->warnings;
}
"""


class PeerError(Exception):
    """A peer is not installed, or could not check a file."""


class Message(NamedTuple):
    record: int
    """Its number in the file, from 1."""
    tag: str
    """Empty when the message is about how the record is stored."""
    text: str


class Peer(NamedTuple):
    name: str
    command: tuple[str, ...]
    """As a user would run it, but for the file's name."""
    read_messages: Callable[[Peer, Path], Iterator[Message]] | None = None

    def messages(self, path: Path) -> list[Message]:
        if self.read_messages is None:
            raise PeerError(f"{self.name} does not say which record a message is about")
        return list(self.read_messages(self, path))


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--marc-lint",
        metavar="PATH",
        help="the marc-lint command from PyPI (default: the one on PATH)",
    )


def perl_lint() -> Peer:
    """MARC::Lint, whose command has this project's name: it is the one written in Perl."""
    for folder in os.get_exec_path():
        found = shutil.which("marclint", path=folder)
        if found:
            with Path(found).open("rb") as script:
                if b"perl" in script.readline(200):
                    return Peer("MARC::Lint", (found, "--quiet"), _perl_lint_messages)
    raise PeerError("MARC::Lint is not on PATH; Debian has it as libmarc-lint-perl")


def python_lint(command: str | None = None) -> Peer:
    found = shutil.which(command or "marc-lint")
    if not found:
        raise PeerError(
            f"{command or 'marc-lint'} was not found; "
            "run `pip install marc-lint`, or name the command with --marc-lint"
        )
    return Peer("marc-lint", (found,), _python_lint_messages)


def marcvalidate() -> Peer:
    found = shutil.which("marcvalidate")
    if not found:
        raise PeerError("marcvalidate is not on PATH; Debian has it as libmarc-schema-perl")
    return Peer("marcvalidate", (found,))


def as_iso2709(path: Path, copy: Path) -> Path:
    """The file itself if the peers can read it; else `copy`, unpacked or converted from XML."""
    data = path.read_bytes()
    is_packed = data.startswith(b"\x1f\x8b")
    if is_packed:
        data = gzip.decompress(data)
    if data[:5].isdigit() and not is_packed:
        return path
    copy.write_bytes(data)
    if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        records = pymarc.parse_xml_to_array(str(copy))  # type: ignore[no-untyped-call]
        copy.write_bytes(b"".join(record.as_marc() for record in records))
    if not copy.read_bytes()[:5].isdigit():
        raise PeerError(f"{path} is neither ISO 2709 nor MARCXML")
    return copy


def _output(peer: Peer, command: list[str], path: Path) -> str:
    done = subprocess.run([*command, str(path)], capture_output=True, check=False)
    errors = done.stderr.decode(errors="replace").strip()
    # Status 1 is for findings, and also for a Python program that crashed.
    if done.returncode > 1 or (done.returncode and not done.stdout):
        raise PeerError(f"{peer.name} failed on {path}: {errors.splitlines()[-1:]}")
    return done.stdout.decode(errors="replace")


def _perl_lint_messages(peer: Peer, path: Path) -> Iterator[Message]:
    for line in _output(peer, ["perl", "-e", _NUMBERED_LINT], path).split("\n")[:-1]:
        number, _, text = line.partition("\t")
        tag, text = (text[:3], text[4:].strip()) if text[3:4] == ":" else ("", text)
        yield Message(int(number), tag, text)


def _python_lint_messages(peer: Peer, path: Path) -> Iterator[Message]:
    records = json.loads(_output(peer, [*peer.command, "--format", "json"], path))
    for number, record in enumerate(records, start=1):
        for warning in record["warnings"]:
            subfield = f"Subfield _{warning['subfield']} " if warning["subfield"] else ""
            yield Message(number, warning["field"], subfield + warning["message"])
