"""Every `.cases` file and every rule's documented example, with the snapshot of each."""

import pytest
from shared_files import ROOT

from marclint.engine.check.selection import prefix_of
from marclint.engine.plugins.registry import installed_plugins
from marclint.testing import load_cases, rule_examples, verify_snapshot

CASES_BY_SNAPSHOT = {
    **{
        file.parent / "snapshots" / f"{file.stem}.txt": load_cases(file)
        for pattern in ("tests/*/*.cases", "plugins/*/tests/*.cases")
        for file in sorted(ROOT.glob(pattern))
    },
    **{
        ROOT / "tests/snapshots" / f"{prefix.lower()}-examples.txt": rule_examples(prefix)
        for prefix in sorted(set(map(prefix_of, installed_plugins().rules)))
    },
}


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(case, id=f"{path.relative_to(ROOT).parts[1]}/{case}")
        for path, cases in CASES_BY_SNAPSHOT.items()
        for case in cases
    ],
)
@pytest.mark.filterwarnings("error::UserWarning")
def test_case(case):
    case.verify()


@pytest.mark.parametrize("path", CASES_BY_SNAPSHOT, ids=lambda path: str(path.relative_to(ROOT)))
def test_snapshot(path):
    verify_snapshot(CASES_BY_SNAPSHOT[path], path)


def test_every_snapshot_has_its_cases():
    patterns = ("tests/**/snapshots/*", "plugins/*/tests/snapshots/*")
    assert {file for pattern in patterns for file in ROOT.glob(pattern)} == set(CASES_BY_SNAPSHOT)
