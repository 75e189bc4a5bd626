"""Writes docs/rules/ from the rules' docstrings: python scripts/rule_reference.py"""

from __future__ import annotations

from itertools import groupby
from pathlib import Path

from marclint.engine.check.selection import prefix_of
from marclint.engine.plugins.registry import installed_plugins
from marclint.model.rules import Rule
from marclint.reports.rule_pages import as_markdown, rule_markdown

FOLDER = Path(__file__).parent.parent / "docs" / "rules"
_NOTICE = "<!-- Written by scripts/rule_reference.py from the rules' docstrings. -->\n"
_GENERAL = {"FMT": "The file", "MRC": "MARC 21", "PUN": "ISBD punctuation"}
_INTRODUCTION = """\
# Rules

`marclint rules` lists them, and `marclint explain CODE` prints one.

| Level | Meaning |
|---|---|
| error | The record breaks the standard or an obligation of its guide |
| warning | It departs from the guide or from usual practice |
| note | The cataloguer decides, or the evidence is a guess. Notes do not fail a run by default |

| Fix | Meaning |
|---|---|
| safe | There is one right result and nothing is lost. `--fix` applies it |
| unsafe | Probably right, or it deletes information. It needs `--unsafe-fixes` |

A fix is offered only where the record settles the result, so a rule with a fix does not have one
for every finding.

Each example shows only what differs from a correct record, in the notation of
[test cases](../plugins.md#test-cases). The tests run them all.

| Prefix | Rules | Source |
|---|---|---|
"""


def pages() -> dict[str, str]:
    index = _NOTICE + _INTRODUCTION
    written = {}
    for prefix, group in groupby(installed_plugins().rules.values(), lambda r: prefix_of(r.code)):
        rules = list(group)
        guide = rules[0].guide
        title = f"[{guide.title}](../guides/{guide.name}.md)" if guide else _GENERAL[prefix]
        name = f"{prefix.lower()}.md"
        index += f"| [{prefix}]({name}) | {len(rules)} | {title} |\n"
        written[name] = f"{_NOTICE}# {prefix}: {title}\n\n{_page(rules)}"
    return {"README.md": index, **written}


def _page(rules: list[Rule]) -> str:
    table = "| Code | Level | Fix | Summary |\n|---|---|---|---|\n"
    for rule in rules:
        summary = as_markdown(rule.documentation.summary).replace("|", "\\|")
        fix = "safe or unsafe" if rule.fix == "mixed" else rule.fix or ""
        table += f"| [{rule.code}](#{rule.code.lower()}) | {rule.level} | {fix} | {summary} |\n"
    return "\n".join([table, *(rule_markdown(rule, heading="##") for rule in rules)])


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for file_name, text in pages().items():
        (FOLDER / file_name).write_text(text, encoding="utf-8", newline="\n")
