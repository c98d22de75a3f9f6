"""The Harry Fox Agency's edit (CWR 2.2 §7.5)."""

from collections.abc import Iterator

from ingest.edits.registry import Breach
from ingest.edits.societies.register import Context, society_edit
from ingest.formats.cwr.transaction import Transaction


@society_edit(
    "NWRT032",
    message="The work has no writer that you control; it must have at least one SWR.",
    fix="Send your writer as an SWR.",
)
def work_has_a_controlled_writer(work: Transaction, _: Context) -> Iterator[Breach]:
    if not any(writer.controlled for writer in work.writers):
        yield Breach(work.header)
