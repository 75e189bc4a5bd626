"""Count marclint's findings by rule on folders of records, and compare with a saved run.

    python benchmarks/counts.py FOLDER... --save before.json
    python benchmarks/counts.py FOLDER... --compare before.json

With --compare, the exit status is 1 if any finding came or went. A finding whose message alone
changed is counted as reworded. A saved run quotes the records: share it only if they may be.
"""

from __future__ import annotations

import argparse
import json
import shlex
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from findings import BenchmarkError, Found, run_marclint


class Difference(NamedTuple):
    came: list[Found]
    went: list[Found]
    reworded: list[Found]


def collect(paths: list[Path], options: list[str]) -> list[Found]:
    """Files are named from the folder that was given, so that a run can be compared elsewhere."""
    return [
        found._replace(file=Path(found.file).resolve().relative_to(path.parent).as_posix())
        for path in map(Path.resolve, paths)
        for found in run_marclint([path], options)
    ]


def load(path: Path) -> list[Found]:
    try:
        return [Found(**entry) for entry in json.loads(path.read_text(encoding="utf-8"))]
    except (ValueError, TypeError) as error:
        raise BenchmarkError(f"{path} is not a saved run: {error}") from error


def save(path: Path, findings: list[Found]) -> None:
    lines = (json.dumps(found._asdict(), ensure_ascii=False) for found in findings)
    path.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")


def differ(before: list[Found], after: list[Found]) -> Difference:
    old, new = Counter(before), Counter(after)
    gone = defaultdict(list)
    for found in (old - new).elements():
        gone[found._replace(message="")].append(found)
    came, reworded = [], []
    for found in (new - old).elements():
        if same_place := gone[found._replace(message="")]:
            same_place.pop()
            reworded.append(found)
        else:
            came.append(found)
    return Difference(came, [found for group in gone.values() for found in group], reworded)


def print_counts(findings: list[Found]) -> None:
    print(f"{'rule':8}{'findings':>10}{'records':>10}{'files':>10}")
    for code in sorted({found.code for found in findings}):
        own = [found for found in findings if found.code == code]
        records, files = {(f.file, f.record) for f in own}, {f.file for f in own}
        print(f"{code:8}{len(own):10}{len(records):10}{len(files):10}")
    print(f"{'all':8}{len(findings):10}")


def print_comparison(
    before: list[Found], after: list[Found], difference: Difference, examples: int
) -> None:
    columns = [Counter(found.code for found in group) for group in (before, after, *difference)]
    print(f"{'rule':8}" + "".join(f"{name:>10}" for name in ("before", "now", *Difference._fields)))
    for code in sorted(columns[0] | columns[1]):
        print(f"{code:8}" + "".join(f"{column[code]:10}" for column in columns))
    print(f"{'all':8}" + "".join(f"{column.total():10}" for column in columns))
    for sign, group in (("+", difference.came), ("-", difference.went)):
        for code in sorted({found.code for found in group}):
            own = [found for found in group if found.code == code]
            print()
            for found in own[:examples]:
                place = f"{found.file}, record {found.record}, {found.tag or 'as a whole'}"
                print(f"{sign} {code} {found.level}: {place}: {found.message}")
            if len(own) > examples:
                print(f"{sign} {code}: {len(own) - examples} more")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--save", type=Path, metavar="PATH", help="write this run there")
    parser.add_argument("--compare", type=Path, metavar="PATH", help="a run saved earlier")
    parser.add_argument(
        "--examples", type=int, default=10, metavar="N", help="changes to show for each rule"
    )
    parser.add_argument(
        "--options", default="--isolated", help='for marclint: --options="--profile bc"'
    )
    options = parser.parse_args()
    try:
        before = load(options.compare) if options.compare else None
        after = collect(options.paths, shlex.split(options.options))
        if options.save:
            save(options.save, after)
    except (BenchmarkError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if before is None:
        print_counts(after)
        return 0
    difference = differ(before, after)
    print_comparison(before, after, difference, options.examples)
    return int(bool(difference.came or difference.went))


if __name__ == "__main__":
    sys.exit(main())
