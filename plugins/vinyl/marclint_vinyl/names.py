"""Rules on the headings of performers and groups."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    WARNING,
    AtIndicators,
    AtSubfield,
    Context,
    Finding,
    Fix,
    Hint,
    RuleSet,
    SetIndicators,
    SetSubfield,
    SetSubfields,
    regex,
)
from marclint.cataloguing.articles import drop_nonfiling
from marclint.cataloguing.headings import MAIN_NAMES
from marclint.cataloguing.isbd import split_mark, without_qualifier
from marclint.cataloguing.subfields import first, has, numbered
from marclint.cataloguing.text import fold, show_blanks, words_in
from marclint_sound.headings import group_article
from marclint_sound.scope import call_number
from marclint_vinyl.data import WORDS
from marclint_vinyl.scope import EXAMPLE, VINYL

rules = RuleSet(scope=VINYL, example=EXAMPLE)

_MAIN_ENTRY_SECTION = "Menció de responsabilitat 100 0# / 100 1# / 110 2#"
_GROUP = "Grup musical"
_GROUP_QUALIFIER = regex(
    r"(?i)\(\s*(?P<term>(?P<catalan>grup\s+musical)|musical\s+group|music\s+group|musikgruppe"
    r"|(?:grupo|groupe|conjunto?)\s+musical|gruppo\s+musicale|grup\s+de\s+música)\b(?P<rest>[^()]*)\)"
)
_LAST_QUALIFIER = regex(r"(.*\S)\s*(\([^()]+\))")
_FORENAME = regex(r",\s*(?!(?:Jr|Sr|I+|IV)\b)(\w)")


@rules.record(
    "VIN011",
    "missing-main-performer",
    level=WARNING,
    source=_MAIN_ENTRY_SECTION,
    supersedes=("MRC201", "SND010"),
)
def missing_main_performer(ctx: Context) -> Iterator[Finding]:
    r"""The performer or group is the main entry.

    Why: The disc is not listed with the artist's other recordings, and a search by author may miss
    it.

    The guide takes performers to create or adapt what they play, and enters a disc under the first
    one. The call number tells which discs these are: jazz, rock, and genres 4 to 7 of class 0,
    unless they are anthologies.

    Fails:
        # 1.ROV is jazz by one artist
        show 091 100 110 245
        -100
    Passes:
        =100  1\$aRovira, Núria
    """
    call = call_number(ctx)
    if call is None or call.is_anthology or ctx.has(MAIN_NAMES):
        return
    if call.main_class in "12" or (call.main_class == "0" and call.detail in ("4", "5", "6", "7")):
        yield Finding(
            "there is no 100 or 110, though the call number {call} is a performer's",
            call=call.body,
        )


@rules.field(
    "VIN012",
    "name-indicator",
    tags="100 110",
    level=WARNING,
    source=_MAIN_ENTRY_SECTION,
    fix="unsafe",
    reads="field",
    supersedes=("MRC005",),
)
def name_indicator(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The first indicator suits the form of the name.

    Why: Systems read the indicator to know how a name is built, so the heading may sort wrongly or
    fail to match its authority record.

    A name with the surname first takes 1, not 0. A group takes 2; a 110 with a subordinate body
    in `$b` may be under a jurisdiction, and is left alone.

    Fails:
        =100  0\$aRovira, Núria
    Passes:
        =100  1\$aRovira, Núria
    """
    name = without_qualifier(first(field, "a")[1])
    if field.tag == "100":
        forename = _FORENAME.search(name)
        if field.indicator1 == "0" and forename and forename[1].isupper():
            yield Finding(
                "the name has its surname first, which takes first indicator 1, not 0",
                at=AtIndicators(1),
                fix=Fix.unsafe(SetIndicators("1", " ")),
            )
    elif name and field.indicator1 != "2" and not has(field, "b"):
        yield Finding(
            "the group has first indicator {found}; the guide asks for 2",
            found=show_blanks(field.indicator1),
            at=AtIndicators(1),
            fix=Fix.unsafe(SetIndicators("2", " ")),
        )


def _is_label(field: Field, name: str, ctx: Context) -> bool:
    return (
        fold(without_qualifier(name)) in map(fold, ctx.values("028 260 264", "b"))
        or not words_in(name).isdisjoint(WORDS["label"])
        or not words_in(*field.get_subfields("e", "4")).isdisjoint(WORDS["label-role"])
    )


@rules.field(
    "VIN013",
    "group-initial-article",
    tags="110 710",
    level=WARNING,
    source=_MAIN_ENTRY_SECTION,
    fix="unsafe",
)
def group_initial_article(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A group's name goes without its initial article.

    Why: The name files under its article, away from the group's other recordings.

    The record label keeps its article, and so do names that start with a place or a person (Los
    Angeles Philharmonic, Les Paul Trio). An article inside the name is no finding.

    Fails:
        =710  2\$aEls Mariners del Sud
    Passes:
        =710  2\$aMariners del Sud
    """
    number, name = first(field, "a")
    count = group_article(name, ctx) if field.indicator1 == "2" else 0
    # A 110 is the group, even if it is also the publisher.
    if count and (field.tag == "110" or not _is_label(field, name, ctx)):
        rest = drop_nonfiling(name, count)
        yield Finding(
            'the name of the group starts with the article "{found}", which the guide leaves out',
            found=name[:count].strip(),
            at=AtSubfield(number, 0, count),
            fix=None if group_article(rest, ctx) else Fix.unsafe(SetSubfield(number, rest)),
        )


@rules.field(
    "VIN014",
    "artist-qualifier",
    tags="100 110 700 710",
    level=WARNING,
    source="Element diferenciador d'artista",
    fix="mixed",
    reads="field",
    hint=Hint.containing("("),
)
def artist_qualifier(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A group is qualified as (Grup musical), and a person in `$c`.

    Why: A qualifier in another form makes a second heading, and splits the artist's recordings
    between the two.

    Longer qualifiers such as `(Grup musical suec)` are right. A group's qualifier in a 100 or 700
    means that the tag is wrong. The fix respells a group's qualifier, and moves a person's
    occupation to `$c`; anything else in parentheses may be a fuller name, and is not moved.

    Fails:
        =700  1\$aSerra, Pau (Cantant)
        =710  2\$aXaloc (Musical group)
    Passes:
        =700  1\$aSerra, Pau$c(Cantant)
        =710  2\$aXaloc (Grup musical)
    """
    if field.tag.endswith("10"):
        for number, value in numbered(field, "abcg"):
            yield from _group_qualifier(number, value)
        return
    for number, value in numbered(field, "ac"):
        if group := _GROUP_QUALIFIER.search(value):
            yield Finding(
                "{found} qualifies a group, but the field is for a person; use a 110 or 710",
                found=group[0],
                at=AtSubfield(number, *group.span()),
            )
        elif field.subfields[number].code == "a":
            yield from _personal_qualifier(field, number, value)


def _group_qualifier(number: int, value: str) -> Iterator[Finding]:
    found = _GROUP_QUALIFIER.search(value)
    if not found or found[0].startswith("(" + _GROUP):
        return
    rest = found["rest"].rstrip()
    edit = SetSubfield(number, f"{value[: found.start()]}({_GROUP}{rest}){value[found.end() :]}")
    fix = None
    if found["catalan"] or not rest:
        fix = Fix.safe(edit)
    elif rest.lstrip().startswith(":"):
        # What follows the colon may need translating too.
        fix = Fix.unsafe(edit)
    yield Finding(
        "the group is qualified as {found}; the guide writes (Grup musical)",
        found=found[0],
        at=AtSubfield(number, *found.span()),
        fix=fix,
    )


def _personal_qualifier(field: Field, number: int, value: str) -> Iterator[Finding]:
    text, mark = split_mark(value)
    found = _LAST_QUALIFIER.fullmatch(text)
    if not found:
        return
    name, qualifier = found.groups()
    at = AtSubfield(number, *found.span(2))
    first_word, *others = qualifier.strip("()").split() or [""]
    # A second capital, as in (Tenor Smith), suggests a name and not an occupation.
    if fold(first_word) not in WORDS["occupation"] or any(w[0].isupper() for w in others):
        yield Finding(
            "{found} is inside $a; a qualifier goes in $c, and a fuller name in $q",
            found=qualifier,
            at=at,
        )
        return
    subfields: list[tuple[str, str]] = list(field.subfields)
    subfields[number : number + 1] = [("a", name.rstrip(",")), ("c", qualifier + mark)]
    yield Finding(
        "the qualifier {found} is inside $a; it goes in $c",
        found=qualifier,
        at=at,
        fix=Fix.safe(SetSubfields(subfields)),
    )
