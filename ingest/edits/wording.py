"""Puts a failed edit into words, at its place in the line."""

from ingest.edits.findings import Finding
from ingest.edits.registry import Breach, Check, FieldCheck
from ingest.edits.rules import Rule
from ingest.formats.cwr.fields import field_label
from ingest.formats.cwr.layout import Record

_PADDED_BY_BYTES = (
    " The record seems to be padded by bytes, which slides later fields to the left; positions"
    " count characters."
)


def quoted(value: str) -> str:
    return f'"{value}"' if value else "blank"


def problem_with(record: Record, name: str, rule: Rule) -> str:
    label, value = field_label(name), record.as_sent(name)
    declared = record.columns[name]
    if rule.forbidden and (found := rule.forbidden.search(value)):
        column = record.text.index(value, declared.start - 1) + found.start() + 1
        character = found[0] if found[0].isprintable() else f"U+{ord(found[0]):04X}"
        return (
            f'{label} "{value}" has "{character}" at column {column}; it may hold {rule.allowed}.'
        )
    shown = rule.shown(getattr(record, name)) if rule.shown else ""
    return f"{label} is {shown or quoted(value)}; it must be {rule.allowed}."


def field_finding(record: Record, check: FieldCheck, encoding: str) -> Finding:
    declared = record.columns[check.field]
    problem = problem_with(record, check.field, check.rule)
    if not record.text[: declared.start].isascii():
        by_bytes = record.text.encode(encoding, "replace")[declared.span].decode("ascii", "replace")
        if by_bytes.strip() and check.rule.passes(declared.read(by_bytes)):
            problem += _PADDED_BY_BYTES
    return Finding(
        edit=check.edit.id,
        severity=check.edit.severity,
        version=check.edit.version,
        line=record.line,
        text=record.text,
        field=check.field,
        start=declared.start,
        size=declared.size,
        problem=problem,
        fix=check.rule.fix,
    )


def breach_finding(breach: Breach, check: Check) -> Finding:
    record = breach.at
    values = {"record": record.record_type, **breach.values}
    start = size = 0
    if breach.field:
        _, start, size, *_ = record.columns[breach.field]
        values |= {
            "value": quoted(record.as_sent(breach.field)),
            "field": field_label(breach.field),
        }
    return Finding(
        edit=check.edit.id,
        severity=check.edit.severity,
        version=check.edit.version,
        line=record.line,
        text=record.text,
        field=breach.field,
        start=start,
        size=size,
        problem=check.message.format_map(values),
        fix=check.fix.format_map(values),
    )
