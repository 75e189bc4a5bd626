"""Findings that the configuration ignores by field or by record."""

from __future__ import annotations

from collections.abc import Mapping

from marclint.config.addresses import parse_address
from marclint.config.options import Config
from marclint.engine.hits import Hit
from marclint.engine.selection import codes_of
from marclint.model.errors import naming
from marclint.model.results import Snapshot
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

    def keep(self, hits: list[Hit], record: Snapshot) -> list[Hit]:
        if self._by_record:
            for number in (record.control_number, record.sierra_number):
                ignored = self._by_record.get(number, ())
                hits = [hit for hit in hits if hit.rule.code not in ignored]
        if self._by_field:
            hits = [hit for hit in hits if not self._ignored_by_field(hit, record)]
        return hits

    def _ignored_by_field(self, hit: Hit, record: Snapshot) -> bool:
        tag, code = record.tag_at(hit.span), record.subfield_at(hit.span)
        start = hit.span.start if hit.span else None
        return any(
            hit.rule.code in codes
            and address.covers(tag, code)
            and (address.end is None or start in range(address.start, address.end))
            for address, codes in self._by_field
        )
