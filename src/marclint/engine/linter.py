"""Checks records under one configuration."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import nullcontext
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

from marclint.config.options import Config
from marclint.engine.catalogue import Consultation, Entry
from marclint.engine.dispatch import Dispatcher, Findings, Found
from marclint.engine.hits import Hit, make_hit, without_superseded
from marclint.engine.ignores import Ignores
from marclint.engine.plugins import Plugins, by_code, installed_plugins
from marclint.engine.selection import codes_of, prefix_of, select, strengths
from marclint.model.catalogue import Index
from marclint.model.context import Context
from marclint.model.errors import MarclintError, naming
from marclint.model.guides import Scope
from marclint.model.kinds import RecordKind
from marclint.model.raw import ProblemKind, RawRecord
from marclint.model.results import Snapshot
from marclint.model.rules import Rule
from marclint.model.text import Text

_MISREAD = (ProblemKind.MALFORMED_FIELD, ProblemKind.UNDECODABLE)
_MOST_LINTERS = 32


class Checked(NamedTuple):
    record: Snapshot
    hits: list[Hit]
    guides: list[str]
    failures: list[Text]
    """The rules that raised."""


class Linter:
    def __init__(self, config: Config, plugins: Plugins) -> None:
        with naming(config.source) if config.source else nullcontext():
            self.rules = _with_house_rules(plugins.rules, config)
            self.settings = plugins.parse_settings(config.plugins, config.folder)
            self._ignores = Ignores(config, self.rules)
            with naming("levels"):
                chosen = strengths(config.levels, self.rules)
            self._levels = {code: config.levels[selector] for code, (_, selector) in chosen.items()}
            for code, level in self._levels.items():
                self.rules[code] = replace(self.rules[code], level=level)
            with naming("trusted-fixes"):
                self._trusted = codes_of(config.trusted_fixes, self.rules)
            selection = select(config, self.rules, plugins.profiles)
        self.selected = selection.rules
        if not config.shortcuts:
            self.selected = [replace(rule, reads="record", hint=None) for rule in self.selected]
        self.named_guides = selection.named_guides
        self._scopes: dict[RecordKind, dict[Scope, None]] = defaultdict(dict)
        self._indexes: dict[RecordKind, dict[Index[Any], None]] = defaultdict(dict)
        codes = {rule.code for rule in self.selected}
        for rule in self.rules.values():
            scope = rule.scope
            # A guide silences other rules even when none of its own is selected.
            if scope and scope.guide.name in selection.guides_on:
                for kind in rule.kinds if rule.code in codes or scope.silences else ():
                    self._scopes[kind][scope] = None
            if rule.index and rule.code in codes:
                for kind in rule.index.kinds:
                    self._indexes[kind][rule.index] = None
        self._dispatchers: dict[tuple[object, ...], Dispatcher] = {}

    def check(
        self, format: str, raws: Sequence[RawRecord], consultations: Sequence[Consultation]
    ) -> list[Checked]:
        """Checks a group of records, each with its own line to the catalogue."""
        contexts = [
            Context(raw, self.settings, format, consultation)
            for raw, consultation in zip(raws, consultations, strict=True)
        ]
        results = []
        groups: dict[Dispatcher, list[Context]] = defaultdict(list)
        for raw, ctx, consultation in zip(raws, contexts, consultations, strict=True):
            record = Snapshot(raw.leader, raw.tags, ctx.bodies)
            try:
                consultation.entries = self.entries(ctx)
                dispatcher = self._dispatcher_for(ctx)
            except Exception as error:
                results.append(Checked(record, [], [], [scope_failure(error)]))
            else:
                groups[dispatcher].append(ctx)
                results.append(Checked(record, [], dispatcher.guides, []))
        found: Findings = defaultdict(list)
        for dispatcher, group in groups.items():
            dispatcher.run(group, found)
        return [
            self._with_hits(checked, found[ctx], ctx, raw) if ctx in found else checked
            for raw, ctx, checked in zip(raws, contexts, results, strict=True)
        ]

    def entries(self, ctx: Context) -> list[Entry]:
        indexes = self._indexes[ctx.kind]
        return [(index.name, key, value) for index in indexes for key, value in index.entries(ctx)]

    def _dispatcher_for(self, ctx: Context) -> Dispatcher:
        scopes = [
            scope
            for scope in self._scopes[ctx.kind]
            if scope.material(ctx)
            and (scope.origin is None or scope.guide.name in self.named_guides or scope.origin(ctx))
        ]
        key = (ctx.kind, *scopes)
        dispatcher = self._dispatchers.get(key)
        if dispatcher is None:
            silenced = tuple(code for scope in scopes for code in scope.silences)
            rules = [
                rule
                for rule in self.selected
                if ctx.kind in rule.kinds
                and (rule.scope is None or rule.scope in scopes)
                and not rule.code.startswith(silenced)
            ]
            dispatcher = self._dispatchers[key] = Dispatcher(rules)
        return dispatcher

    def _with_hits(
        self, checked: Checked, found: list[Found], ctx: Context, raw: RawRecord
    ) -> Checked:
        hits = []
        for rule, index, outcome in found:
            try:
                if isinstance(outcome, Exception):
                    raise outcome
                if outcome.fix and rule.code in self._trusted:
                    trusted = outcome.fix._replace(is_safe=True)
                    outcome = copy(outcome)
                    outcome.fix = trusted
                hit = make_hit(rule, outcome, index, ctx, raw, checked.record)
            except Exception as error:
                failure = Text("the rule {code} failed: {cause}", code=rule.code, cause=repr(error))
                checked.failures.append(failure)
            else:
                level = self._levels.get(rule.code)
                hits.append(hit._replace(level=level) if level else hit)
        if raw.problems:
            misread = {p.span.field for p in raw.problems if p.span and p.kind in _MISREAD}
            hits = [hit for hit in hits if hit.problem or hit.field not in misread]
        if len(hits) > 1:
            hits = sorted(without_superseded(hits, checked.record), key=lambda hit: hit.order)
        failures = sorted(checked.failures, key=str)
        return checked._replace(hits=self._ignores.keep(hits, checked.record), failures=failures)


def scope_failure(error: Exception) -> Text:
    return Text("a plugin's scope or index failed: {cause}", cause=repr(error))


def _with_house_rules(rules: dict[str, Rule], config: Config) -> dict[str, Rule]:
    if not config.house_rules:
        return dict(rules)
    from marclint.config.house_rules import house_rule

    taken = {prefix_of(code) for code in rules}
    own = []
    for number, settings in enumerate(config.house_rules, 1):
        with naming(Text("house rule {name}", name=settings.get("code", number))):
            own.append(house_rule(settings, config.folder))
            if (prefix := prefix_of(own[-1].code)) in taken:
                raise MarclintError(Text("the prefix {prefix} belongs to a plugin", prefix=prefix))
    return by_code([*rules.values(), *own])


_linters: dict[str, Linter] = {}


def linter_for(config: Config) -> Linter:
    """A linter learns as it goes, so each process keeps one for each configuration."""
    linter = _linters.get(config.key)
    if linter is None:
        if len(_linters) >= _MOST_LINTERS:
            forget_linters()
        linter = _linters[config.key] = Linter(config, installed_plugins())
    return linter


def forget_linters() -> None:
    """For a long-lived process, when a file that a configuration names may have changed."""
    _linters.clear()
