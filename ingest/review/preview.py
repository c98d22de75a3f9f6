"""What some edits would have done to a society's recent transactions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.conf import settings

from ingest.edits.custom import CustomEdit
from ingest.edits.inspection import Inspection, run_file_edits_together
from ingest.edits.policy import Mode, Policy, society_edits, would_fail
from ingest.formats.cwr.framing import SUBMITTED_TYPES
from ingest.review.reference import load_reference
from ingest.uploads.chunks import each_as_sent
from ingest.uploads.models import Submission, TransactionResult
from works.db.bulk import batches
from works.tenants.models import Society

DAYS, MOST_TRANSACTIONS, EXAMPLES = 90, 2000, 5


@dataclass
class Effect:
    transactions: int = 0
    examples: list[TransactionResult] = field(default_factory=list)


@dataclass
class Preview:
    by_edit: dict[str, Effect]
    examined: int = 0
    affected: int = 0  # By any of the edits.


def preview_edits(
    *, society: Society, edits: Sequence[str] = (), added: Sequence[CustomEdit] = (), at: datetime
) -> Preview:
    """The latest transactions meet these edits alone, with the agreements and parties of today.

    An added edit that is not saved yet needs some id to be reported under.
    """
    modes = {edit.id: Mode.REJECT if edit.id in edits else Mode.OFF for edit in society_edits()}
    policy = Policy(society.code, modes, added)
    preview = Preview({edit: Effect() for edit in policy.in_force})
    recent = Submission.objects.filter(
        sent_to=society, is_rejected=False, received_at__gte=at - timedelta(days=DAYS)
    )
    for submission in recent.select_related("account").order_by("-received_at")[:200]:
        results = submission.results.filter(record_type__in=[*SUBMITTED_TYPES, "WRK"]).order_by(
            "position"
        )
        for batch in batches(results[: MOST_TRANSACTIONS - preview.examined], 500):
            _try(preview, society, submission, batch, policy)
        if preview.examined >= MOST_TRANSACTIONS:
            break
    return preview


def _try(
    preview: Preview,
    society: Society,
    submission: Submission,
    results: list[TransactionResult],
    policy: Policy,
) -> None:
    inspections = [Inspection(raw, settings.LIMITS) for raw in each_as_sent(results)]
    run_file_edits_together(inspections)
    transactions = [inspection.transaction for inspection in inspections]
    reference = load_reference(
        society=society, submission=submission, transactions=transactions, needs=policy.needs
    )
    preview.examined += len(results)
    for result, inspection in zip(results, inspections, strict=True):
        failed = would_fail(inspection, policy, reference)
        preview.affected += bool(failed)
        for effect in (preview.by_edit[edit] for edit in failed):
            effect.transactions += 1
            if len(effect.examples) < EXAMPLES:
                effect.examples.append(result)
