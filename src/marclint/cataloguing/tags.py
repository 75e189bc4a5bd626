"""What a tag means: the leader's, local fields, and the field that an 880 stands for."""

from __future__ import annotations

from functools import lru_cache

from pymarc import Field

from marclint.model.raw import LEADER_TAG as LEADER_TAG

_CONSER_PROCESSING = "012"
_SERIES_STATEMENT = "490"


@lru_cache(maxsize=2048)
def is_local(tag: str) -> bool:
    """Whether MARC 21 leaves the tag to others: 9XX, X9X, XX9, OCLC's 012, or one with letters."""
    if is_numeric(tag):
        return ("9" in tag and tag != _SERIES_STATEMENT) or tag == _CONSER_PROCESSING
    return True


def is_numeric(tag: str) -> bool:
    return len(tag) == 3 and tag.isascii() and tag.isdigit()


def effective_tag(field: Field) -> str:
    """The field's tag; for an 880, the tag that its $6 names, if it names one."""
    if field.tag != "880":
        return field.tag
    named = (field.get("6") or "").lstrip()[:3]
    return named if is_numeric(named) and named >= "010" else field.tag
