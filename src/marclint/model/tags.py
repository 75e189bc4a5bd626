"""Tags and tag patterns such as `6XX`."""

from __future__ import annotations

from functools import cache
from itertools import product
from string import digits

EVERY_TAG = "*"

_ANY_DIGIT = str.maketrans("x*?._#", "XXXXXX")


def tag_patterns(text: str) -> list[str]:
    """The patterns in a text, in their usual form: `100, 6xx` gives `100` and `6XX`."""
    patterns = []
    for written in text.replace(",", " ").split():
        if len(written) != 3:
            raise ValueError(f"{written!r} is no tag or tag pattern")
        numeric = written.translate(_ANY_DIGIT)
        patterns.append(written if numeric.strip("X" + digits) else numeric)
    return patterns


@cache
def expand_tags(patterns: str) -> frozenset[str]:
    """The tags that patterns separated by spaces stand for. In a numeric tag, X is any digit."""
    tags = set()
    for pattern in tag_patterns(patterns):
        if pattern.strip("X" + digits) or "X" not in pattern:
            tags.add(pattern)
        else:
            choices = (digits if place == "X" else place for place in pattern)
            tags.update(map("".join, product(*choices)))
    return frozenset(tags)
