"""Loads the plugins and collects what they offer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pluggy

from marclint import hookspecs
from marclint.config import values
from marclint.engine.plugins.entry_points import entry_points, load
from marclint.model.errors import MarclintError, naming
from marclint.model.guides import Profile
from marclint.model.rules import CODE, Rule
from marclint.model.settings import Setting, Settings
from marclint.model.text import Text

GROUP = "marclint"
AUTO = "auto"


class Plugins:
    def __init__(self, modules: Mapping[str, object]) -> None:
        self._manager = pluggy.PluginManager(GROUP)
        self._manager.add_hookspecs(hookspecs)
        for name, module in modules.items():
            try:
                self._manager.register(module, name)
                self._manager.check_pending()
            except Exception as error:
                raise _load_failure(name, error) from error
        self.rules = by_code(rule for rules in self.call("marclint_rules") for rule in rules)
        self.profiles: dict[str, Profile] = {"marc21": Profile("marc21", ())}
        self.profiles.update((profile.name, profile) for profile in self.call("marclint_profiles"))
        self._settings: dict[str, dict[str, Setting[Any]]] = {}
        for setting in self.call("marclint_settings"):
            self._settings.setdefault(setting.plugin, {})[setting.key] = setting
        files = (getattr(module, "__file__", None) for module in modules.values())
        self.folders = tuple(Path(file).parent for file in files if file)

    def call(self, hook: str, **arguments: object) -> list[Any]:
        """All that the plugins answer to a hook. One by one, so that a failure has a name."""
        answers: list[Any] = []
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            try:
                wanted = (arguments[name] for name in implementation.argnames)
                answers += implementation.function(*wanted) or ()
            except Exception as error:
                failure = Text(
                    "the plugin {plugin} failed in {hook}: {cause}",
                    plugin=implementation.plugin_name,
                    hook=hook,
                    cause=repr(error),
                )
                raise MarclintError(failure) from error
        return answers

    def parse_settings(self, tables: Mapping[str, Mapping[str, Any]], folder: Path) -> Settings:
        parsed = {}
        with naming("plugins"):
            values.table(tables, self._settings)
        for plugin, table in tables.items():
            with naming(f"plugins.{plugin}"):
                values.table(table, self._settings[plugin])
            for key, value in table.items():
                setting = self._settings[plugin][key]
                with naming(f"plugins.{plugin}.{key}"):
                    try:
                        parsed[setting] = setting.parse(value, folder)
                    except (ValueError, TypeError) as error:
                        cause = error.args[0] if len(error.args) == 1 else str(error)
                        raise MarclintError(Text("{message}", message=cause)) from error
        return Settings(parsed)


def by_code(rules: Iterable[Rule]) -> dict[str, Rule]:
    found: dict[str, Rule] = {}
    for rule in sorted(rules, key=lambda rule: rule.code):
        if not CODE.fullmatch(rule.code):
            raise MarclintError(
                Text("the rule code '{code}' is not capital letters and digits", code=rule.code)
            )
        if rule.code in found:
            names = [found[rule.code].name, rule.name]
            raise MarclintError(
                Text("two rules have the code {code}: {names}", code=rule.code, names=names)
            )
        found[rule.code] = rule
    return found


def _load_failure(plugin: str, error: Exception) -> MarclintError:
    return MarclintError(
        Text("the plugin {plugin} cannot be loaded: {cause}", plugin=plugin, cause=repr(error))
    )


@cache
def installed_plugins() -> Plugins:
    modules = {}
    for name, target in entry_points(GROUP).items():
        try:
            modules[name] = load(target)
        except Exception as error:
            raise _load_failure(name, error) from error
    return Plugins(modules)
