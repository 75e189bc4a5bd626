"""One page that needs no network: the findings as data, and a script that shows them."""

from marclint.reports.html.report import HtmlReport

__all__ = ["HtmlReport"]
