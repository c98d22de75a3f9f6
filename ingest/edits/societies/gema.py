"""GEMA's edits (CWR 2.2 §7.4, §5.31)."""

from collections.abc import Iterator

from ingest.edits.registry import Breach
from ingest.edits.societies.common import (
    controlled_publishers,
    needs_a_member_publisher,
    needs_its_iswcs_registered,
    needs_sub_publishers_agreement_type,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.formats.cwr.records import (
    AdditionalInformation,
    Writer,
)
from ingest.formats.cwr.transaction import Transaction

GEMA = "035"

needs_a_member_publisher("NWRT030", GEMA)
needs_its_iswcs_registered("NWRF028")
needs_sub_publishers_agreement_type("SPUF034")


@society_edit(
    "NWRT031",
    message="Every writer is DP (public domain), so the society has no share in the work.",
    fix="Add the arranger of this version, or leave the work out.",
)
def some_writer_is_not_dp(work: Transaction, _: Context) -> Iterator[Breach]:
    if {writer.last_name for writer in work.all(Writer)} == {"DP"}:
        yield Breach(work.header)


@society_edit(
    "SPUF033",
    message="{field} is {value}; with agreement type PS it must be that of an AGR in this file.",
    fix="Send the agreement in the same file, and cite its number here.",
)
def specific_agreement_is_in_the_file(work: Transaction, context: Context) -> Iterator[Breach]:
    in_file = context.reference.agreements_in_file
    for publisher in (entry.record for entry in controlled_publishers(work)):
        number = publisher.submitter_agreement_number
        if publisher.agreement_type == "PS" and not (number and number in in_file):
            yield Breach(publisher, "submitter_agreement_number")


@society_edit(
    "ARIF004",
    message="Exceptional clause is {value}, but no ARI states the agreed split.",
    fix="Add an ARI with society 035, right PER, subject GW and the split as its note.",
)
def exceptional_clause_states_its_split(work: Transaction, _: Context) -> Iterator[Breach]:
    if work.work.exceptional_clause == "Y" and not any(
        each.note
        and (each.society_code, each.type_of_right, each.subject_code) == (GEMA, "PER", "GW")
        for each in work.all(AdditionalInformation)
    ):
        yield Breach(work.header, "exceptional_clause")
