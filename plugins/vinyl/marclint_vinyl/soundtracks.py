"""Recognising a soundtrack, and the rules on its preferred title."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    ERROR,
    AddField,
    AtSubfield,
    Context,
    Edit,
    Finding,
    Fix,
    RuleSet,
    SetIndicators,
    SetSubfield,
    SetTag,
    data_field,
    fact,
    regex,
)
from marclint.cataloguing.articles import declared_count
from marclint.cataloguing.headings import MAIN_NAMES
from marclint.cataloguing.isbd import replace_text, strip_mark
from marclint.cataloguing.subfields import first, has
from marclint.cataloguing.text import fold
from marclint_sound.headings import letters_of, soundtrack_titles, title_letters
from marclint_sound.scope import call_number
from marclint_vinyl.scope import EXAMPLE, VINYL

rules = RuleSet(scope=VINYL, example=EXAMPLE)

_SECTION = "Títol preferit per a les bandes sonores"
_QUALIFIER = "(Banda sonora)"
# The soundtrack and film patterns are for folded text.
_SOUNDTRACK = (
    r"banda sonora|sound ?track|bande (?:sonore )?originale|colonna sonora|trilha sonora|filmmusik"
    r"|b ?s ?o|(?:music|songs|score|themes|selections) from (?:and inspired by )?the (?:original )?"
    r"(?:motion picture|film|movie)"
    r"|original (?:motion picture|film) score|musique (?:originale )?du film"
    r"|(?:musica|musica original|banda original) (?:de la pell?icula|del film)"
)
_FIGURATIVE = (
    r" (?:of|to|for|de|d) (?:my|your|our|an?|mi|tu|nuestras?|la (?:meva|teva|nostra)|una?)\b"
)
_SAYS_SOUNDTRACK = regex(rf"\b(?:{_SOUNDTRACK})\b(?!{_FIGURATIVE})")
_IN_FULL = rf"(?:original )?(?:motion picture |film )?(?:{_SOUNDTRACK})(?: originale?)?"
_FILM = r"pell?icula(?: cinematografica)?|motion picture|film|movie"
_ONLY_SOUNDTRACK = regex(_IN_FULL)
FILM_TERM = regex(_FILM)
_ONLY_SOUNDTRACK_OF = regex(
    rf"{_IN_FULL}(?: (?:d|de|del|du|di|of|to|for|from|la|the|work|obra|{_FILM}))*"
)
_LAST_ELEMENT = regex(r"(.*?\S)\s*(?:\(([^()]*)\)|\[([^][]*)\]|[.:] ([^.:()]*))")


def says_soundtrack(text: str) -> bool:
    return bool(_SAYS_SOUNDTRACK.search(fold(text)))


def only_says_soundtrack(phrase: str) -> bool:
    """Whether the `$i` of a link means "soundtrack of" and nothing more."""
    return bool(_ONLY_SOUNDTRACK_OF.fullmatch(fold(phrase)))


@fact
def is_soundtrack(ctx: Context) -> bool:
    """Whether the record says that it is a soundtrack, and is not classed as a compilation."""
    statements = ctx.values("130 240", "agkps") + ctx.values("245", "b") + ctx.values("730", "i")
    if not any(map(says_soundtrack, statements)):
        return False
    call = call_number(ctx)
    if call is None:
        return True
    if call.is_anthology:
        return False
    if call.notation != "520" or soundtrack_titles(ctx) or call.letters in title_letters(ctx):
        return True
    return call.letters not in map(letters_of, ctx.values("100 110 600 700 710", "a"))


def _qualified(title: str) -> tuple[str, bool] | None:
    """The title with its qualifier, and whether that only respells one. None if it is unclear."""
    if found := _LAST_ELEMENT.fullmatch(title):
        last = fold(title[found.end(1) :])
        if _ONLY_SOUNDTRACK.fullmatch(last):
            return f"{found[1]} {_QUALIFIER}", found[4] is None
        if found[2] and FILM_TERM.fullmatch(last):
            return f"{found[1]} {_QUALIFIER}", False
    return None if says_soundtrack(title) else (f"{title} {_QUALIFIER}", False)


def _trace_title(ctx: Context) -> list[Edit]:
    """The edits that set the first indicator of the 245 to 1, as a new 130 requires."""
    return [SetIndicators("1", field=f) for f in ctx.fields("245") if f.indicator1 != "1"]


@rules.field(
    "VIN015",
    "missing-soundtrack-title",
    tags="245",
    level=ERROR,
    source=_SECTION,
    fix="unsafe",
    supersedes=("MRC201",),
)
def missing_soundtrack_title(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A soundtrack has a preferred title.

    Why: The preferred title brings the editions of a soundtrack together, and tells them apart from
    the film.

    It goes in a 240 under a 100 or 110, and otherwise in a 130. Anthologies (`520A`) and
    compilations of one composer (`520ROT`) need none. The fix takes the title proper, with its
    article, and adds `(Banda sonora)`.

    Fails:
        show 091 100 240 245
        =091  \\$aD 520NIT
        =245  10$aNits al moll :$bbanda sonora original /$cNúria Rovira
    Passes:
        =091  \\$aD 520NIT
        =240  10$aNits al moll (Banda sonora)
        =245  10$aNits al moll :$bbanda sonora original /$cNúria Rovira
    """
    if ctx.has("130 240") or not is_soundtrack(ctx):
        return
    tag = "240" if ctx.has(MAIN_NAMES) else "130"
    title = strip_mark(first(field, "a")[1])
    fix = None
    if title and (preferred := _qualified(title)):
        count = declared_count(field)
        new = data_field(tag, f"1{count}" if tag == "240" else f"{count} ", ("a", preferred[0]))
        fix = Fix.unsafe(AddField(new), *(_trace_title(ctx) if tag == "130" else ()))
    yield Finding(
        "the soundtrack has no preferred title; it takes a {tag} with (Banda sonora)",
        tag=tag,
        fix=fix,
    )


@rules.field(
    "VIN016", "soundtrack-qualifier", tags="130 240", level=ERROR, source=_SECTION, fix="mixed"
)
def soundtrack_qualifier(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A soundtrack's preferred title ends with (Banda sonora).

    Why: Without this exact qualifier, the title files apart from other editions of the soundtrack,
    or is confused with the film.

    Respelling a qualifier that says the same, such as `(Soundtrack)`, is safe; adding one is not.

    Fails:
        show 240
        =091  \\$aD 520NIT
        =240  10$aNits al moll (banda sonora)
    Passes:
        =091  \\$aD 520NIT
        =240  10$aNits al moll (Banda sonora)
    """
    number, value = first(field, "a")
    title = strip_mark(value)
    if not title or title.endswith(" " + _QUALIFIER) or not is_soundtrack(ctx):
        return
    fix = None
    is_elsewhere = any(says_soundtrack(text) for code, text in field.subfields if code != "a")
    if not is_elsewhere and (preferred := _qualified(title)):
        fix = Fix((SetSubfield(number, replace_text(value, preferred[0])),), is_safe=preferred[1])
    yield Finding(
        "the preferred title of a soundtrack must end with (Banda sonora)",
        at=AtSubfield(number),
        fix=fix,
    )


@rules.field(
    "VIN017",
    "soundtrack-title-field",
    tags="130 240",
    level=ERROR,
    source=_SECTION,
    fix="safe",
    supersedes_in_record=("MRC009", "MRC201", "MRC203"),
)
def soundtrack_title_field(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A soundtrack's preferred title is a 240 under a creator, and a 130 without one.

    Why: A record can have only one main entry, and a 240 needs a name before it, so systems may
    index the title wrongly or not at all.

    The fix retags the field and moves its nonfiling count to the other indicator. A record with
    both a 130 and a 240 has no fix.

    Fails:
        show 100 130 240
        =091  \\$aD 520NIT
        =130  0\$aNits al moll (Banda sonora)
    Passes:
        =091  \\$aD 520NIT
        =240  10$aNits al moll (Banda sonora)
    """
    has_creator = ctx.has(MAIN_NAMES)
    if (field.tag == "240") == has_creator or not is_soundtrack(ctx):
        return
    count = str(declared_count(field))
    # A 240 has no $t, and an 880 would still name the old tag.
    can_move = len(ctx.fields("130 240")) == 1 and not has(field, "t") and not has(field, "6")
    if has_creator:
        yield Finding(
            "the soundtrack has a creator, so its preferred title goes in a 240, not a 130",
            fix=Fix.safe(SetIndicators("1", count), SetTag("240")) if can_move else None,
        )
    else:
        fix = Fix.safe(SetIndicators(count, " "), SetTag("130"), *_trace_title(ctx))
        yield Finding(
            "the soundtrack has no creator, so its preferred title goes in a 130, not a 240",
            fix=fix if can_move else None,
        )
