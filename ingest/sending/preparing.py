"""Makes and checks one recipient's transactions, a batch of works at a time."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from django.db.models import QuerySet

from ingest.convert.fitting import fit
from ingest.convert.notes import Kind, Note
from ingest.formats.cwr.from_domain import work_records
from ingest.formats.cwr.records import Record
from ingest.formats.cwr.versions import V30, Version
from ingest.sending import addressing
from ingest.sending.agreements import Enclosures, files_its_first
from ingest.sending.drafts import Draft, add_items
from ingest.sending.entries import Entry
from ingest.sending.examining import Examiner, HostedExaminer
from ingest.sending.history import Had, had_by_hosted, had_by_outside
from ingest.sending.models import Export, ExportPart
from ingest.sending.parts import store_part
from works.catalogue.models import CatalogueWork
from works.catalogue.refreshing import behind_their_parties
from works.domain.collection import claims_anything
from works.domain.work import Work
from works.tenants.models import Account

_NO_AGR = "Agreements (AGR): if the society lacks these, file them with it in another way"


class Preparation:
    """`prepare` writes nothing to the database, so that `save` holds its lock only briefly."""

    def __init__(
        self, export: Export, account: Account | None, on: date, chosen: QuerySet[CatalogueWork]
    ) -> None:
        self.export, self._account = export, account
        self._code, self._version = export.recipient.code, Version(export.version)
        self._reason = export.dispatch.retraction_reason
        self._examiner = (
            HostedExaminer(
                account, self._version, on, has_agr=files_its_first(export, account, chosen)
            )
            if account
            else Examiner(self._code, self._version)
        )

    def prepare(self, works: Sequence[tuple[Entry, Work]]) -> None:
        """Each work is spelt for CWR already."""
        had = self._had([row for row, _ in works])
        self._behind = behind_their_parties(self.export.publisher_id, [row.pk for row, _ in works])
        cited = [set() if self._reason else addressing.agreements_cited_by(w) for _, w in works]
        self._enclosures = enclosures = Enclosures(
            self.export, self._account, self._examiner, set[str]().union(*cited)
        )
        agreements, numbers = enclosures.enclose(), enclosures.numbers_to_cite
        self._drafts = drafts = [
            self._draft(
                row,
                work
                if its.isdisjoint(numbers)
                else addressing.with_agreement_numbers(work, numbers),
                had.get(row.pk),
            )
            for (row, work), its in zip(works, cited, strict=True)
        ]
        awaited = {w.submitter_work_number: w.titles for row, w in works if row.pk in had}
        written = [each for each in drafts if each.passes]
        verdicts = self._examiner.verdicts([each.lines for each in written], agreements, awaited)
        for draft, verdict in zip(written, verdicts, strict=True):
            draft.take(verdict)
        for draft, its in zip(drafts, cited, strict=True):
            if draft.passes and agreements:
                enclosures.count(draft, its)
            elif draft.record_type == "WRK" and (lacking := enclosures.unknown_there(its)):
                draft.notes = [*draft.notes, Note(Kind.LOST, _NO_AGR, ", ".join(lacking))]
        self._parts = [
            store_part(self.export, kind, lines)
            for kind in Export.GROUP_ORDER
            if (lines := [d.lines for d in drafts if d.passes and d.record_type == kind])
        ]

    def save(self) -> None:
        export, drafts = self.export, [*self._enclosures.drafts, *self._drafts]
        add_items(export, drafts)
        self._enclosures.save_counts()
        ExportPart.objects.bulk_create(self._parts)
        record_types = {text[:3] for each in drafts for text in each.lines}
        missed = self._examiner.not_checked(record_types)
        export.not_checked = list(dict.fromkeys([*export.not_checked, *missed]))
        tallies = ["counts", "outcomes", "edit_counts", "notes", "not_checked", "character_set"]
        export.save(update_fields=tallies)
        self._drafts = []  # Or two batches are in memory while the next is made.

    def _had(self, rows: Sequence[Entry]) -> dict[int, Had]:
        if self._account:
            return had_by_hosted(self._account, rows)
        return had_by_outside(self._code, rows)

    def _record_type(self, had: Had | None) -> str:
        if self.export.recipient.is_licensee:
            return "LIC"
        if self._version is V30:
            return "DRW" if self._reason else "WRK"
        return "REV" if had or self._reason else "NWR"

    def _draft(self, row: Entry, work: Work, had: Had | None) -> Draft:
        draft = Draft(
            work_id=row.pk,
            work=work,
            number=row.number,
            title=row.title,
            digest=row.digest,
            record_type=self._record_type(had),
        )
        if self._reason:
            _vet_withdrawal(draft, had)
            if self._version is V30:
                work = replace(work, retraction_reason=self._reason)
        else:
            _vet_registration(draft, row, work, self._behind.get(row.pk, ""))
        if had and had.society_number:
            work = addressing.with_work_number(work, self._code, had.society_number, self._version)
        if draft.passes:
            draft.write(partial(self._records, work, draft), self.export)
        return draft

    def _records(self, work: Work, draft: Draft) -> Iterable[Record]:
        work, notes = fit(work, self._version, draft.record_type, recipient=self._code)
        draft.notes = [] if self._reason else notes  # A withdrawal is not meant to hold much.
        if self._reason and self._version is not V30:
            work = addressing.with_nothing_claimed(work)
        return work_records(work, self._version, draft.record_type)


def _vet_withdrawal(draft: Draft, had: Had | None) -> None:
    if not had:
        draft.leave_out("This society does not have the work from you.", "Nothing needs doing.")


def _vet_registration(draft: Draft, row: Entry, work: Work, edited: str) -> None:
    if draft.record_type != "LIC" and not claims_anything(work):
        draft.warn(
            "You collect nothing on this work, so sending it withdraws any claim that you have.",
            "If you did not mean that, mark the writers who are yours.",
        )
    if row.is_removed:
        draft.leave_out("The work has been removed from the catalogue.", "Restore it first.")
    elif edited:
        draft.leave_out(
            f"{edited}, and the change is still being taken to the works.",
            "Check again in a moment.",
        )
    elif row.outdated_by and row.chains_are_derived:
        draft.leave_out(
            f"{row.outdated_by}, and the work's chains of title are still being worked out.",
            "Check again in a moment.",
        )
    elif row.outdated_by:
        draft.warn(
            f"{row.outdated_by} after the work's chains of title were set by hand.",
            "Open the work, and see that they are still right.",
        )
