"""SESAC's edit (CWR 2.2 §7.9)."""

from collections.abc import Iterator

from ingest.edits.registry import Breach
from ingest.edits.societies.common import (
    SESAC,
    parties_of,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.formats.cwr.records import (
    Recording,
)
from ingest.formats.cwr.transaction import Transaction


@society_edit(
    "RECF013",
    message="{field} is blank; in a work with a SESAC party each recording must give it.",
    fix="Enter both the recording's format and its technique.",
)
def recording_gives_format_and_technique(work: Transaction, _: Context) -> Iterator[Breach]:
    # The carrier flags that the edit also asks for are no longer in the layout.
    recordings = work.all(Recording)
    if recordings and any(party.pr_society == SESAC for party in parties_of(work)):
        for recording in recordings:
            if not recording.recording_format:
                yield Breach(recording, "recording_format")
            elif not recording.recording_technique:
                yield Breach(recording, "recording_technique")
