"""Findings that the configuration ignores by field or by record."""

from __future__ import annotations

from collections.abc import Mapping

from marclint.config.addresses import parse_address
from marclint.config.options import Config
from marclint.engine.check.selection import codes_of
from marclint.model.content import RecordContent
from marclint.model.errors import naming
from marclint.model.results import PlacedFinding
from marclint.model.rules import Rule


class Ignores:
    def __init__(self, config: Config, rules: Mapping[str, Rule]) -> None:
        with naming("per-file-ignores"):
            for selectors in config.per_file_ignores.values():
                codes_of(selectors, rules)
        with naming("per-field-ignores"):
            self._by_field = [
                (parse_address(address), codes_of(selectors, rules))
                for address, selectors in config.per_field_ignores.items()
            ]
        with naming("per-record-ignores"):
            self._by_record = {
                number.strip(): codes_of(selectors, rules)
                for number, selectors in config.per_record_ignores.items()
            }

    def keep(self, findings: list[PlacedFinding], record: RecordContent) -> list[PlacedFinding]:
        if self._by_record:
            for number in (record.control_number, record.sierra_number):
                ignored = self._by_record.get(number, ())
                findings = [finding for finding in findings if finding.code not in ignored]
        if self._by_field:
            findings = [
                finding for finding in findings if not self._ignored_by_field(finding, record)
            ]
        return findings

    def _ignored_by_field(self, finding: PlacedFinding, record: RecordContent) -> bool:
        tag, code = record.tag_at(finding.span), record.subfield_at(finding.span)
        start = finding.span.start if finding.span else None
        return any(
            finding.code in codes
            and address.covers(tag, code)
            and (address.end is None or start in range(address.start, address.end))
            for address, codes in self._by_field
        )
