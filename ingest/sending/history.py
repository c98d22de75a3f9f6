"""What a recipient has had of some works, which decides between NWR and REV."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from ingest.sending.entries import Entry
from ingest.sending.models import Export, ExportItem, Recipient
from ingest.uploads.models import UNFINISHED, Submission
from works.catalogue.models import CatalogueWork
from works.db.lookups import value_in
from works.registry.models import Claim
from works.standings.models import Outcome, Standing
from works.standings.selectors import new_or_changed
from works.tenants.models import Account
from works.tenants.scoping import unscoped


class Had(NamedTuple):
    """The society has the work, or will have once it has read what it was sent."""

    society_number: str = ""


def due_to(recipient: Recipient, works: QuerySet[CatalogueWork]) -> QuerySet[CatalogueWork]:
    """Those that are new to it, or changed. A licensee never answers, so it has no standings."""
    if not recipient.is_licensee:
        return new_or_changed(works, recipient.code)
    sent = ExportItem.objects.filter(
        export__recipient=recipient,
        export__state=Export.State.SENT,
        sequence__isnull=False,
    )
    later = sent.filter(work=OuterRef("work"), export__gt=OuterRef("export"))
    as_it_is = sent.filter(~Exists(later), work=OuterRef("pk"), digest=OuterRef("digest"))
    return works.filter(~Exists(as_it_is))


def _standings(code: str, works: Sequence[Entry]) -> QuerySet[Standing]:
    """The works are scoped already. Given the tenant too, SQLite walks all its standings."""
    theirs = value_in("work", [work.pk for work in works])
    return unscoped(Standing).filter(theirs, society_code=code)


def had_by_outside(code: str, works: Sequence[Entry]) -> dict[int, Had]:
    """In doubt it has the work: an unknown REV is taken as new, but a known NWR is refused."""
    columns = ("work", "society_work_number", "is_on_file", "is_awaited", "outcome")
    return {
        pk: Had(number)
        for pk, number, is_on_file, is_awaited, outcome in _standings(code, works).values_list(
            *columns
        )
        if is_on_file or is_awaited or outcome == Outcome.PENDING
    }


def had_by_hosted(account: Account, works: Sequence[Entry]) -> dict[int, Had]:
    """Its registry says, but for what still waits in its queue."""
    had: dict[int, Had] = {}
    if Submission.objects.filter(account=account, state__in=UNFINISHED).exists():
        awaited = _standings(account.society.code, works).filter(is_awaited=True)
        had = dict.fromkeys(awaited.values_list("work", flat=True), Had())
    ids = {work.number: work.pk for work in works}
    claims = Claim.objects.filter(account=account, submitter_work_number__in=ids)
    for number, ours in claims.values_list("submitter_work_number", "work__number"):
        had[ids[number]] = Had(ours)
    return had
