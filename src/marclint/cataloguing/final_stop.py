"""The full stop that some exports add to every field, also after a code or a number."""

from __future__ import annotations

from marclint.cataloguing.subfields import Subfields

# A stop would become part of an identifier.
_IDENTIFIERS = ("0", "1")


def without_final_stop(value: str) -> str:
    """For a code or a number, which never ends with a stop of its own."""
    return value.removesuffix(".")


def with_final_stop_of(old: str, new: str) -> str:
    """A new value, with a final stop if the old one had one."""
    return without_final_stop(new) + "." if old.rstrip().endswith(".") else new


def keep_final_stop(old: Subfields, new: Subfields) -> list[tuple[str, str]]:
    """The new subfields of a field of codes, with the old field's final stop still at the end."""
    subfields = [(code, value) for code, value in new]
    if not old or not old[-1][1].endswith(".") or subfields[-1] == old[-1]:
        return subfields
    subfields = [(c, without_final_stop(v) if (c, v) == old[-1] else v) for c, v in subfields]
    code, value = subfields[-1]
    if code not in _IDENTIFIERS:
        subfields[-1] = (code, with_final_stop_of(old[-1][1], value))
    return subfields
