"""Keeps a dropped field or record from setting off an edit that runs after the file's own."""

from collections.abc import Callable, Iterable

from ingest.edits.catalogue import Edit
from ingest.edits.inspection import Inspection
from ingest.edits.registry import Breach
from ingest.formats.cwr.transaction import Transaction, read_records


def breaches_in(
    inspection: Inspection, edit: Edit, run: Callable[..., Iterable[Breach]], facts: object
) -> list[Breach]:
    """The faults of what is left of the transaction that it also had as sent."""
    breaches = list(run(inspection.transaction, facts))
    if not breaches or not (inspection.verdict.defaults or inspection.verdict.dropped):
        return breaches
    as_sent = Transaction(read_records(inspection.raw), inspection.raw.version)
    lines = {breach.at.line for breach in run(as_sent, facts)}
    if edit.level == "T":  # It may be noticed at another record once one is dropped.
        return breaches if lines else []
    return [breach for breach in breaches if breach.at.line in lines]
