"""Helpers for testing rules. docs/plugins.md describes them and the format of cases."""

from __future__ import annotations

from typing import Unpack

from marclint.api import Diagnostic, Options, configure, diagnostics, fixes, translator_for
from marclint.engine.run.chunks import Job
from marclint.engine.run.in_memory import lint_bytes
from marclint.testing.cases import Case, load_cases, rule_examples
from marclint.testing.snapshots import verify_snapshot

__all__ = ["Case", "check_text", "fix_text", "load_cases", "rule_examples", "verify_snapshot"]


def check_text(text: str, **options: Unpack[Options]) -> list[Diagnostic]:
    """The findings on records in any text format."""
    config = configure(None, options)
    records = lint_bytes(text.encode(), Job(config)).records
    return [found for record in records for found in diagnostics(record, translator_for(config))]


def fix_text(text: str, *, unsafe: bool = False, **options: Unpack[Options]) -> str:
    return lint_bytes(text.encode(), Job(configure(None, options), fixes(unsafe))).data.decode()
