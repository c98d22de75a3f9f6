"""SIAE's edit (CWR 2.2 §7.11)."""

from collections.abc import Iterator

from ingest.edits.registry import Breach
from ingest.edits.societies.register import Context, society_edit
from ingest.formats.cwr.records import (
    Writer,
)
from ingest.formats.cwr.transaction import Transaction


@society_edit(
    "NWRT042",
    message="No writer is a composer; one must have role C or CA.",
    fix="Add the composer, or correct the roles.",
)
def work_has_a_composer(work: Transaction, _: Context) -> Iterator[Breach]:
    if not any(writer.designation in ("C", "CA") for writer in work.all(Writer)):
        yield Breach(work.header)
