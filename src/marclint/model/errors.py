"""The errors that reach a user as one line."""

from __future__ import annotations

from marclint.model.text import Text


class MarclintError(Exception):
    """Something that the user can mend: a file, a setting, a plugin."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


class InputError(MarclintError):
    """A file cannot be read, or is past a limit. The caller adds the file's name."""


class NotMarcError(InputError):
    """A file is empty or holds no MARC records."""


class CannotWriteError(MarclintError):
    """A record's format or encoding cannot hold a change."""
