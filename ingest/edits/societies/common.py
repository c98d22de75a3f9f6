"""What several societies' edits have in common."""

from collections.abc import Iterator

from ingest.edits.reference import FiledAgreement
from ingest.edits.registry import Breach
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import Affiliated, Entry, Terms, affiliations_of, terms_of
from ingest.formats.cwr.records import Publisher, Record, Writer
from ingest.formats.cwr.transaction import PublisherEntry, Transaction
from works.domain.identifiers import is_iswc
from works.domain.societies import society_name

ASCAP, BMI, SESAC = "010", "021", "071"
SOCIETY_NUMBER = "society_agreement_number"


def controlled_publishers(work: Transaction) -> list[PublisherEntry]:
    return [entry for entry in work.publishers if entry.controlled]


def parties_of(work: Transaction) -> list[Publisher | Writer]:
    return [*work.all(Publisher), *work.all(Writer)]


def affiliations_in(work: Transaction) -> list[Affiliated]:
    entries: list[Entry] = [*work.publishers, *work.writers]
    return [each for entry in entries for each in affiliations_of(entry)]


def publishers_terms(work: Transaction) -> list[tuple[Terms, PublisherEntry]]:
    return [each for entry in controlled_publishers(work) for each in terms_of(entry)]


def is_member(publisher: Affiliated, society: str) -> bool:
    return society in (publisher.pr_society, publisher.mr_society)


def compared(record: Record, filed: FiledAgreement, **values: object) -> Breach:
    """A fault at the number by which the record cites that agreement."""
    return Breach(record, SOCIETY_NUMBER, defaults=None, agreement_id=filed.id, **values)


def needs_a_member_publisher(edit_id: str, society: str) -> None:
    name = society_name(society)

    @society_edit(
        edit_id,
        message=f"No publisher that you control has {name} ({society}) as its PR or MR society; "
        "one must.",
        fix=f"Correct the affiliation, or leave the work out of files for {name}.",
    )
    def has_a_member_publisher(work: Transaction, _: Context) -> Iterator[Breach]:
        stated = [each for entry in controlled_publishers(work) for each in affiliations_of(entry)]
        if not any(is_member(each, society) for each in stated if each.record_type != "OPT"):
            yield Breach(work.header)


def needs_its_iswcs_registered(edit_id: str) -> None:
    @society_edit(
        edit_id,
        message="ISWC {value} is from the society's own block, but the society has not issued it.",
        fix="Check it against its source, or leave it blank.",
    )
    def own_iswc_is_registered(work: Transaction, context: Context) -> Iterator[Breach]:
        iswc, facts = work.work.iswc, context.reference.iswcs
        is_own = facts and is_iswc(iswc) and int(iswc[1:10]) in facts.block
        if facts and is_own and iswc not in facts.registered:
            yield Breach(work.header, "iswc")


def needs_sub_publishers_agreement_type(edit_id: str) -> None:
    @society_edit(
        edit_id,
        message="Agreement type is blank; the sub-publisher {name} must give one.",
        fix="Enter PG for a whole catalogue, or PS for listed works.",
    )
    def sub_publisher_has_an_agreement_type(work: Transaction, _: Context) -> Iterator[Breach]:
        for terms, entry in publishers_terms(work):
            if entry.record.publisher_type == "SE" and not terms.agreement_type:
                yield Breach(terms, "agreement_type", name=entry.record.name)
