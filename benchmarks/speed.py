"""Times marclint beside its peers, and prints the ratios that docs/performance.md reports.

usage: python benchmarks/speed.py FOLDER [--runs N] [--growth] [--marc-lint PATH]
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from operator import attrgetter
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

import peers
from inputs import make_inputs

Command = Sequence[str]
MARCLINT = (sys.executable, "-m", "marclint", "--isolated", "--format", "concise")
ONE_CORE = (*MARCLINT, "--jobs", "1")
READ_ISO = "import pymarc, sys\nfor _ in pymarc.MARCReader(open(sys.argv[1], 'rb')): pass"
READ_XML = "import pymarc, sys\npymarc.map_xml(lambda record: None, sys.argv[1])"
LARGE, HUGE = 50_000, 500_000


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    """The peak of the largest process."""


def measure(command: Command) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, megabytes)


def compare(label: str, top: Command, bottom: Command, runs: int, clock: str = "cpu") -> None:
    """Runs the two in turn, so that a drift in the machine's speed touches both."""
    seconds = attrgetter(clock)
    pairs = [(seconds(measure(top)), seconds(measure(bottom))) for _ in range(runs)]
    ratios = [one / other for one, other in pairs]
    times = " / ".join(f"{median(side):.2f} s" for side in zip(*pairs, strict=True))
    spread = f"{min(ratios):.2f}-{max(ratios):.2f}"
    print(f"{label:42} {median(ratios):5.2f}  ({spread}; {clock} {times})", flush=True)


def compare_with_peers(finders: list[Callable[[], peers.Peer]], runs: int) -> None:
    for find in finders:
        try:
            peer = find()
        except peers.PeerError as error:
            print(f"Left out: {error}")
        else:
            compare(
                f"{peer.name} / marclint", [*peer.command, "all.mrc"], [*ONE_CORE, "all.mrc"], runs
            )


def compare_with_pymarc_and_itself(runs: int) -> None:
    python = (sys.executable, "-c")
    check = [*ONE_CORE, "all.mrc"]
    large = f"{LARGE}.mrc"
    compare("marclint / pymarc reading", check, [*python, READ_ISO, "all.mrc"], runs)
    compare("MARCXML / map_xml", [*ONE_CORE, "all.xml"], [*python, READ_XML, "all.xml"], runs)
    compare("--fix / check", [*check, "--fix", "--output", "fixed.mrc"], check, runs)
    compare(
        "one record / imports", [*MARCLINT, "one.mrc"], [*python, "import pymarc, pluggy"], 5 * runs
    )
    compare("a file a record / one file", [*ONE_CORE, "small"], [*ONE_CORE, "small.mrc"], runs)
    for label, file in [("these records", "all.mrc"), (f"{LARGE:,} records", large)]:
        two_cores = [*MARCLINT, "--jobs", "2", file]
        compare(f"one core / two, {label}", [*ONE_CORE, file], two_cores, runs, "wall")


def show_growth() -> None:
    modes = {"concise": [], "sarif": ["--format", "sarif"], "--fix": ["--fix", "-o", "fixed.mrc"]}
    for mode, options in modes.items():
        small, large = (measure([*MARCLINT, *options, f"{size}.mrc"]) for size in (LARGE, HUGE))
        each = (large.megabytes - small.megabytes) * 2**20 / (HUGE - LARGE)
        print(
            f"{mode:8} {LARGE:,} -> {HUGE:,} records: "
            f"{small.cpu / LARGE * 1e6:.0f} -> {large.cpu / HUGE * 1e6:.0f} µs a record, "
            f"{small.megabytes:.0f} -> {large.megabytes:.0f} MB ({each:.0f} bytes a record)",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description="Time marclint beside its peers.")
    parser.add_argument("folder", type=Path, help="a folder of .mrc files in UTF-8")
    parser.add_argument("--runs", type=int, default=5, help="pairs of runs for each ratio")
    parser.add_argument("--growth", action="store_true", help=f"also run {HUGE:,} records")
    peers.add_options(parser)
    options = parser.parse_args()
    marc_lint = options.marc_lint and str(Path(options.marc_lint).absolute())
    with TemporaryDirectory() as scratch:
        # In another process, because a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as pool:
            sizes = [LARGE, HUGE] if options.growth else [LARGE]
            records = pool.submit(make_inputs, options.folder, Path(scratch), sizes).result()
        os.chdir(scratch)
        print(f"{records:,} records; the median of {options.runs} pairs of runs, and their range")
        finders = [peers.perl_lint, lambda: peers.python_lint(marc_lint), peers.marcvalidate]
        compare_with_peers(finders, options.runs)
        compare_with_pymarc_and_itself(options.runs)
        if options.growth:
            show_growth()


if __name__ == "__main__":
    main()
