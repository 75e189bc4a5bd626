"""Finds the slips in a plugin's declaration of a rule.

A slip with one clear meaning is repaired, with a warning. Any other stops the run, because the
rule would never run, or would fail later in a way that does not point to it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, get_args

from marclint.model.catalogue import Index
from marclint.model.errors import MarclintError
from marclint.model.finding import Level, as_level
from marclint.model.guides import Guide, Scope
from marclint.model.kinds import RecordKind
from marclint.model.lazy import regex
from marclint.model.raw import LEADER_TAG
from marclint.model.rules import Fixability, Reads, Rule
from marclint.model.tags import EVERY_TAG, tag_patterns
from marclint.model.text import Text

_KINDS: tuple[str, ...] = get_args(RecordKind)
_KINDS_BY_START = {kind[:3]: kind for kind in _KINDS}
_READS, _FIXES = get_args(Reads), (None, *get_args(Fixability))
_USUAL_TAGS = regex(r"\*|[0-9X]{3}(?: [0-9X]{3})*")
_COLLECTIONS = (list, tuple, set, frozenset)
_Repair = Callable[[Any], object]
"""Takes an argument as it was given, and returns it as it was meant. Raises if it cannot."""


def repair_rule(rule: Rule) -> Iterator[Text]:
    """Repairs the rule in place, and says what it changed."""
    _require(isinstance(rule.name, str), rule, "name", Text("a string"))
    _require(not rule.hint or callable(rule.hint), rule, "hint", "Hint(...)")
    yield from _repair(rule, _RULE_ARGUMENTS)
    if rule.scope is not None:
        _require(_is_scope(rule.scope), rule, "scope", "Scope(Guide(name, title), material)")
        yield from _repair(rule.scope, {"silences": as_words})
    if rule.index is not None:
        _require(isinstance(rule.index, Index), rule, "index", "Index(name, entries)")
        yield from _repair(rule.index, {"kinds": _kinds})


def _repair(declared: object, repairs: dict[str, _Repair]) -> Iterator[Text]:
    for name, meant_by in repairs.items():
        given = getattr(declared, name)
        try:
            meant = meant_by(given)
        except MarclintError as error:
            raise _refusal(name, given, error.text) from error
        if meant is given:
            continue
        setattr(declared, name, meant)
        if not _differs_only_in_brackets(given, meant):
            yield Text(
                "{name}={given} is read as {name}={meant}",
                name=name,
                given=repr(given),
                meant=meant.name if isinstance(meant, Level) else repr(meant),
            )


def as_words(given: object) -> tuple[str, ...]:
    """A tuple of strings, also from a list, or from one string with spaces or commas."""
    if given == ():
        return ()
    items = given if isinstance(given, _COLLECTIONS) else [given or ""]
    return tuple(word for item in items for word in str(item).replace(",", " ").split())


def _differs_only_in_brackets(given: object, meant: object) -> bool:
    if not isinstance(meant, tuple):
        return False
    items = given if isinstance(given, _COLLECTIONS) else filter(None, [given])
    return (*items,) == meant


def _tags(given: object) -> object:
    if given is None or (isinstance(given, str) and _USUAL_TAGS.fullmatch(given)):
        return given
    words = as_words(given)
    if EVERY_TAG in words:
        return EVERY_TAG
    try:
        patterns = tag_patterns(" ".join(words))
    except ValueError:
        patterns = []
    if not patterns:
        raise MarclintError(Text('tags separated by spaces, such as "100 6XX"'))
    if patterns == [LEADER_TAG]:
        raise MarclintError(Text("tags of fields; a record rule can read the leader"))
    return given if isinstance(given, str) and given.split() == patterns else " ".join(patterns)


def _needs(given: object) -> object:
    if not given:
        return given
    tags = _tags(given)
    return "" if tags == EVERY_TAG else tags


def _kinds(given: object) -> object:
    if isinstance(given, tuple) and given and all(map(_KINDS.__contains__, given)):
        return given
    meant = (_KINDS_BY_START.get(word.lower()[:3]) for word in as_words(given))
    if kinds := tuple(filter(None, meant)):
        return kinds
    raise MarclintError(Text("some of {choices}", choices=_KINDS[:3]))


def _level(given: object) -> Level:
    try:
        return as_level(given)
    except ValueError as error:
        choices = [level.name for level in Level]
        raise MarclintError(Text("one of {choices}", choices=choices)) from error


_RULE_ARGUMENTS: dict[str, _Repair] = {
    "tags": _tags,
    "needs": _needs,
    "kinds": _kinds,
    "level": _level,
    # In doubt, the choice that promises nothing.
    "reads": lambda given: given if given in _READS else "record",
    "fix": lambda given: given if given in _FIXES else "mixed" if given else None,
    "supersedes": as_words,
    "supersedes_in_record": as_words,
}


def _is_scope(scope: object) -> bool:
    return (
        isinstance(scope, Scope)
        and isinstance(scope.guide, Guide)
        and callable(scope.material)
        and (scope.origin is None or callable(scope.origin))
    )


def _require(holds: bool, rule: Rule, name: str, expected: Text | str) -> None:
    if not holds:
        raise _refusal(name, getattr(rule, name), expected)


def _refusal(name: str, given: object, expected: Text | str) -> MarclintError:
    text = Text(
        "{name}={given} is not valid; expected {expected}",
        name=name,
        given=repr(given),
        expected=expected,
    )
    return MarclintError(text)
