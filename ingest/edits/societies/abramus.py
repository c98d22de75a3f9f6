"""The edit of ABRAMUS and UBC (CWR 2.2 §7.1)."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import name_of
from ingest.edits.registry import Breach
from ingest.edits.societies.common import (
    SOCIETY_NUMBER,
    publishers_terms,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    BRAZIL,
    Terms,
    is_sub_publisher_in,
)
from ingest.formats.cwr.fields import as_date
from ingest.formats.cwr.transaction import PublisherEntry, Transaction


def is_start_date_for_brazil(terms: Terms, entry: PublisherEntry) -> bool:
    """Whether its society agreement number is the date that these societies ask for."""
    is_at_the_left = terms.text[terms.columns[SOCIETY_NUMBER].span][:1] != " "
    is_a_date = is_at_the_left and as_date(terms.society_agreement_number)
    return bool(is_a_date) and is_sub_publisher_in(entry, BRAZIL)


@society_edit(
    "NWRT040",
    message="{field} is {value}; for {name}, a sub-publisher in Brazil, it must be the date on "
    "which its agreement starts.",
    fix="Enter that date as YYYYMMDD at the left of the field, and leave the rest blank.",
)
def sub_publisher_in_brazil_gives_its_start_date(work: Transaction, _: Context) -> Iterator[Breach]:
    for terms, entry in publishers_terms(work):
        if is_sub_publisher_in(entry, BRAZIL) and not is_start_date_for_brazil(terms, entry):
            yield Breach(terms, SOCIETY_NUMBER, name=name_of(entry.record))
