"""Finds the records in a JSON stream: alone, in an array, one after another, or wrapped."""

from __future__ import annotations

import re

from marclint.formats.marcjson.syntax import RECORD_DEPTH, SCALAR, SPACE, STRING, nested
from marclint.formats.shared.base import ChunkKind
from marclint.formats.shared.cutting import Cut, Fault
from marclint.formats.shared.limits import MAX_NESTING, nested_too_deeply
from marclint.model.text import Text

_KEY = (
    rf'(?:"leader"{SPACE}:{SPACE}"|"(?:fields|controlfield|datafield)"{SPACE}:{SPACE}\[{SPACE}\{{)'
)
_OTHER_MEMBER = rf"{STRING}{SPACE}:{SPACE}(?:{SCALAR}|{nested(1)}){SPACE},{SPACE}"
# Quotes inside a string are escaped, so this is a record's start even after a lost quote.
_START = re.compile(rf"\{{{SPACE}(?:{_OTHER_MEMBER}){{0,20}}?{_KEY}".encode())
_RECORD = re.compile(nested(RECORD_DEPTH).encode())
_RECORD_KEY = re.compile(rf'{_KEY}|"subfields?"{SPACE}:'.encode())
_TOKEN = re.compile(
    rf"(?:{STRING}|[ \t\r\n,:\x1e]|\xef\xbb\xbf|-?[0-9][0-9.eE+-]*|true|false|null)++"
    rf"|(?P<open>[\[{{])|(?P<close>[\]}}])|(?P<stray>.)".encode(),
    re.DOTALL,
)
_BETWEEN = b" \t\r\n,"


class Splitter:
    def __init__(self) -> None:
        self._open = bytearray()
        # After one fault nobody knows which brackets are open, so no second one is reported.
        self._balanced = True

    def cut(self, data: bytes, start: int, final: bool) -> Cut | None:
        opening = _START.match(data, start)
        whole = _RECORD.match(data, start) if opening else None
        after = opening.end() if opening else start
        following = _START.search(data, after, whole.end() if whole else len(data))
        if whole and not following:
            return Cut(whole.end(), ChunkKind.RECORD)
        if not following and not final:
            return None
        end = following.start() if following else len(data)
        if opening or _RECORD_KEY.search(data, start, end):
            self._balanced = False
            return Cut(start + len(data[start:end].rstrip(_BETWEEN)), ChunkKind.RECORD)
        fault = self._follow_wrapper(data[start:end])
        if fault is None:
            return Cut(end, ChunkKind.FILLER)
        self._balanced = False
        return Cut(end, ChunkKind.FAULT, fault)

    def finish(self) -> Text | None:
        if not self._open or not self._balanced:
            return None
        bracket = "]" if self._open.endswith(b"[") else "}"
        return Text(
            "the file ends before its closing {bracket}: it may be cut off", bracket=bracket
        )

    def _follow_wrapper(self, data: bytes) -> Fault | None:
        outermost_object = None
        for token in _TOKEN.finditer(data):
            if token["stray"]:
                return Fault(Text("the text between records is not JSON"), token.span())
            if not self._balanced:
                continue
            if token["open"]:
                if token["open"] == b"{" and b"{" not in self._open:
                    outermost_object = token.start()
                self._open += token["open"]
                if len(self._open) > MAX_NESTING:
                    raise nested_too_deeply()
            elif token["close"]:
                if not self._open.endswith(b"[" if token["close"] == b"]" else b"{"):
                    reason = Text("this {bracket} closes nothing", bracket=token["close"].decode())
                    return Fault(reason, token.span())
                self._open.pop()
                if outermost_object is not None and b"{" not in self._open:
                    reason = Text("this JSON object has no leader and no fields")
                    return Fault(reason, (outermost_object, token.end()))
        return None
