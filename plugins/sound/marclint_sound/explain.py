"""Spelling a call number out, element by element."""

from __future__ import annotations

from collections.abc import Iterator

from marclint import Text, msg
from marclint_sound import scheme
from marclint_sound.call_numbers import CallNumber

_CARRIERS = {"D": msg("vinyl disc"), "CD": msg("compact disc")}
_ROLES = {
    "place": msg("place"),
    "genre": msg("genre"),
    "form": msg("form"),
    "period": msg("period"),
    "instrument": msg("instrument"),
    "performer": msg("performer"),
}


def spell_out(call: CallNumber, extra_numbers: frozenset[str]) -> Iterator[Text]:
    """A heading, and a line for each element in the order in which it is written."""
    yield Text("{call}: call number of a sound recording", call=str(call))
    if call.prefix:
        carrier = _CARRIERS.get(call.prefix, msg("the library's own prefix"))
        yield _line(call.prefix, Text("carrier"), Text(carrier))
    is_extra = call.notation in extra_numbers
    main_class = scheme.look_up("class", call.main_class)
    yield _line(call.main_class, Text("class"), _meaning(main_class, is_extra))
    if call.alphabetical:
        yield _letters(call)
    entry = call.subdivision
    if call.number or entry:
        role = _ROLES.get(entry.table if entry else "", msg("subdivision"))
        yield _line(call.number or "-", Text(role), _meaning(entry, is_extra))
    if call.detail:
        table, owner = ("genre", "0") if call.main_class == "0" else ("instrument", "3")
        meaning = _meaning(scheme.look_up(table, call.detail), owner + call.detail in extra_numbers)
        yield _line(call.detail, Text(_ROLES[table]), meaning)
    if not call.alphabetical:
        yield _letters(call)


def _line(element: str, role: Text, meaning: Text) -> Text:
    return Text(
        "  {element} {role}: {meaning}", element=element.ljust(4), role=role, meaning=meaning
    )


def _letters(call: CallNumber) -> Text:
    if call.is_anthology:
        meaning = Text("an anthology")
    elif call.main_class == "3" and call.alphabetical:
        meaning = Text("the first letters of the composer's name")
    else:
        meaning = Text("the first letters of a name, title or subject")
    return _line(call.letters, Text("heading"), meaning)


def _meaning(entry: scheme.Entry | None, is_extra: bool) -> Text:
    if entry is None:
        return Text("added by the library") if is_extra else Text("not in the tables")
    broader = scheme.look_up(entry.table, entry.broader) if entry.broader else None
    if broader is None or broader.label == entry.label:
        return entry.label
    return Text("{broader} > {label}", broader=_meaning(broader, False), label=entry.label)
