"""The parts of a rule's docstring."""

from __future__ import annotations

from functools import cache
from inspect import cleandoc
from typing import NamedTuple


class Documentation(NamedTuple):
    summary: str
    paragraphs: list[str]
    fails: list[str]
    passes: list[str]


@cache
def parse_documentation(docstring: str) -> Documentation:
    prose: list[str] = []
    blocks: dict[str, list[str]] = {"Fails:": [], "Passes:": []}
    block = None
    for line in cleandoc(docstring).split("\n"):
        if line in blocks:
            block = blocks[line]
        elif block is None:
            prose.append(line)
        elif line.strip():
            block.append(line.lstrip())
    paragraphs = [" ".join(text.split()) for text in "\n".join(prose).strip().split("\n\n")]
    return Documentation(paragraphs[0], paragraphs[1:], blocks["Fails:"], blocks["Passes:"])
