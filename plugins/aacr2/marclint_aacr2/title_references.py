"""References to uniform titles and series (26.4B, 26.5A)."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    NOTE,
    WARNING,
    AddField,
    Context,
    Finding,
    Fix,
    RemoveField,
    RuleSet,
    data_field,
)
from marclint.cataloguing.articles import (
    article_length,
    declared_count,
    drop_nonfiling,
    strip_article,
)
from marclint.cataloguing.headings import MAIN_NAMES, title_code, title_parts
from marclint.cataloguing.isbd import replace_text, strip_mark, without_qualifier
from marclint.cataloguing.subfields import Subfields, number_of
from marclint.cataloguing.text import capitalise, fold, term_key
from marclint.cataloguing.titles import title_key
from marclint_aacr2.headings import (
    Key,
    at_first,
    authority_key,
    heading_for,
    is_checked,
    is_series,
    shown,
)
from marclint_aacr2.scope import AACR2, SERIES
from marclint_aacr2.words import WORDS

rules = RuleSet(scope=AACR2, kinds=("authority",), example=SERIES)

_HEADINGS = f"{MAIN_NAMES} 130"
_NAME_REFERENCES = "400 410 411"
_ARTICLE_RULES = ("AAC015", "AAC016", "AAC017", "MRC202")
_DROP = Fix.unsafe(RemoveField())


def _is_heading(reference: Field, ctx: Context) -> bool:
    heading = heading_for(reference, ctx)
    key = authority_key(reference)
    return heading is not None and bool(key) and key == authority_key(heading)


def _without_language(key: Key) -> Key:
    return tuple(part for part in key if part[0] != "l")


def _without_qualifiers(key: Key) -> Key:
    title = number_of(key, "t", blank=True) or 0
    return (*key[:title], *((code, term_key(without_qualifier(t))) for code, t in key[title:]))


def _only_lacks_additions(reference: Field, ctx: Context) -> bool:
    """Whether a reference and its heading differ only by an added language or qualifier."""
    heading = heading_for(reference, ctx)
    if heading is None or "t" not in reference:
        return False
    shorter, longer = sorted(map(authority_key, (reference, heading)), key=lambda k: len(shown(k)))
    bare = _without_language(longer)
    return shorter != longer and shorter in (
        bare,
        _without_qualifiers(longer),
        _without_qualifiers(bare),
    )


def _useful_name_titles(ctx: Context) -> list[Field]:
    """The name-title references whose title really differs from the heading's."""
    return [
        reference
        for reference in ctx.fields(_NAME_REFERENCES, having="t")
        if not (_is_heading(reference, ctx) or _only_lacks_additions(reference, ctx))
    ]


def _title_proper(field: Field) -> list[tuple[str, str]]:
    """A heading's title with its `$n` and `$p`, and without its language or other additions."""
    first, *rest = title_parts(field) or [("a", "")]
    return [("a", first[1]), *(part for part in rest if part[0] in ("n", "p"))]


def _title_proper_key(field: Field) -> str:
    declared = declared_count(field, "authority")
    return " ".join(title_key(value, declared=declared) for _, value in _title_proper(field))


def _add_title_reference(parts: Subfields) -> Fix:
    subfields = [(code, drop_nonfiling(value, article_length(value))) for code, value in parts]
    subfields[-1] = (subfields[-1][0], strip_mark(subfields[-1][1]))
    return Fix.unsafe(AddField(data_field("430", " 0", *subfields)))


@rules.field(
    "AAC018",
    "reference-same-as-heading",
    tags="4XX",
    level=WARNING,
    source="26.4B",
    fix="unsafe",
    supersedes=_ARTICLE_RULES,
)
def reference_same_as_heading(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A reference must differ from its heading by more than an initial article.

    Why: Such a reference sends readers from a heading to the same heading, and some systems report
    it as a conflict.

    Case and closing punctuation make no difference either; accents do. The fix drops the
    reference.

    Fails:
        show 130 430
        =430  \0$aEls Quaderns del far
    Passes:
        =430  \0$aPapers del far
    """
    if is_checked(field, ctx) and _is_heading(field, ctx):
        yield Finding("the reference repeats the heading, an initial article aside", fix=_DROP)


@rules.field(
    "AAC023",
    "needless-name-title-reference",
    tags=_NAME_REFERENCES,
    subfields="t",
    level=WARNING,
    source="26.5A",
    fix="unsafe",
    supersedes=_ARTICLE_RULES,
)
def needless_name_title_reference(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""No name-title reference is made for a language or a qualifier alone.

    Why: The reference files right beside the heading, so it adds a line to the index and helps
    nobody to find the series.

    The fix drops the reference.

    Fails:
        show 100 400
        -130
        =100  1\$aVidal, Remei.$tContes.$lCastellà
        =400  1\$aVidal, Remei.$tContes
    Passes:
        -130
        =100  1\$aVidal, Remei.$tContes.$lCastellà
        =400  1\$aVidal, Remei.$tCuentos del faro
    """
    if is_checked(field, ctx) and _only_lacks_additions(field, ctx):
        yield Finding(
            "the reference differs from the heading only by a language or a qualifier", fix=_DROP
        )


@rules.field(
    "AAC024", "generic-word-reference", tags=_HEADINGS, level=NOTE, source="26.5A", fix="unsafe"
)
def generic_word_reference(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A series that starts with a word such as Col·lecció has a reference without it.

    Why: Readers often leave out a word such as Col·lecció, and then do not find the series in the
    index of titles.

    The words are *Col·lecció*, *Sèrie*, *Biblioteca* and their equivalents in other languages. No
    reference is made where the rest could not stand alone, as after a preposition. The fix adds
    the 430.

    Fails:
        show 008/12 130 430
        # 008/12 a: the heading is for a series
        =130  \0$aCol·lecció Far de llevant
    Passes:
        # 008/12 a: the heading is for a series
        =130  \0$aCol·lecció Far de llevant
        =430  \0$aFar de llevant
    """
    parts = title_parts(field)
    if not is_series(ctx) or not parts or any(code not in "np" for code, _ in parts[1:]):
        return
    title = without_qualifier(parts[0][1])
    word, _, rest = title[article_length(title) :].partition(" ")
    if fold(word) not in WORDS["generic-series-words"]:
        return
    rest = rest.strip()
    if rest[:1] in '"«“' and rest[-1:] in '"»”':
        rest = rest[1:-1]
    first_word = rest.replace("’", "'").replace("'", " ").partition(" ")[0]
    if len(fold(rest)) < 3 or fold(first_word) in WORDS["linking-words"]:
        return
    # Without "Biblioteca", "Bàsica de Mallorca" is not grammatical.
    qualified = WORDS.after(rest, "series-adjectives")
    if qualified and WORDS.after(qualified, "linking-words") is not None:
        return
    expected = [("a", replace_text(parts[0][1], capitalise(strip_article(rest)))), *parts[1:]]
    if " ".join(title_key(value) for _, value in expected) not in map(
        _title_proper_key, ctx.fields("430")
    ):
        yield Finding(
            "the series starts with {found}, and there is no reference from {expected}",
            found=word,
            expected=shown(expected),
            at=at_first(field, title_code(field)),
            fix=_add_title_reference(expected),
        )


@rules.field(
    "AAC025",
    "parallel-series-link",
    tags="500 510 511 530",
    level=WARNING,
    source="26.5A",
    fix="unsafe",
    supersedes=("AAC014", *_ARTICLE_RULES),
)
def parallel_series_link(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The editions of a series in different languages are not linked by see-also references.

    Why: The headings already file side by side, because they differ only in the language, so the
    link adds nothing but noise to the index.

    The rule finds a 530, or a name-title 5XX of a series, that differs from the heading only in
    `$l`. The fix drops it.

    Fails:
        show 130 530
        =530  \0$aQuaderns del far.$lCastellà
    Passes:
        =530  \0$aPapers del far
    """
    heading = heading_for(field, ctx)
    if heading is None or not (field.tag == "530" or is_series(ctx)):
        return
    one, other = authority_key(field), authority_key(heading)
    if one != other and _without_language(one) == _without_language(other):
        yield Finding(
            "the see-also reference is to an edition in another language, "
            "which the guide does not link",
            fix=_DROP,
        )


@rules.record(
    "AAC026",
    "series-title-reference",
    needs=_NAME_REFERENCES,
    level=NOTE,
    source="26.5A",
    fix="unsafe",
)
def series_title_reference(ctx: Context) -> Iterator[Finding]:
    r"""A series entered under a name has a reference from its title proper alone.

    Why: A reader who knows the title of the series, but not its author, cannot find it through a
    name-title reference.

    The rule takes the title proper from the name-title references. The fix adds the 430.

    Fails:
        show 008/12 100 400 430
        # 008/12 a: the heading is for a series
        -130
        =100  1\$aVidal, Remei.$tContes.$lCastellà
        =400  1\$aVidal, Remei.$tCuentos del faro
    Passes:
        # 008/12 a: the heading is for a series
        -130
        =100  1\$aVidal, Remei.$tContes.$lCastellà
        =400  1\$aVidal, Remei.$tCuentos del faro
        =430  \0$aCuentos del faro
    """
    if not is_series(ctx) or not ctx.value(MAIN_NAMES, "t"):
        return
    seen = {"", *map(_title_proper_key, ctx.fields("430"))}
    for reference in _useful_name_titles(ctx):
        key = _title_proper_key(reference)
        if key not in seen and is_checked(reference, ctx):
            seen.add(key)
            yield Finding(
                "the series has a name-title reference for {title}, and no 430 for that title",
                title=shown(_title_proper(reference)),
                field=reference,
                at=at_first(reference, "t"),
                fix=_add_title_reference(_title_proper(reference)),
            )


@rules.field(
    "AAC029",
    "translated-series-reference",
    tags=_HEADINGS,
    subfields="l",
    level=NOTE,
    source="26.5A",
)
def translated_series_reference(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A translated series has a reference from its title proper.

    Why: Readers know the series by the translated title that is printed on the books, and that
    title does not lead them to the heading.

    A heading with `$l` has the original's title, under which a reader will not look. A Catalan
    translation under a collective title such as *Teatre* is left alone: that may be its title.

    Fails:
        show 008/12 130 430
        # 008/12 a: the heading is for a series
        =130  \0$aQuaderns del far.$lCastellà
    Passes:
        # 008/12 a: the heading is for a series
        =130  \0$aQuaderns del far.$lCastellà
        =430  \0$aCuadernos del faro
    """
    if not is_series(ctx) or _useful_name_titles(ctx):
        return
    language = without_qualifier(field["l"])
    if fold(language) == "catala" and _title_proper_key(field) in WORDS["collective-titles"]:
        return
    if all(_is_heading(reference, ctx) for reference in ctx.fields("430")):
        yield Finding(
            "the series is a translation ({language}), and has no reference from its title proper",
            language=language,
            at=at_first(field, "l"),
        )


@rules.field(
    "AAC030",
    "subordinate-subseries-reference",
    tags="430",
    subfields="p",
    level=NOTE,
    source="26.5A",
    fix="unsafe",
    supersedes=_ARTICLE_RULES,
)
def subordinate_subseries_reference(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A subseries entered under its own title has no reference through its main series.

    Why: The reference wrongly shows the subseries as a dependent part of the main series.

    The 2009 update struck out the instruction to make one. The fix drops the reference.

    Fails:
        show 008/12 130 430
        # 008/12 a: the heading is for a series
        =430  \0$aBiblioteca del mar.$pQuaderns del far
    Passes:
        # 008/12 a: the heading is for a series
        =430  \0$aPapers del far
    """
    heading = ctx.first("130")
    if heading is None or not is_series(ctx) or not is_checked(field, ctx):
        return
    if title_key(field.get_subfields("p")[-1]) == _title_proper_key(heading):
        yield Finding(
            "the reference gives the heading as a part of {series}; "
            "the guide no longer asks for it",
            series=strip_mark(field.get("a", "")),
            fix=_DROP,
        )
