"""The codes of the content, media and carrier types that the leader, 007 and 008 suggest."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from marclint import Context, regex
from marclint.cataloguing.material import form_of_item
from marclint_catalan.vocabularies import vocabulary

PRINT_FORMS = (" ", "d", "r")
_BRAILLE = "f"
_CONTENTS = {
    **dict.fromkeys("at", "txt"),
    **dict.fromkeys("cd", "ntm"),
    **dict.fromkeys("ef", "cri"),
    "i": "spw",
    "j": "prm",
    "k": "sti",
    "r": "tdf",
}
_TACTILE = {"txt": "tct", "ntm": "tcm", "cri": "crt", "crf": "crn", "sti": "tci", "tdf": "tcf"}
_BY_VISUAL_TYPE = {"m": "tdi", "v": "tdi", "f": "sti", "s": "sti", "t": "sti"}
_BY_FILE_TYPE = {"a": "cod", "b": "cop", "d": "txt", "f": "cop", "g": "cop"}
# 007/00-01 is the carrier's code, except for these.
_BY_007 = {"co": "cd", "cm": "cd", "cj": "cd", "cc": "ce", "go": "gf"}
# For each form of item that is not print: its 007/00, and the carrier if there is no 007.
_BY_FORM = {"a": ("h", ""), "b": ("h", "he"), "c": ("h", "hg"), "q": ("c", ""), "s": ("c", "")}
_CATEGORIES = {"g": "gmv", "i": "s", "j": "s", "m": "c"}
_SHEETS = regex(r"(?i)\b(?:sheets?|1 (?:full|hoja))\b")


def likely_codes(
    ctx: Context, tag: str, media: Collection[str], media_of_carriers: Sequence[str]
) -> list[str]:
    """What a missing 336, 337 or 338 would say, given the media types that 337 and 338 show."""
    if tag == "336":
        return [code] if (code := _likely_content(ctx)) else []
    if tag == "337" and ctx.has("338"):
        return list(dict.fromkeys(media_of_carriers))
    carrier = vocabulary("rdacarrier").by_code(_likely_carrier(ctx))
    if carrier is None or (media and carrier.media_code not in media):
        return []
    return [carrier.code if tag == "338" else carrier.media_code]


def _likely_content(ctx: Context) -> str:
    record_type, fixed = ctx.leader[6], ctx.control("008")
    code = _CONTENTS.get(record_type, "")
    if record_type == "g":
        is_moving = ctx.control("007")[:1] in ("m", "v")
        code = _BY_VISUAL_TYPE.get(fixed[33:34], "tdi" if is_moving else "")
    elif record_type == "m":
        code = _BY_FILE_TYPE.get(fixed[26:27], "")
    elif record_type == "i" and fixed[30:31] == "s":
        code = "snd"
    elif code == "cri" and fixed[25:26] == "d":
        code = "crf"
    return _TACTILE.get(code, code) if form_of_item(ctx) == _BRAILLE else code


def _likely_carrier(ctx: Context) -> str:
    form, record_type = form_of_item(ctx), ctx.leader[6]
    if form == "o":
        return "cr"
    if form in _BY_FORM:
        category, default = _BY_FORM[form]
        return _carrier_in_007(ctx, category) or default
    if record_type in _CATEGORIES:
        return _carrier_in_007(ctx, _CATEGORIES[record_type])
    # The 007 of something printed is for a supplement, or for a copy in another form.
    if form not in (*PRINT_FORMS, _BRAILLE):
        return ""
    if record_type in "atcd":
        return "nb" if _SHEETS.search(ctx.value("300", "a")) else "nc"
    if record_type in "ef":
        return {"d": "nr", "e": "nc"}.get(ctx.control("008")[25:26], "nb")
    return {"k": "nb", "r": "nr"}.get(record_type, "")


def _carrier_in_007(ctx: Context, categories: str) -> str:
    for field in ctx.fields("007"):
        start = (field.data or "")[:2]
        code = _BY_007.get(start, start)
        if code and code[0] in categories and vocabulary("rdacarrier").by_code(code):
            return code
    return ""
