"""The edits on an agreement that a record cites by the society's number, for SPU and PWR alike."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ingest.edits.reference import FiledAgreement
from ingest.edits.registry import Breach
from ingest.edits.societies.common import SOCIETY_NUMBER, compared
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import Terms, countries_claimed
from ingest.formats.cwr.records import Publisher, PublisherForWriter, Writer
from ingest.formats.cwr.transaction import Chain, Transaction
from works.domain.territories import describe


class Citation(NamedTuple):
    record: Terms | PublisherForWriter
    claimants: Chain  # Who collects under the agreement.
    assignors: list[Publisher | Writer]  # Who may have assigned it.


Citations = Callable[[Transaction], Iterable[Citation]]


def _agreements(citation: Citation, context: Context) -> list[FiledAgreement]:
    number, facts = citation.record.society_agreement_number, context.agreements
    if "SPUF039" in context.in_force:  # SACEM's edit, which allows two numbers in the field.
        return facts.linked(number)
    return [filed] if (filed := facts.numbered(number)) else []


def approved(
    citations: Iterable[Citation], context: Context, edit_id: str = "", belonging: str = ""
) -> Iterator[tuple[Citation, FiledAgreement]]:
    """With the agreement cited. Another submitter's is left to the edit on `belonging`."""
    for citation in citations:
        found = _agreements(citation, context)
        if found and all(filed.is_approved for filed in found):
            filed = found[-1]
            if filed.is_own or not (edit_id and context.speaks_for(belonging, edit_id)):
                yield citation, filed


def absence(record: Terms | PublisherForWriter, found: list[FiledAgreement]) -> Breach | None:
    """Why the number finds no approved agreement, as `why` and `cure`."""
    waiting = [filed for filed in found if not filed.is_approved]
    if found and not waiting:
        return None
    if waiting and waiting[0].is_own:
        why, cure = "that agreement is not yet approved", "Ask the society to approve it."
    else:
        why = "the society has no approved agreement of that number"
        cure = "Correct the number, or file the agreement first."
    agreement_id = waiting[0].id if waiting else 0
    return Breach(record, SOCIETY_NUMBER, agreement_id=agreement_id, why=why, cure=cure)


def must_exist(edit_id: str, citations: Citations) -> None:
    @society_edit(edit_id, message="{field} is {value}, but {why}.", fix="{cure}")
    def agreement_exists(work: Transaction, context: Context) -> Iterator[Breach]:
        for citation in citations(work):
            if breach := absence(citation.record, _agreements(citation, context)):
                yield breach


def must_belong(edit_id: str, citations: Citations) -> None:
    @society_edit(
        edit_id,
        message="Agreement {value} {why}; submitter, assignor and number must belong together.",
        fix="Cite your agreement with the party that passes these rights on.",
    )
    def agreement_belongs(work: Transaction, context: Context) -> Iterator[Breach]:
        for citation, filed in approved(citations(work), context):
            if not filed.is_own:
                yield compared(citation.record, filed, why="is not one of yours")
            elif not any(map(filed.is_from, citation.assignors)):
                assignor = filed.terms.assignor
                why = f"has {assignor.identity if assignor else 'nobody'} as its assignor"
                yield compared(citation.record, filed, why=why)


def must_not_have_ended(edit_id: str, citations: Citations, *, belonging: str) -> None:
    @society_edit(
        edit_id,
        message="Collection under agreement {value} ended {when}before this file's date, "
        "{on.day} {on:%B %Y}.",
        fix="Cite the agreement that is now in force, or revise this one if it was extended.",
    )
    def agreement_has_not_ended(work: Transaction, context: Context) -> Iterator[Breach]:
        on = context.agreements.on
        for citation, filed in approved(citations(work), context, edit_id, belonging):
            if (until := filed.terms.collects_until) and until < on:
                when = f"on {until.day} {until:%B %Y}, " if filed.is_own else ""
                yield compared(citation.record, filed, when=when, on=on)


def must_cover_the_claim(edit_id: str, citations: Citations, *, belonging: str) -> None:
    @society_edit(
        edit_id,
        message="The work claims {where}, which agreement {value} does not cover.",
        fix="Exclude those countries, or revise the agreement's territories.",
    )
    def agreement_covers_the_claim(work: Transaction, context: Context) -> Iterator[Breach]:
        for citation, filed in approved(citations(work), context, edit_id, belonging):
            if outside := countries_claimed(citation.claimants) & ~filed.terms.countries:
                where = describe(outside, 5) if filed.is_own else "some territory"
                yield compared(citation.record, filed, where=where)
