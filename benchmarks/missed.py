"""List what MARC::Lint and marc-lint report on folders of records, and marclint does not.

    python benchmarks/missed.py FOLDER... [--marc-lint PATH] [--examples N]

A peer's message is matched when marclint has a finding in the same record, on the same tag, from
a rule that answers that kind of message. docs/comparison.md explains each kind that is left.
"""

from __future__ import annotations

import argparse
import csv
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import peers
from findings import BenchmarkError, record_files, run_marclint

_KINDS_FILE = Path(__file__).with_name("peer-messages.tsv")
_QUOTED_OR_NUMBER = re.compile(r"\"[^\"]*\"|'[^']*'|\d+")


class Kind(NamedTuple):
    name: str
    pattern: re.Pattern[str]
    codes: tuple[str, ...]
    """The codes, or their prefixes, of the rules that answer it."""


class Miss(NamedTuple):
    peer: str
    kind: str
    path: Path
    message: peers.Message


def read_kinds() -> list[Kind]:
    with _KINDS_FILE.open(encoding="utf-8", newline="") as table:
        return [
            Kind(row["kind"], re.compile(row["pattern"]), tuple(row["rules"].split()))
            for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)
        ]


def kind_of(message: peers.Message, kinds: list[Kind]) -> Kind:
    """A message that the table lacks is a kind of its own, which no rule answers."""
    text = f"{message.tag}: {message.text}"
    for kind in kinds:
        if kind.pattern.search(text):
            return kind
    return Kind(_QUOTED_OR_NUMBER.sub("…", message.text), re.compile(""), ())


def is_matched(message: peers.Message, kind: Kind, findings: set[tuple[str, str]]) -> bool:
    """`findings` are the tag and code of each of the record's.

    The peers name an 880 by the tag that it stands for, and a missing field has no tag here.
    """
    return any(
        code.startswith(kind.codes)
        and (tag in (message.tag, "880", "") or message.tag in ("", "1XX"))
        for tag, code in findings
    )


def describe(kind: Kind, leader: str) -> str:
    """The kind's name, with what in the leader keeps a rule from applying."""
    if leader[6:7] in ("u", "v", "x", "y", "z"):
        return "any, in an authority or holdings record"
    if "PUN001" in kind.codes and leader[18:19] not in ("a", "i"):
        return "punctuation, in a record that does not claim ISBD"
    return kind.name


def compare(
    path: Path, readable: Path, linters: list[peers.Peer], totals: Counter[str]
) -> Iterator[Miss]:
    by_record = defaultdict(set)
    for found in run_marclint([readable], ["--isolated", "--profile", "marc21"]):
        by_record[found.record].add((found.tag, found.code))
    leaders = [r.lstrip()[:24].decode("latin-1") for r in readable.read_bytes().split(b"\x1d")]
    kinds = read_kinds()
    for peer in linters:
        try:
            messages = peer.messages(readable)
        except peers.PeerError as error:
            print(f"left out: {error}", file=sys.stderr)
            continue
        totals[peer.name] += len(messages)
        for message in messages:
            kind = kind_of(message, kinds)
            if not is_matched(message, kind, by_record[message.record]):
                yield Miss(peer.name, describe(kind, leaders[message.record - 1]), path, message)


def print_misses(misses: list[Miss], totals: Counter[str], examples: int) -> None:
    for peer, total in totals.items():
        by_kind = defaultdict(list)
        for miss in misses:
            if miss.peer == peer:
                by_kind[miss.kind].append(miss)
        left = sum(map(len, by_kind.values()))
        print(f"{peer}: {total} messages, {total - left} matched, {left} not matched")
        for kind, group in sorted(by_kind.items(), key=lambda item: -len(item[1])):
            print(f"{len(group):7}  {kind}")
            wordings = Counter(miss.message[1:] for miss in group)
            for wording, count in wordings.most_common(examples):
                first = next(miss for miss in group if miss.message[1:] == wording)
                record, tag, text = first.message
                print(f"{'':9}  {first.path.name}, record {record}: {tag} {text} (×{count})")
        print()


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--examples", type=int, default=1, metavar="N", help="for each kind")
    peers.add_options(parser)
    options = parser.parse_args()
    misses: list[Miss] = []
    totals: Counter[str] = Counter()
    try:
        linters = [peers.perl_lint(), peers.python_lint(options.marc_lint)]
        with TemporaryDirectory() as scratch:
            for path in record_files(options.paths):
                try:
                    readable = peers.as_iso2709(path, Path(scratch) / f"{path.stem}.mrc")
                except peers.PeerError as error:
                    print(f"left out: {error}", file=sys.stderr)
                else:
                    misses += compare(path, readable, linters, totals)
    except (BenchmarkError, peers.PeerError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print_misses(misses, totals, options.examples)
    return 0


if __name__ == "__main__":
    sys.exit(main())
