"""What must hold for every finding and fix, whatever a test is about."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from marclint.config.options import Config
from marclint.engine.check.linter import linter_for
from marclint.engine.run.chunks import Fixes, Job
from marclint.engine.run.in_memory import lint_bytes
from marclint.model.patches import Replacement
from marclint.model.results import PlacedFinding

_MODES: tuple[Fixes, ...] = ("safe", "unsafe")


def findings_of(data: bytes, config: Config, *, replacements: bool = False) -> list[PlacedFinding]:
    records = lint_bytes(data, Job(config, None, replacements)).records
    return [finding for record in records for finding in record.findings]


def broken_promises(data: bytes, config: Config, may_add: Collection[str]) -> Iterator[str]:
    findings = findings_of(data, config, replacements=True)
    if findings != findings_of(data, replace(config, shortcuts=False), replacements=True):
        yield "a rule's `reads` or `hint` changes what it finds"
    before = Counter(finding.code for finding in findings)
    for finding in findings:
        if finding.fix:
            yield from _faults_of_fix(finding, data, config, before, may_add)
    for mode in _MODES:
        once = lint_bytes(data, Job(config, mode)).data
        if once != data and lint_bytes(once, Job(config, mode)).data != once:
            yield f"a second run of the {mode} fixes changes the records again"


def _faults_of_fix(
    finding: PlacedFinding,
    data: bytes,
    config: Config,
    before: Counter[str],
    may_add: Collection[str],
) -> Iterator[str]:
    code, fix = finding.code, finding.fix
    assert fix is not None
    declared = linter_for(config).rules[code].fix
    # The engine makes a safe fix unsafe beside an 880.
    if declared not in (fix.safety, "mixed") and not (declared and b"=880" in data):
        yield f"{code} declares fix={declared!r} and offers a fix that is {fix.safety}"
    if fix.refusal:
        return
    if fix.replacement:
        fixed = _replaced(data, fix.replacement)
    else:
        fixed = lint_bytes(data, Job(replace(config, select=(code,)), fix.safety)).data
    after = Counter(other.code for other in findings_of(fixed, config))
    if after[code] >= before[code] and code not in may_add:
        yield f"the fix of {code} leaves its finding: {fix.description}"
    if added := sorted((after - before).keys() - {*may_add}):
        yield f"the fix of {code} adds {', '.join(added)}: {fix.description}"


def _replaced(data: bytes, replacement: Replacement) -> bytes:
    start, end = (2 * position.utf16_offset for position in replacement.region)
    units = data.decode("utf-8", "surrogateescape").encode("utf-16-le", "surrogatepass")
    units = units[:start] + replacement.text.encode("utf-16-le") + units[end:]
    return units.decode("utf-16-le", "surrogatepass").encode("utf-8", "surrogateescape")
