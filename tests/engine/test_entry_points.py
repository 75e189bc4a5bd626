import os.path
from importlib import metadata

import pytest
from sample_records import write

from marclint.engine.plugins.entry_points import entry_points, load


@pytest.mark.parametrize("group", ["marclint", "pytest11"])
def test_it_agrees_with_the_standard_library(group):
    expected = {entry.name: entry.value for entry in metadata.entry_points(group=group)}
    assert entry_points(group) == expected != {}


def test_the_first_copy_of_a_package_counts_and_names_may_clash(tmp_path, monkeypatch):
    for folder, package, target in [
        ("c", "two-1", "two"),
        ("b", "one-1", "old"),
        ("a", "One-2", "new"),
    ]:
        text = f"[other]\nx = y\n\n[rules]\n# a = b\nmaps = {target}\n[more]\nz = y\n"
        write(tmp_path / folder / f"{package}.dist-info/entry_points.txt", text)
        monkeypatch.syspath_prepend(tmp_path / folder)
    assert entry_points("rules") == {"maps": "new", "maps (two)": "two"}


def test_loading_an_attribute():
    assert load("os : path.join [extra]") is os.path.join
