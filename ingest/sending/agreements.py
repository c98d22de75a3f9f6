"""Which agreements go with some works, and what the recipient calls them."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from django.db.models import QuerySet

from ingest.formats.cwr.from_domain import agreement_records
from ingest.formats.cwr.versions import V30
from ingest.review.reference import has_agreements
from ingest.sending.drafts import Draft
from ingest.sending.examining import Examiner
from ingest.sending.history import due_to
from ingest.sending.models import Export, ExportItem
from works.agreements.models import Agreement as FiledAgreement
from works.agreements.models import Approval
from works.agreements.store import load_terms
from works.catalogue.models import CatalogueAgreement, CatalogueWork
from works.db.bulk import batches, update_rows
from works.domain.agreement import Agreement
from works.domain.plain import from_plain, to_plain
from works.domain.spelling import agreement_spelt_for_cwr
from works.domain.statuses import Status
from works.domain.territories import country_with_letters
from works.tenants.models import Account

MOST_CITATIONS = 99_999  # All that AGR's number of works can say.
_IN_THE_SAME_FILE = "SPUF033"  # GEMA's edit on specific sub-publishing agreements.
_START_DATE_AS_NUMBER = "NWRT040"  # That of ABRAMUS and UBC.
_TAKEN = (Status.REGISTERED, Status.REGISTERED_WITH_CHANGES)


def _digest_of(terms: Agreement) -> str:
    """Of what was agreed, leaving out what differs from file to file."""
    agreed = replace(terms, number_of_works=1, society_agreement_number="")
    return hashlib.blake2b(
        repr(list(agreement_records(agreed))).encode(), digest_size=12
    ).hexdigest()


def files_its_first(export: Export, account: Account, chosen: QuerySet[CatalogueWork]) -> bool:
    """Whether the file will give the account its first agreement, with any batch of these works.

    The standard edits on agreements start with that one, and so apply to the whole file.
    """
    own = CatalogueAgreement.objects.values("number")
    if not _takes_agr(export) or export.dispatch.retraction_reason or has_agreements(account):
        return False
    going = due_to(export.recipient, chosen) if export.dispatch.only_changed else chosen
    citing = (
        going.filter(**{f"version__{part}__submitter_agreement_number__in": own})
        for part in ("links", "publishers")
    )
    return "AGR" in export.counts or (own.exists() and any(each.exists() for each in citing))


def _takes_agr(export: Export) -> bool:
    return export.version != V30 and export.recipient.takes_agreements


def revised_since_checked(export: Export) -> str:
    """The number of an agreement in the file that now has other terms, or has been removed."""
    going = export.items.filter(work=None, sequence__isnull=False)
    own = CatalogueAgreement.objects.filter(publisher=export.publisher_id)
    if removed := going.exclude(number__in=own.values("number")).first():
        return removed.number
    touched = own.filter(updated_at__gte=export.dispatch.created_at)
    for batch in batches(touched.filter(number__in=going.values("number")).iterator()):
        digests = {row.number: _digest_of(agreement_spelt_for_cwr(row.terms)) for row in batch}
        for number, digest in going.filter(number__in=digests).values_list("number", "digest"):
            if digest != digests[number]:
                return number
    return ""


class Enclosures:
    """The agreements that one batch of works cites, for one recipient."""

    def __init__(
        self,
        export: Export,
        account: Account | None,
        examiner: Examiner,
        cited: Collection[str],
    ) -> None:
        """`cited` may hold numbers that are on file at the society and not in the catalogue."""
        self._export, self._account, self._examiner = export, account, examiner
        self._terms: dict[str, Agreement] = {}
        self._filed: dict[str, FiledAgreement] = {}
        self._enclosed: dict[str, Draft | ExportItem] = {}
        self.society_numbers: dict[str, str] = {}
        self.drafts: list[Draft] = []
        for batch in batches(cited):
            for row in CatalogueAgreement.objects.filter(number__in=batch):
                self._terms[row.number] = agreement_spelt_for_cwr(row.terms)
                if given := row.society_numbers.get(export.recipient.code):
                    self.society_numbers[row.number] = given
            if account:
                filed = FiledAgreement.objects.filter(account=account, submitter_number__in=batch)
                self._filed |= {each.submitter_number: each for each in filed}
        self.society_numbers |= {
            n: a.given_number for n, a in self._filed.items() if a.given_number
        }

    @property
    def numbers_to_cite(self) -> dict[str, str]:
        if _START_DATE_AS_NUMBER not in self._examiner.policy.in_force:
            return self.society_numbers
        return self.society_numbers | {
            number: f"{terms.start_date:%Y%m%d}"
            for number, terms in self._terms.items()
            if terms.agreement_type[0] == "P" and terms.countries & country_with_letters("BR")
        }

    def enclose(self) -> list[Agreement]:
        """Checks those that the recipient needs, and returns all that the file now holds of them.

        They go even if their works do not: some societies take no work until they have numbered them.
        """
        export = self._export
        if not (self._terms and _takes_agr(export)):
            return []
        earlier = {item.number: item for item in self._items().filter(export=export)}
        digests = {n: _digest_of(t) for n, t in self._terms.items() if n not in earlier}
        had = self._had_by_hosted(digests) if self._account else self._had_by_outside(digests)
        for number, digest in sorted(digests.items()):
            if number not in had or self._goes_every_time(self._terms[number]):
                self.drafts.append(self._draft(self._terms[number], digest))
        written = [each for each in self.drafts if each.passes]
        verdicts = self._examiner.verdicts([each.lines for each in written])
        for draft, verdict in zip(written, verdicts, strict=True):
            draft.take(verdict)
        self._enclosed = {n: item for n, item in earlier.items() if item.sequence is not None}
        self._enclosed |= {each.number: each for each in self.drafts if each.passes}
        return [from_plain(Agreement, each.terms or {}) for each in self._enclosed.values()]

    def count(self, work: Draft, cited: Collection[str]) -> None:
        """An AGR must allow for every work in its file that cites it (AGRT004)."""
        enclosed = [self._enclosed[number] for number in cited if number in self._enclosed]
        if full := [each.number for each in enclosed if each.citations >= MOST_CITATIONS]:
            work.leave_out(
                f"{MOST_CITATIONS:,} works in this file cite agreement {full[0]}, "
                "and an AGR can count no more.",
                "Send this file, and then send what is new or changed.",
            )
        for each in () if full else enclosed:
            each.citations += 1

    def unknown_there(self, cited: Collection[str]) -> list[str]:
        return sorted(n for n in cited if n in self._terms and n not in self.society_numbers)

    def save_counts(self) -> None:
        stored = [each for each in self._enclosed.values() if isinstance(each, ExportItem)]
        update_rows(ExportItem, ["citations"], [(each.citations, each.pk) for each in stored])

    def _items(self) -> QuerySet[ExportItem]:
        return ExportItem.objects.filter(work=None, number__in=self._terms)

    def _goes_every_time(self, terms: Agreement) -> bool:
        return terms.agreement_type == "PS" and _IN_THE_SAME_FILE in self._examiner.policy.in_force

    def _last_sent(self) -> dict[str, tuple[str, str]]:
        sent = self._items().filter(
            export__recipient=self._export.recipient_id,
            export__state=Export.State.SENT,
            sequence__isnull=False,
        )
        rows = sent.order_by("export__created_at").values_list("number", "digest", "status")
        return {number: (digest, status) for number, digest, status in rows}

    def _had_by_hosted(self, digests: Mapping[str, str]) -> set[str]:
        """On file, or awaiting approval, with these very terms."""
        standing = {
            number: filed.latest_id if filed.approval == Approval.PENDING else filed.in_force_id
            for number, filed in self._filed.items()
            if number in digests
        }
        terms = load_terms(filter(None, standing.values()))
        return {n for n, pk in standing.items() if pk and _digest_of(terms[pk]) == digests[n]}

    def _had_by_outside(self, digests: Mapping[str, str]) -> set[str]:
        """Until it has taken one, or given it a number, that one goes with each file."""
        last, had = self._last_sent(), set()
        for number, digest in digests.items():
            sent, status = last.get(number, (digest, ""))
            if sent == digest and (status in _TAKEN if status else number in self.society_numbers):
                had.add(number)
        return had

    def _draft(self, terms: Agreement, digest: str) -> Draft:
        number = terms.submitter_agreement_number
        if given := self.society_numbers.get(number):
            terms = replace(terms, society_agreement_number=given)
        acquirers = ", ".join(str(each.identity) for each in terms.acquirers)
        draft = Draft(
            number=number,
            title=f"{terms.assignor.identity if terms.assignor else ''} to {acquirers}",
            digest=digest,
            record_type="AGR",
            terms=to_plain(terms),
        )
        draft.write(partial(agreement_records, terms), self._export)
        return draft
