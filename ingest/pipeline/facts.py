"""Loads the stored facts that a chunk's edits need."""

from collections.abc import Iterable, Sequence
from typing import Any

from ingest.edits.facts import KnownRecording, RegistryFacts, SentFacts, SentTransaction, Wanted
from ingest.formats.cwr.records import Acknowledgement
from ingest.formats.cwr.transaction import Transaction
from ingest.pipeline.models import TrialFact
from ingest.uploads.models import Submission, TransactionResult
from works.db.bulk import batches
from works.domain.agreement import Agreement
from works.domain.citations import keys_of
from works.domain.names import Identity
from works.domain.plain import from_plain, to_plain
from works.registry.selectors import cited_recordings, known_parties, registered_titles

_AGREEMENT = "agreement"


def registry_facts(submission: Submission, transactions: Sequence[Transaction]) -> RegistryFacts:
    account, wanted = submission.account, Wanted.by(transactions)
    parties = known_parties(account, wanted.parties)
    facts = RegistryFacts(
        titles=registered_titles(account, wanted.works),
        parties={
            number: identity for number, (controlled, identity) in parties.items() if controlled
        },
    )
    for recording_id, work_number, isrc, title in cited_recordings(account, wanted.recordings):
        facts.recordings.setdefault(recording_id, {})[work_number] = KnownRecording(isrc, title)
    if submission.check_only:
        _recall(submission, wanted, facts)
    return facts


def _recall(submission: Submission, wanted: Wanted, facts: RegistryFacts) -> None:
    def rows(kind: str, keys: set[str]) -> dict[str, Any]:
        kept = TrialFact.objects.filter(submission=submission, kind=kind)
        return {
            k: v
            for batch in batches(keys)
            for k, v in kept.filter(key__in=batch).values_list("key", "value")
        }

    facts.titles |= rows("titles", wanted.works)
    facts.parties |= {
        key: Identity(*value) for key, value in rows("parties", wanted.parties).items()
    }
    for key, citing in rows("recordings", wanted.recordings).items():
        facts.recordings[key] = {number: KnownRecording(*known) for number, known in citing.items()}


def trial_agreements(submission: Submission, keys: Iterable[str]) -> list[Agreement]:
    """The AGRs that a check-only file has passed so far, by `works.domain.citations`."""
    kept = TrialFact.objects.filter(submission=submission, kind__startswith=_AGREEMENT)
    found = {
        kind: value
        for batch in batches(keys)
        for kind, value in kept.filter(key__in=batch).values_list("kind", "value")
    }
    return [from_plain(Agreement, plain) for _, plain in sorted(found.items())]


def has_trial_agreements(submission: Submission) -> bool:
    return TrialFact.objects.filter(submission=submission, key="", kind=_AGREEMENT).exists()


def keep_for_later_chunks(
    submission: Submission, facts: RegistryFacts, agreements: Sequence[Agreement]
) -> None:
    """A file that is only checked registers nothing, yet its later chunks must see its earlier ones."""
    rows = [
        (kind, key, value)
        for kind in ("titles", "parties", "recordings")
        for key, value in getattr(facts, kind).items()
    ]
    for agreement in agreements:
        kind = f"{_AGREEMENT} {agreement.submitter_agreement_number}"
        rows += [(kind, key, to_plain(agreement)) for key in keys_of(agreement)]
    if agreements:
        rows.append((_AGREEMENT, "", True))
    TrialFact.objects.bulk_create(
        [
            TrialFact(submission=submission, kind=kind, key=key, value=value)
            for kind, key, value in rows
        ],
        batch_size=1000,
        update_conflicts=True,
        unique_fields=["submission", "key", "kind"],
        update_fields=["value"],
    )


def sent_facts(submission: Submission, transactions: Sequence[Transaction]) -> SentFacts:
    """What this account has really sent, as far as these acknowledgements cite it."""
    acks = [each.header for each in transactions if isinstance(each.header, Acknowledgement)]
    facts = SentFacts({}, {}, set())
    if not acks:
        return facts
    sent = Submission.objects.filter(account=submission.account, sent_to__isnull=False)
    dated = sent.filter(creation_date__in={ack.creation_date for ack in acks})
    stamps = {
        pk: (day, time)
        for pk, day, time in dated.values_list("pk", "creation_date", "creation_time")
    }
    facts.files = {stamp: {} for stamp in stamps.values()}
    results = TransactionResult.objects.filter(submission__in=sent)
    sequences = {ack.original_transaction_sequence for ack in acks}
    for result in results.filter(submission__in=stamps, sequence__in=sequences):
        answered = SentTransaction(
            result.record_type, result.number, result.title, result.record_count
        )
        facts.files[stamps[result.submission_id]].setdefault(
            (result.group_id, result.sequence), []
        ).append(answered)
    numbered = results.filter(number__in={ack.submitter_creation_number for ack in acks})
    for number, title, society_number in numbered.values_list("number", "title", "society_number"):
        facts.titles.setdefault(number, set()).add(title)
        facts.society_numbers.add(society_number)
    return facts
