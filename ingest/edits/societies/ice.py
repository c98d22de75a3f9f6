"""The edits of the ICE societies (CWR 2.2 §7.6), which also require agreement numbers."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import OWNING_TYPES, name_of
from ingest.edits.registry import Breach
from ingest.edits.societies.agreement_numbers import publishers_citations
from ingest.edits.societies.citations import (
    Citation,
    approved,
    must_belong,
    must_cover_the_claim,
    must_exist,
    must_not_have_ended,
)
from ingest.edits.societies.common import (
    SOCIETY_NUMBER,
    compared,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    controlled_territories,
)
from ingest.formats.cwr.records import (
    PublisherForWriter,
    Writer,
)
from ingest.formats.cwr.transaction import Chain, PublisherEntry, Transaction


def _role_needs_another(edit_id: str, role: str, needed: tuple[str, str], noun: str) -> None:
    @society_edit(
        edit_id,
        message=f"{{name}} has role {{value}}, so another writer must have {' or '.join(needed)}.",
        fix=f"Add the original {noun}, or correct the roles.",
    )
    def has_the_other_role(work: Transaction, _: Context) -> Iterator[Breach]:
        writers = work.all(Writer)
        first = next((writer for writer in writers if writer.designation == role), None)
        if first and not any(writer.designation in needed for writer in writers):
            yield Breach(first, "designation", name=name_of(first))


_role_needs_another("NWRT046", "AR", ("C", "CA"), "composer")
_role_needs_another("NWRT047", "SA", ("A", "CA"), "author")


def _links(work: Transaction) -> Iterator[tuple[Writer, PublisherForWriter, PublisherEntry, Chain]]:
    """Each controlled writer's PWRs, with the publisher cited and its chain."""
    for writer in work.writers:
        for link in writer.links if writer.controlled else ():
            cited = work.cited_by(link)
            for chain in work.chains:
                yield from ((writer.record, link, e, chain) for e in chain if e.record is cited)


@society_edit(
    "PWRF014",
    message="{field} is blank; {name} collects for this writer, so it must be entered.",
    fix="Enter the number that the society gave the writer's agreement.",
)
def link_gives_a_number(work: Transaction, _: Context) -> Iterator[Breach]:
    # A sub-publisher's number belongs on SPU.
    for _writer, link, publisher, _chain in _links(work):
        if not link.society_agreement_number and controlled_territories(publisher):
            yield Breach(link, SOCIETY_NUMBER, name=name_of(publisher.record))


def _writers_citations(work: Transaction) -> Iterator[Citation]:
    for writer, link, _, chain in _links(work):
        if link.society_agreement_number:
            yield Citation(link, chain, [writer])


must_belong("SPUF045", publishers_citations)
must_belong("PWRF015", _writers_citations)
must_not_have_ended("PWRF016", _writers_citations, belonging="PWRF015")
must_exist("PWRF017", _writers_citations)
must_cover_the_claim("PWRF018", _writers_citations, belonging="PWRF015")


@society_edit(
    "PWRF019",
    message="Agreement {value} is not with {name}; it must be the original publisher's.",
    fix="Cite the writer's agreement with that publisher.",
)
def agreement_is_the_original_publishers(work: Transaction, context: Context) -> Iterator[Breach]:
    for citation, filed in approved(_writers_citations(work), context, "PWRF019", "PWRF015"):
        first, *others = (entry.record for entry in citation.claimants)
        owners = [first, *(each for each in others if each.publisher_type in OWNING_TYPES)]
        if not any(map(filed.acquirer, owners)):
            yield compared(citation.record, filed, name=name_of(first))
