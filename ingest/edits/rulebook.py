"""The registry's checks, sorted once so that a transaction meets only those that concern it."""

from collections.abc import Callable, Iterable
from functools import cache
from operator import attrgetter, call
from typing import Any, TypeVar

import ingest.edits.cwr2  # noqa: F401  Importing it fills the registry.
from ingest.edits.findings import TR
from ingest.edits.registry import FIELD_CHECKS, RECORD_CHECKS, TRANSACTION_CHECKS, Check, FieldCheck
from ingest.formats.cwr.records import LAYOUTS, Record
from ingest.formats.cwr.versions import Version

C = TypeVar("C", Check, FieldCheck)


def _in_force(checks: Iterable[C], version: Version) -> list[C]:
    return [check for check in checks if version in check.edit.versions]


class RecordPlan:
    __slots__ = ("_tests", "_values", "checks", "field_checks")

    def __init__(self, record_type: str, version: Version) -> None:
        self.checks = _in_force(RECORD_CHECKS.get(record_type, []), version)
        self.field_checks = _in_force(FIELD_CHECKS.get(record_type, []), version)
        self._tests = [check.rule.passes for check in self.field_checks]
        # Two more names, so that there is a tuple however few fields are checked.
        names = [check.field for check in self.field_checks]
        self._values: Callable[[Record], Any] = attrgetter(*names, "line", "line")

    def failed_fields(self, record: Record) -> list[FieldCheck] | None:
        if all(map(call, self._tests, self._values(record))):
            return None
        return [c for c in self.field_checks if not c.rule.passes(getattr(record, c.field))]


@cache
def record_plans(version: Version) -> dict[str, RecordPlan]:
    return {record_type: RecordPlan(record_type, version) for record_type in LAYOUTS[version]}


@cache
def transaction_checks(header: str, version: Version, given: type | None) -> list[Check]:
    """Milder edits come first, so that harsher ones see what is left."""
    checks = _in_force(TRANSACTION_CHECKS.get(header, []), version)
    return sorted((c for c in checks if c.given is given), key=lambda c: c.edit.severity is TR)
