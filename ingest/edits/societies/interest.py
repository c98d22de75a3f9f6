"""An edit of our own, which any society may switch on: the work is none of its business."""

from collections.abc import Iterator

from ingest.edits.registry import Breach
from ingest.edits.societies.common import (
    affiliations_in,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    countries_claimed,
)
from ingest.formats.cwr.transaction import Transaction
from works.domain.societies import society_name
from works.domain.territories import describe

NO_INTEREST = "NWRT500"


@society_edit(
    NO_INTEREST,
    message="No writer or publisher belongs to {society}, and you collect nothing in {where}.",
    fix="Correct the affiliations or territories, or leave the work out of files for {society}.",
)
def society_has_an_interest(work: Transaction, context: Context) -> Iterator[Breach]:
    code, countries = context.recipient, context.reference.countries
    if any(code in (p.pr_society, p.mr_society, p.sr_society) for p in affiliations_in(work)):
        return
    if not countries_claimed([*work.publishers, *work.writers]) & countries:
        where = describe(countries, 5) if countries else "its territory"
        yield Breach(work.header, society=society_name(code), where=where)
