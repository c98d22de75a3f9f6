"""Builds CWR for tests. Each builder starts from something valid and is told only what matters.

    a_file(a_work("W1").set("SPU", pr_share=5001), a_work("W2").add("ALT", title="OTHER"))

Fields have the names of `ingest.formats.cwr.records`. A number is filled with zeros; text goes in
as it is, so `pr_share="HALF"` writes a share that is no number. Every name here is invented.
With `version=V30` a draft of a work is written as a WRK; `cwr3` has that version's other drafts.
"""

from tests.builders.checking import checked, edits_broken_by, findings_of, inspected
from tests.builders.files import SENDER, SENDER_IPI, Transmission, a_file, a_transmission, zipped
from tests.builders.records import ipi_of, line_of, party_number_of
from tests.builders.transactions import Draft, a_work, an_ack, an_agreement

__all__ = [
    "SENDER",
    "SENDER_IPI",
    "Draft",
    "Transmission",
    "a_file",
    "a_transmission",
    "a_work",
    "an_ack",
    "an_agreement",
    "checked",
    "edits_broken_by",
    "findings_of",
    "inspected",
    "ipi_of",
    "line_of",
    "party_number_of",
    "zipped",
]
