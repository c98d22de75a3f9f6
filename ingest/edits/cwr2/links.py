"""Edits on PWR, which ties a writer to a publisher."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import name_of
from ingest.edits.registry import Breach, Place, record_edit, transaction_edit
from ingest.edits.wording import quoted
from ingest.formats.cwr.records import Publisher, PublisherForWriter, Writer
from ingest.formats.cwr.transaction import Transaction
from works.domain.shares import RIGHTS, WHOLE, nearly


def _needed_after_a_controlled_writer(edit_id: str, field: str) -> None:
    @record_edit(
        edit_id,
        "PWR",
        message="{field} is blank; after an SWR it must be entered.",
        fix="Fill it in.",
    )
    def is_entered(link: PublisherForWriter, place: Place) -> Breach | None:
        if place.owner.record_type == "SWR" and not getattr(link, field):
            return Breach(link, field)
        return None


_needed_after_a_controlled_writer("PWRF008", "writer_party_number")
_needed_after_a_controlled_writer("PWRF009", "publisher_party_number")
_needed_after_a_controlled_writer("PWRF010", "publisher_name")


@record_edit(
    "PWRF011",
    "PWR",
    message="Writer party number is {value}; that of the writer above is {wanted}.",
    fix="Use that number, or move the record to its own writer.",
)
def link_is_about_its_writer(link: PublisherForWriter, place: Place) -> Breach | None:
    writer = place.owner
    if isinstance(writer, Writer) and link.writer_party_number not in ("", writer.party_number):
        return Breach(link, "writer_party_number", wanted=quoted(writer.party_number))
    return None


def _cites_a_chain(link: PublisherForWriter, work: Transaction) -> bool:
    for chain in work.chains:  # noqa: SIM110  Much faster than `any`.
        if chain[0].record.publisher_sequence == link.publisher_sequence:
            return True
    return False


@record_edit(
    "PWRF007",
    "PWR",
    message="Publisher sequence is {value}; it must be that of a chain, and the work has {chains}.",
    fix="Enter the sequence number of the writer's original publisher.",
)
def link_cites_a_chain(link: PublisherForWriter, place: Place) -> Breach | None:
    if link.publisher_sequence > 0 and _cites_a_chain(link, place.transaction):
        return None
    numbers = [
        chain[0].record.as_sent("publisher_sequence") for chain in place.transaction.chains[:99]
    ]
    return Breach(link, "publisher_sequence", chains=", ".join(numbers) or "none")


@record_edit(
    "PWRF012",
    "PWR",
    message="Publisher party number is {value}; no original publisher, acquirer or income "
    "participant in {where} has that number.",
    fix="Cite the writer's original publisher, not a sub-publisher or administrator.",
)
def link_cites_an_original_publisher(link: PublisherForWriter, place: Place) -> Breach | None:
    work, sequence = place.transaction, link.publisher_sequence
    if not link.publisher_party_number or work.cited_by(link):
        return None
    if sequence and not _cites_a_chain(link, work):
        return None  # PWRF007 has said so.
    where = f"chain {sequence}" if sequence else "the work"
    return Breach(link, "publisher_party_number", where=where)


@record_edit(
    "PWRF013",
    "PWR",
    message="Publisher name is {value}; that of the publisher cited is {wanted}.",
    fix="Spell it as on the publisher's own record.",
)
def link_names_the_publisher_cited(link: PublisherForWriter, place: Place) -> Breach | None:
    if not link.publisher_name and place.owner.record_type == "OWR":
        return None
    cited = place.transaction.cited_by(link)
    if not cited or cited.name == link.publisher_name:
        return None
    if not (link.publisher_party_number or link.publisher_sequence):
        return None  # It cites nobody.
    if not link.publisher_party_number and any(
        (each.publisher_sequence, each.name) == (link.publisher_sequence, link.publisher_name)
        for each in place.transaction.all(Publisher)
        if each.publisher_type == "AQ"
    ):
        return None  # With no number to go by, the name tells an acquirer from its original.
    defaults: dict[str, str | int] = {"publisher_name": cited.name}
    return Breach(link, "publisher_name", defaults=defaults, wanted=quoted(cited.name))


@transaction_edit(
    "SWRR002",
    of_the_split=True,
    message="{name} has no PWR; in a published work each writer that you control must have one.",
    fix="Add a PWR that names this writer's original publisher.",
)
def published_writer_has_a_publisher(work: Transaction) -> Iterator[Breach]:
    unlinked = [writer.record for writer in work.writers if writer.controlled and not writer.links]
    if unlinked and _is_published(work):
        for writer in unlinked:
            yield Breach(writer, name=name_of(writer))


def _is_published(work: Transaction) -> bool:
    """Unless the writers own all of every right that is owned at all."""
    for right in RIGHTS:
        writers = sum(writer.record.shares[right] for writer in work.writers)
        publishers = sum(publisher.record.shares[right] for publisher in work.publishers)
        if (writers or publishers) and not nearly(writers, WHOLE):
            return True
    return False
