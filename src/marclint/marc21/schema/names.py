"""What messages call the formats, the indicators and their values."""

from __future__ import annotations

from marclint import msg
from marclint.cataloguing.text import show_blanks
from marclint.marc21.schema.definitions import Element, Layout

KIND_NAMES = {
    "bibliographic": msg("bibliographic"),
    "authority": msg("authority"),
    "holdings": msg("holdings"),
}
INDICATOR_NAMES = (msg("first indicator"), msg("second indicator"))


def name_with_material(tag: str, layout: Layout) -> str:
    return f"{tag} ({layout.material})" if layout.material else tag


def listed_codes(element: Element) -> list[str]:
    return [show_blanks(code) for code in element.current_codes]
