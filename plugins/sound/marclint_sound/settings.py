"""The settings under `[plugins.sound]`."""

from __future__ import annotations

from pathlib import Path

from marclint import Setting, Text, regex

_DATA_TAG = regex(r"(?!00)[0-9]{3}")
_EXTRA_NUMBER = regex(r"0\.[0-9]|[0-9]\.?[0-9]{2,3}")


def _parse_tag(value: object, folder: Path) -> str:
    if not isinstance(value, str) or not _DATA_TAG.fullmatch(value):
        raise ValueError(Text('expected the tag of a data field, in quotes, such as "091"'))
    return value


def _parse_numbers(value: object, folder: Path) -> frozenset[str]:
    if not isinstance(value, list) or not all(
        isinstance(number, str) and _EXTRA_NUMBER.fullmatch(number) for number in value
    ):
        raise ValueError(
            Text('expected a list of numbers, each with its class first, such as ["270", "019"]')
        )
    return frozenset(number.replace(".", "") for number in value)


TAG = Setting("sound", "tag", default="091", parse=_parse_tag)
"""The field whose `$a` holds the call number."""

EXTRA_NUMBERS: Setting[frozenset[str]] = Setting(
    "sound", "extra-numbers", default=frozenset(), parse=_parse_numbers
)
"""The library's own numbers, class first and without points: `270`, `019`; `08` is a genre."""
