import json
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import pytest

from marclint import RuleSet, hookimpl
from marclint.engine.check.linter import forget_linters
from marclint.engine.plugins import registry


@pytest.fixture
def rules(monkeypatch):
    """Rules that are installed beside the built-in ones, as soon as a run asks for plugins."""
    rules = RuleSet()
    plugin = SimpleNamespace(marclint_rules=hookimpl(lambda: [rules]))
    monkeypatch.setitem(sys.modules, "made_for_the_test", plugin)
    installed = {"marc21": "marclint.marc21", "test": "made_for_the_test"}
    monkeypatch.setattr(registry, "entry_points", lambda group: installed)
    registry.installed_plugins.cache_clear()
    yield rules
    registry.installed_plugins.cache_clear()
    forget_linters()


class Fixed(NamedTuple):
    data: bytes
    applied: list[str]
    """The code of each fix that was made, in order."""
    left: list[dict]
    """The other findings, as in the JSON report."""
    failures: list[str]

    @property
    def refusals(self):
        return [finding["fix"] and finding["fix"]["refusal"] for finding in self.left]


@pytest.fixture
def fix(marclint, rules):
    """Runs `--fix` over a file with this content, by default with the TST rules alone."""

    def run(content, *options, select="TST"):
        path = Path("records")
        path.write_bytes(content)
        shown = ("--format", "json", "--show-fixes")
        done = marclint(path, "--fix", "--select", select, *shown, *options)
        report = json.loads(done.out)
        return Fixed(
            path.read_bytes(),
            [finding["code"] for finding in report["findings"] if finding["fixed"]],
            [finding for finding in report["findings"] if not finding["fixed"]],
            report["summary"]["failures"],
        )

    return run
