"""The registry's checks, sorted once so that a transaction meets only those that concern it."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TypeVar

import ingest.edits.cwr2  # noqa: F401  Importing it fills the registry.
from ingest.edits.findings import TR
from ingest.edits.registry import (
    FIELD_CHECKS,
    RECORD_CHECKS,
    TRANSACTION_CHECKS,
    Check,
    Contents,
    FieldCheck,
)
from ingest.formats.cwr.layout import Record, field_of
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import V30, Version
from works.domain.compiled import compiled

C = TypeVar("C", Check, FieldCheck)


def load_edits(version: str) -> None:
    """Those of 3.0 join the registry only when asked for, so that other files start sooner."""
    if version == V30:
        import_module("ingest.edits.cwr3")


@cache
def contents_of(version: Version) -> Callable[[Transaction, str], Contents]:
    """What tells the records that a transaction of some kind may hold from the strays."""
    module = import_module(f"ingest.edits.{'cwr3' if version is V30 else 'cwr2'}.contents")
    records_to_check: Callable[[Transaction, str], Contents] = module.records_to_check
    return records_to_check


def in_force(table: dict[str, list[C]], record_type: str, version: Version) -> list[C]:
    load_edits(version)
    return [check for check in table.get(record_type, ()) if version in check.edit.versions]


class RecordPlan:
    """The edits on one type of record in one version."""

    __slots__ = ("checks", "field_checks", "fields_pass")

    def __init__(self, record_type: str, version: Version) -> None:
        self.checks = in_force(RECORD_CHECKS, record_type, version)
        self.field_checks = in_force(FIELD_CHECKS, record_type, version)
        tests, names = [], {}
        for n, (_, name, rule) in enumerate(self.field_checks):
            test, names[f"passes_{n}"] = f"passes_{n}(record.{name})", rule.passes
            may_be_empty = rule.passes(
                field_of(record_type, name, version).read("")
            )  # As most are.
            tests.append(f"(not record.{name} or {test})" if may_be_empty else test)
        self.fields_pass: Callable[[Record], object] = compiled(
            "fields_pass(record)", [f"return {' and '.join(tests) or True}"], names
        )

    def failed_fields(self, record: Record) -> list[FieldCheck]:
        return [c for c in self.field_checks if not c.rule.passes(getattr(record, c.field))]


class _Plans(dict[str, RecordPlan]):
    """Each is made when a file first has that record."""

    def __init__(self, version: Version) -> None:
        self.version = version

    def __missing__(self, record_type: str) -> RecordPlan:
        return self.setdefault(record_type, RecordPlan(record_type, self.version))


@cache
def record_plans(version: Version) -> dict[str, RecordPlan]:
    return _Plans(version)


@cache
def transaction_checks(header: str, version: Version, given: type | None) -> list[Check]:
    """Milder edits come first, so that harsher ones see what is left."""
    checks = in_force(TRANSACTION_CHECKS, header, version)
    return sorted((c for c in checks if c.given is given), key=lambda c: c.edit.severity is TR)
