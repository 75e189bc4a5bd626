"""MARCMaker's names for characters, such as {acute}, which stand for MARC-8 bytes."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from marclint.formats.shared import marc8

NAME = re.compile(r"\{([A-Za-z0-9]{2,9})\}")


def _run(first: int, names: str) -> dict[str, bytes]:
    """Give the names to consecutive bytes, from `first` on. A `-` skips a byte."""
    return {name: bytes([first + i]) for i, name in enumerate(names.split()) if name != "-"}


# The names that are written.
_BYTES = {
    "esc": b"\x1b",
    "dollar": b"$",
    "bsol": b"\\",
    "lcub": b"{",
    "rcub": b"}",
    **_run(0x8D, "joiner nonjoin"),
    **_run(0xA1, "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn"),
    **_run(0xAC, "Ohorn Uhorn mlrhring - mllhring lstrok ostrok dstrok thorn aelig oelig"),
    **_run(0xB7, "hardsign inodot pound eth - ohorn uhorn"),
    **_run(0xC0, "deg scriptl phono copy sharp iquest iexcl"),
    **_run(0xE0, "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig"),
    **_run(0xED, "rcommaa dblac candra cedil ogon dotb dbldotb ringb dblunder under commab"),
    **_run(0xF8, "rcedil breveb ldbltil rdbltil - - commaa"),
}
_NAMES = {code[0]: f"{{{name}}}" for name, code in _BYTES.items()}

# The names that are only read.
_SYNONYMS = {
    "alif": "mlrhring",
    "ayn": "mllhring",
    "circb": "ringb",
    "diaer": "uml",
    "hookl": "commab",
    "hookr": "ogon",
    "mlprime": "softsign",
    "mlPrime": "hardsign",
    "vlineb": "dotb",
}
_AFTER_ESCAPE = {
    "arab": b"(3",
    "cjk": b"$1",
    "cyril": b"(N",
    "greek": b"g",
    "hebrew": b"(2",
    "latin": b"(B",
    "sub": b"b",
    "super": b"p",
}
_ACCENTED = re.compile(
    "([A-Za-z])(acute|breve|caron|cedil|circ|commab|dblac|dot|grave|hookr|ogon|ring|tilde|uml)"
)
_HEXADECIMAL = re.compile("[A-F][0-9A-F]|[89][A-F]|8[89]|1B")
# These mean what they mean in HTML, as do the names of Cyrillic letters, which end in "cy".
_ENTITIES = frozenset(
    """amp apos ast brvbar bull cent colon comma commat curren dagger Dagger divide equals ETH euro
    excl fnof frac12 frac14 frac34 gt hellip IJlig ijlig laquo ldquo lpar lsqb lsquo lsquor lt mdash
    ndash num ordf ordm para percnt period plus quest quot raquo rdquo rdquor rpar rsqb rsquo rsquor
    sect semi shy sol squf sup1 sup2 sup3 szlig times trade verbar yen""".split()  # noqa: SIM905
)
_OTHERS = {
    "agr": "α",
    "asuper": "ª",
    "bgr": "β",
    "eszett": "ß",
    "ggr": "γ",
    "hyphen": "-",
    "No": "№",
    "osuper": "º",
    "pipe": "|",
    "rdquofh": "”",
    "space": " ",
    "spcirc": "^",
    "spgrave": "`",
    "sptilde": "~",
    "spundscr": "_",
}
_CYRILLIC = {
    "dje": "ђ",
    "dze": "ѕ",
    "dzhe": "џ",
    "ge": "ґ",
    "gh": "г",
    "gje": "ѓ",
    "h": "х",
    "iuml": "ї",
    "iy": "и",
    "je": "ј",
    "ji": "ї",
    "kje": "ќ",
    "lje": "љ",
    "nje": "њ",
    "tshe": "ћ",
    "ubreve": "ў",
    "ye": "є",
    "zhua": "ж",
}


@lru_cache(maxsize=1024)
def meaning(name: str) -> bytes | str | None:
    """The MARC-8 bytes or the character that a name stands for; None if it is ordinary text."""
    if code := _BYTES.get(_SYNONYMS.get(name, name)):
        return code
    if _HEXADECIMAL.fullmatch(name):
        return bytes.fromhex(name)
    if accented := _ACCENTED.fullmatch(name):
        letter, mark = accented.groups()
        return _BYTES[_SYNONYMS.get(mark, mark)] + letter.encode()
    if name.endswith("cy") and (letter := _CYRILLIC.get(name[:-2].lower())):
        return letter.upper() if name[0].isupper() else letter
    if name in _ENTITIES or name.endswith("cy"):
        return _html().get(name + ";")
    return _OTHERS.get(name)


def after_escape(name: str) -> bytes | None:
    """The rest of an escape sequence, for the names that only mean something after {esc}."""
    return _AFTER_ESCAPE.get(name)


@cache
def _html() -> dict[str, str]:
    from html.entities import html5

    return html5


def spell_bytes(data: bytes) -> str:
    """MARC-8 as MARCMaker writes it, but for the subfield delimiter."""
    return "".join(_NAMES.get(b) or (chr(b) if b < 0x80 else f"{{{b:02X}}}") for b in data)


def spell(text: str) -> str:
    return spell_bytes(marc8.encode(text))
