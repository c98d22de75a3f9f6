"""The edits of societies that require agreement numbers, as ICE's do (CWR 2.2 §5.4, §7.6)."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import name_of
from ingest.edits.registry import Breach
from ingest.edits.societies.citations import (
    Citation,
    must_cover_the_claim,
    must_exist,
    must_not_have_ended,
)
from ingest.edits.societies.common import (
    SOCIETY_NUMBER,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    controlled_territories,
    terms_of,
)
from ingest.formats.cwr.records import (
    Publisher,
    Writer,
)
from ingest.formats.cwr.transaction import Transaction


@society_edit(
    "SPUF041",
    message="{field} is blank; {name} collects for another publisher, so it must give one.",
    fix="Enter the number that the society gave the agreement.",
)
def appointed_publisher_gives_a_number(work: Transaction, _: Context) -> Iterator[Breach]:
    # An original publisher's number belongs on PWR.
    for entry in work.publishers:
        publisher = entry.record
        is_due = publisher.publisher_type in ("SE", "AM", "ES") and controlled_territories(entry)
        if is_due and not publisher.society_agreement_number:
            yield Breach(publisher, SOCIETY_NUMBER, name=name_of(publisher))


def publishers_citations(work: Transaction) -> Iterator[Citation]:
    for chain in work.chains:
        for place, entry in enumerate(chain):
            for terms, part in terms_of(entry) if entry.controlled else ():
                if not terms.society_agreement_number:
                    continue
                above: list[Publisher | Writer] = [each.record for each in chain[:place]]
                # The head of a chain may cite its writer's agreement, or the one that it grants.
                yield Citation(terms, [part], above or [entry.record, *work.all(Writer)])


must_not_have_ended("SPUF042", publishers_citations, belonging="SPUF045")
must_exist("SPUF043", publishers_citations)
must_cover_the_claim("SPUF044", publishers_citations, belonging="SPUF045")
