"""Rules on a soundtrack's film: the link to it, and the title under which it was released."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    NOTE,
    WARNING,
    AddField,
    AtSubfield,
    Context,
    Finding,
    Fix,
    Index,
    RuleSet,
    SetSubfields,
    data_field,
    regex,
)
from marclint.cataloguing.abbreviations import Abbreviated, abbreviated, has_doubtful_stop
from marclint.cataloguing.articles import declared_count
from marclint.cataloguing.isbd import replace_text, strip_mark, without_qualifier
from marclint.cataloguing.subfields import first, has, numbered, text_of
from marclint.cataloguing.text import fold
from marclint.cataloguing.titles import title_key
from marclint_vinyl.fixes import variant_title
from marclint_vinyl.scope import EXAMPLE, VINYL
from marclint_vinyl.soundtracks import (
    FILM_TERM,
    is_soundtrack,
    only_says_soundtrack,
    says_soundtrack,
)
from marclint_vinyl.titles import numeric_title

rules = RuleSet(scope=VINYL, example=EXAMPLE)

_LINK_SECTION = "Relació amb la pel·lícula cinematogràfica"
_NOTE_SECTION = "Etiqueta 500. Bandes sonores"
_PHRASE = "Banda sonora de:"
_FILM = "Pel·lícula cinematogràfica"
_QUALIFIED = regex(r"(.*?\S)\s*\(([^():]*?)(\s*:[^()]*|,\s*[0-9]{4})?\)")
_VIDEO = regex(r"(?i)(?:enregistrament (?:de )?)?v[ií]deo(?:recording)?|dvd")
_OTHER_MEDIUM = regex(r"(?i)televisi|ràdio|radio|videojoc|video game|sèrie")
_RELEASED = regex(r"(?i)\s*(?:re)?estrenad[ae]s?\s")
_RELEASED_AS = regex(
    r"(?i)(?:^\s*(?:re)?estrenad[ae]s?\s[^:]*?|[\s,;.]+(?:i\s+)?(?:(?:re)?estrenada\s+)?en\s+\w+\s+)"
    r"\bcom(?:(?:\s+a)?\s*:\s*|\s+a\s+(?![^:]*\bcom a:)(?=(?-i:[^\W\da-zà-ü])|[0-9\"«“¿¡]))"
)
_QUOTED = regex(r'["«“]([^"«»“”]+)["»”]')
_AFTER_TITLE = regex(
    r"[;()]|(?<!\.\.)\. |, (?:el |en |l['’]any )?[0-9]{4}$| (?:el|l['’]any) [0-9]{4}$"
)


def _film_title(ctx: Context) -> Field | None:
    return ctx.first("130 240") or ctx.first("245")


def _is_film_link(field: Field, ctx: Context) -> bool:
    phrase, title = first(field, "i")[1], first(field, "a")[1]
    if not title or says_soundtrack(phrase):
        return bool(title)
    # An analytic entry is for a song, which may well have the film's title.
    if field.indicator2 == "2" or says_soundtrack(title) or not is_soundtrack(ctx):
        return False
    qualified = _QUALIFIED.fullmatch(strip_mark(title))
    names_film = bool(qualified and FILM_TERM.fullmatch(fold(qualified[2])))
    same_title = title_key(title) in map(title_key, ctx.values("130 240 245", "a"))
    if phrase:
        return names_film and same_title
    return names_film or (same_title and not qualified)


def _as_film(title: str) -> tuple[str, bool]:
    """The title with a film's qualifier, and whether it had one in some spelling."""
    found = _QUALIFIED.fullmatch(title)
    if found and FILM_TERM.fullmatch(fold(found[2])):
        rest = found[3] or ""
        return f"{found[1]} ({_FILM}{' : ' + rest[-4:] if rest[:1] == ',' else rest})", True
    if found and _OTHER_MEDIUM.search(found[2]):
        return title, True
    if found and found[2].isdigit():
        return f"{found[1]} ({_FILM} : {found[2]})", False
    if found and (says_soundtrack(found[2]) or _VIDEO.fullmatch(found[2])):
        title = found[1]
    return f"{title} ({_FILM})", False


@rules.field(
    "VIN018",
    "film-link-form",
    tags="730",
    level=WARNING,
    source=_LINK_SECTION,
    fix="mixed",
    supersedes=("MRC306",),
)
def film_link_form(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The link to the film has the guide's phrase and qualifier.

    Why: A link in another form may not match the film's heading, or may not tell the reader how the
    two are related.

    They are `$iBanda sonora de:` and `(Pel·lícula cinematogràfica)`. The qualifier may go on with
    a date, and a television programme keeps its own. Respelling is safe; adding is not.

    Fails:
        =730  0\$iBanda sonora de$aNits al moll (Film)
    Passes:
        =730  0\$iBanda sonora de:$aNits al moll (Pel·lícula cinematogràfica)
    """
    if not _is_film_link(field, ctx):
        return
    number, value = first(field, "a")
    phrase_number, phrase = first(field, "i")
    title, had_qualifier = _as_film(strip_mark(value))
    if phrase.strip() == _PHRASE and title == strip_mark(value):
        return
    subfields: list[tuple[str, str]] = list(field.subfields)
    subfields[number] = ("a", replace_text(value, title))
    if phrase:
        subfields[phrase_number] = ("i", _PHRASE)
    else:
        subfields.insert(number, ("i", _PHRASE))
    yield Finding(
        "the link to the film should read $i{phrase}$a{title}",
        phrase=_PHRASE,
        title=title,
        fix=Fix((SetSubfields(subfields),), is_safe=had_qualifier and only_says_soundtrack(phrase)),
    )


def _film_entries(ctx: Context) -> list[tuple[str, str]]:
    """Index entries for a film: the key of each of its titles, with its 130 if it has one."""
    if ctx.leader[6] != "g":
        return []
    preferred = strip_mark(ctx.value("130", "a"))
    return [(key, preferred) for key in map(title_key, ctx.values("130 240 245", "a")) if key]


FILMS = Index("vinyl-films", _film_entries)


@rules.catalogue(
    "VIN019", "missing-film-link", index=FILMS, level=WARNING, source=_LINK_SECTION, fix="unsafe"
)
def missing_film_link(ctx: Context) -> Iterator[Finding]:
    r"""A soundtrack is linked to its film when the catalogue holds it.

    Why: A reader who finds the film does not learn that the library also has its soundtrack.

    The film is a record with Leader/06 `g` and the same title, in the same file or in the
    reference records (`--catalogue`). The fix is unsafe because two films may share a title.

    Fails:
        # record 2 is the film
        show 240 730
        =091  \\$aD 520NIT
        =240  10$aNits al moll (Banda sonora)
        with
        show LDR/06 245
        LDR/06=g
        -007 028 091 100 300
        =001  dvd-0051
        =245  00$aNits al moll
    Passes:
        =091  \\$aD 520NIT
        =240  10$aNits al moll (Banda sonora)
        =730  0\$iBanda sonora de:$aNits al moll (Pel·lícula cinematogràfica)
        with
        LDR/06=g
        -007 028 091 100 300
        =001  dvd-0051
        =245  00$aNits al moll
    """
    field = _film_title(ctx) if is_soundtrack(ctx) else None
    if field is None or any(_is_film_link(link, ctx) for link in ctx.fields("730")):
        return
    title = strip_mark(first(field, "a")[1])
    films = ctx.held(FILMS, title_key(title))
    if not films:
        return
    # The film's own heading may have the date that tells it from a remake.
    own = fold(without_qualifier(title))
    headings = {film.value for film in films if fold(without_qualifier(film.value)) == own}
    heading = _as_film(headings.pop() if len(headings) == 1 else title)[0]
    link = data_field("730", f"{declared_count(field)} ", ("i", _PHRASE), ("a", heading))
    yield Finding(
        'the catalogue holds the film "{title}", but no 730 links the soundtrack to it',
        title=without_qualifier(title),
        field=field,
        fix=Fix.unsafe(AddField(link)),
    )


def _release_titles(note: str) -> Iterator[tuple[str, bool]]:
    """Each release title in a note, and whether it lost a stop that may be an abbreviation's."""
    if not _RELEASED.match(note):
        return
    for written in _RELEASED_AS.split(note)[1:]:
        title = strip_mark(written)
        if fold(title):
            quoted = _QUOTED.fullmatch(title)
            yield quoted[1] if quoted else title, has_doubtful_stop(written)


def _before_remark(title: str) -> str:
    """A release title up to where the note seems to go on, with a year or another sentence."""
    for found in _AFTER_TITLE.finditer(title):
        word = title[: found.start() + 1].rpartition(" ")[2]
        # A name follows "Dr." or an initial, but "etc." may well end a sentence.
        if found[0] != ". " or word.islower() or abbreviated(word) is not Abbreviated.CERTAINLY:
            return title[: found.start()]
    return title


@rules.field(
    "VIN038", "missing-release-title", tags="500", level=WARNING, source=_NOTE_SECTION, fix="mixed"
)
def missing_release_title(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The title under which a film was released here is also a variant title.

    Why: A reader who knows the film by its local title does not find the soundtrack in a title
    search.

    The note reads `Estrenada en castellà com a:` and the title. The fix adds the 246; it is unsafe
    when the note seems to go on after the title, or its last stop may be an abbreviation's.

    Fails:
        =500  \\$aEstrenada en castellà com a: Noches en el muelle
    Passes:
        =246  3\$aNoches en el muelle
        =500  \\$aEstrenada en castellà com a: Noches en el muelle
    """
    for number, note in numbered(field, "a"):
        for title, lost_stop in _release_titles(note):
            given = ctx.values("245 246", "a")
            given += [text_of(f, "abnp") for f in ctx.fields("246")]
            short = _before_remark(title)
            if {title_key(title), title_key(short)}.isdisjoint(map(title_key, given)):
                yield Finding(
                    'the note gives the release title "{title}", but no 246 has it',
                    title=title,
                    at=AtSubfield(number),
                    fix=Fix((variant_title(title),), is_safe=short == title and not lost_stop),
                )


@rules.record("VIN039", "missing-release-note", needs="246", level=NOTE, source=_NOTE_SECTION)
def missing_release_note(ctx: Context) -> Iterator[Finding]:
    r"""A note explains a soundtrack's release title.

    Why: Without the note, a reader who searched for the local title cannot see why this record was
    found.

    A soundtrack's 246 is usually the title under which the film was released here. One with its
    own wording in `$i`, or that spells out a numeric title, needs no note.

    Fails:
        show 240 246 500
        =091  \\$aD 520NIT
        =240  10$aNits al moll (Banda sonora)
        =246  3\$aNoches en el muelle
    Passes:
        =091  \\$aD 520NIT
        =240  10$aNits al moll (Banda sonora)
        =246  3\$aNoches en el muelle
        =500  \\$aEstrenada en castellà com a: Noches en el muelle
    """
    variants = [field for field in ctx.fields("246") if not has(field, "i")]
    if not variants or numeric_title(ctx) or not is_soundtrack(ctx):
        return
    if not any(map(_RELEASED.match, ctx.values("500", "a"))):
        yield Finding(
            'if this is the release title, it takes a note "Estrenada en ... com a:"',
            field=variants[0],
        )
