"""The hooks that a plugin may implement. docs/plugins.md documents each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pluggy
from pymarc import Field

from marclint.model.context import Context
from marclint.model.guides import Profile
from marclint.model.places import Place
from marclint.model.rules import RuleSet
from marclint.model.settings import Setting, Settings
from marclint.model.text import Text

hookspec = pluggy.HookspecMarker("marclint")
hookimpl = pluggy.HookimplMarker("marclint")


@hookspec
def marclint_rules() -> Iterable[RuleSet]:
    """The plugin's rules. Their scopes and guides come with them."""
    return ()


@hookspec
def marclint_profiles() -> Iterable[Profile]:
    """Names for `--profile`."""
    return ()


@hookspec
def marclint_settings() -> Iterable[Setting[Any]]:
    """The keys that the plugin takes in the configuration."""
    return ()


@hookspec
def marclint_explain(thing: str, settings: Settings) -> Iterable[Text]:
    """Lines that answer `marclint explain THING`; none if the plugin does not know it."""
    return ()


@hookspec
def marclint_hover(ctx: Context, field: Field | None, at: Place | None) -> Iterable[Text]:
    """Lines for an editor to show over a place. `field` is None in the leader, `at` on a tag."""
    return ()


@hookspec
def marclint_version_notes() -> Iterable[Text]:
    """Lines for `marclint --version`, such as the edition of a table."""
    return ()
