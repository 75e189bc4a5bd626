"""Text that is translated only when it is shown."""

from __future__ import annotations

from collections.abc import Callable

Translate = Callable[[str], str]


def msg(template: str) -> str:
    """Mark a template for translation where it is not written inside `Text` or `Finding`."""
    return template


class Text:
    """A `str.format` template and its arguments.

    An argument that is itself a `Text` is translated too; a list or tuple is joined with commas.
    """

    __slots__ = ("arguments", "template")

    def __init__(self, template: str, /, **arguments: object) -> None:
        self.template = template
        self.arguments = arguments

    def render(self, translate: Translate = str) -> str:
        shown = {name: _render(value, translate) for name, value in self.arguments.items()}
        try:
            return translate(self.template).format_map(shown)
        except (LookupError, ValueError, AttributeError, TypeError):
            # A translation with a wrong placeholder gives way to the English.
            return self.template.format_map(shown)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Text({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.render() == other.render()

    def __hash__(self) -> int:
        return hash(self.render())


def _render(value: object, translate: Translate) -> object:
    if isinstance(value, Text):
        return value.render(translate)
    if isinstance(value, (list, tuple)):
        return ", ".join(str(_render(item, translate)) for item in value)
    return value
