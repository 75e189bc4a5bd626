"""A progress bar that appears on a terminal once a run has taken a while."""

from __future__ import annotations

from time import monotonic
from typing import TYPE_CHECKING

from marclint.cli.console import Console
from marclint.model.text import Text

if TYPE_CHECKING:
    from rich.progress import Progress

_SECONDS_BEFORE_SHOWING = 1.5
_SECONDS_BETWEEN_DRAWINGS = 0.1


class ProgressBar:
    def __init__(self, console: Console, total_bytes: int) -> None:
        self._console, self._total = console, total_bytes
        self._bytes = self._records = 0
        self._next_drawing = monotonic() + _SECONDS_BEFORE_SHOWING
        self._bar: Progress | None = None

    def advance(self, size: int, records: int) -> None:
        self._bytes += size
        self._records += records
        if not self._console.err.is_terminal or monotonic() < self._next_drawing:
            return
        self._next_drawing = monotonic() + _SECONDS_BETWEEN_DRAWINGS
        bar = self._bar = self._bar or self._create()
        label = Text("Records: {count}", count=self._records).render(self._console.translate)
        bar.update(bar.task_ids[0], completed=self._bytes, description=label)
        bar.start()
        bar.refresh()

    def clear(self) -> None:
        """Make way for other output. The bar comes back when the run advances."""
        if self._bar and self._bar.live.is_started:
            self._bar.stop()

    def _create(self) -> Progress:
        from rich.console import Console as RichConsole
        from rich.progress import Progress

        bar = Progress(
            console=RichConsole(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        bar.add_task("", total=self._total or None)
        return bar
