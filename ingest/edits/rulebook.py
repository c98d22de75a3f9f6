"""The registry's checks, sorted once so that a transaction meets only those that concern it."""

from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any, TypeVar

import ingest.edits.cwr2  # noqa: F401  Importing it fills the registry.
from ingest.edits.findings import TR
from ingest.edits.registry import (
    FIELD_CHECKS,
    RECORD_CHECKS,
    TRANSACTION_CHECKS,
    Check,
    Contents,
    FieldCheck,
    Place,
)
from ingest.edits.rules import blank_or
from ingest.formats.cwr.layout import Record, field_of
from ingest.formats.cwr.transaction import OWNERS, Transaction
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


def _inlined(
    passes: Callable[[Any], object], name: str, value: str, empty: object
) -> tuple[str, object]:
    """The quickest expression for a rule's test, and what `name` stands for in it."""
    allowed = getattr(passes, "__self__", None)
    if isinstance(allowed, range) and allowed.step == 1 and passes == allowed.__contains__:
        return f"{allowed.start} <= {value} < {allowed.stop}", None
    if isinstance(allowed, set | frozenset) and passes == allowed.__contains__:
        return f"{value} in {name}", allowed
    if not passes(empty):
        return f"{name}({value})", passes
    if isinstance(passes, partial) and passes.func is blank_or:
        (passes,) = passes.args
    return f"(not {value} or {name}({value}))", passes


class RecordPlan:
    """The edits on one type of record in one version.

    `passes` runs them all in one expression, and does not say which one fails.
    """

    __slots__ = ("checks", "field_checks", "owners", "passes")

    def __init__(self, record_type: str, version: Version) -> None:
        self.checks = in_force(RECORD_CHECKS, record_type, version)
        self.field_checks = in_force(FIELD_CHECKS, record_type, version)
        self.owners = OWNERS.get(record_type)
        tests, names = [], dict[str, object]()
        for n, (_, name, rule) in enumerate(self.field_checks):
            empty = field_of(record_type, name, version).read("")
            test, names[f"rule_{n}"] = _inlined(rule.passes, f"rule_{n}", f"record.{name}", empty)
            tests.append(test)
        for n, check in enumerate(self.checks):
            names[f"check_{n}"] = check.run
            tests.append(f"not check_{n}(record, place)")
        self.passes: Callable[[Record, Place], object] = compiled(
            "passes(record, place)", [f"return {' and '.join(tests) or True}"], names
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
