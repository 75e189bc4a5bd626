"""The reports, one module a format. Each is imported only when it is asked for."""

from __future__ import annotations

from importlib import import_module

from marclint.reports.base import Report

FORMATS = {
    "text": "TextReport",
    "concise": "ConciseReport",
    "sarif": "SarifReport",
    "json": "JsonReport",
    "csv": "CsvReport",
    "html": "HtmlReport",
    "github": "GithubReport",
}
_VIEWS = {"diff": "DiffReport", "statistics": "StatisticsReport"}


def report_class(name: str) -> type[Report]:
    found: type[Report] = getattr(import_module(f"{__name__}.{name}"), (FORMATS | _VIEWS)[name])
    return found
