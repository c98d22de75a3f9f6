"""BMI's edit (CWR 2.2 §7.3)."""

from collections.abc import Iterator

from ingest.edits.registry import Breach
from ingest.edits.societies.common import (
    BMI,
    affiliations_in,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.formats.cwr.transaction import Transaction


@society_edit(
    "NWRF021",
    message="Duration is {value}; a jazz (JAZ) work with a BMI party must have one above zero.",
    fix="Enter it as HHMMSS: 000345 is 3 min 45 s.",
)
def jazz_has_a_duration(work: Transaction, _: Context) -> Iterator[Breach]:
    lacks_one = work.work.distribution_category == "JAZ" and not work.work.duration
    if lacks_one and any(party.pr_society == BMI for party in affiliations_in(work)):
        yield Breach(work.header, "duration")
