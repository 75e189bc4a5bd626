"""`marclint server`: starts the language server, which is an extra."""

from __future__ import annotations

from marclint.model.errors import MarclintError
from marclint.model.text import Text


def serve() -> int:
    raise MarclintError(
        Text("the language server needs pygls: install marclint with its extra, [lsp]")
    )
