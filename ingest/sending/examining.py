"""Runs a recipient's edits on transactions that have not been sent."""

import logging
from collections.abc import Collection, Sequence
from datetime import date

from django.conf import settings
from django.db import DatabaseError

from ingest.edits.coverage import unchecked
from ingest.edits.facts import RegistryFacts
from ingest.edits.findings import Verdict
from ingest.edits.inspection import Inspection, run_file_edits_together
from ingest.edits.policy import Policy, apply_policy, apply_reference, home_countries
from ingest.edits.reference import AgreementFacts, FiledAgreement, Reference
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.versions import Version
from ingest.pipeline.checking import TOGETHER
from ingest.pipeline.facts import registry_facts
from ingest.review.policies import policy_of, waived_for
from ingest.review.reference import load_reference
from ingest.sending.parts import Lines
from ingest.uploads.models import Submission
from works.db.bulk import batches
from works.domain.agreement import Agreement
from works.tenants.models import Account

Titles = dict[str, list[str]]  # By work number.
log = logging.getLogger(__name__)


class Examiner:
    """For an outside recipient: the edits that the specification gives it, with nothing on file."""

    _at_once: int | None = TOGETHER  # These stay in the processor's cache.

    def __init__(self, code: str, version: Version) -> None:
        self.version, self.policy = version, Policy(code)
        self._at_hand: set[str] = set()

    def verdicts(
        self,
        transactions: Sequence[Lines],
        agreements: Sequence[Agreement] = (),
        awaited: Titles | None = None,
    ) -> list[Verdict | None]:
        """`agreements` go before them in the file. `awaited` works will be registered by then.

        None is for one that met a fault of ours, which must not stop the rest.
        """
        try:
            return [
                verdict
                for batch in batches(transactions, self._at_once or len(transactions))
                for verdict in self._verdicts(batch, agreements, awaited or {})
            ]
        except DatabaseError:
            raise
        except Exception:
            if len(transactions) == 1:
                log.exception("Could not check %r", transactions[0][0])
                return [None]
        return [v for each in transactions for v in self.verdicts([each], agreements, awaited)]

    def _verdicts(
        self, transactions: Sequence[Lines], agreements: Sequence[Agreement], awaited: Titles
    ) -> list[Verdict]:
        inspections = [
            Inspection(RawTransaction(1, lines, self.version, "utf-8"), settings.LIMITS)
            for lines in transactions
        ]
        for batch in batches(inspections, TOGETHER):
            run_file_edits_together(batch)
        self._apply_its_own(inspections, agreements, awaited)
        return [each.verdict for each in inspections]

    def not_checked(self, record_types: Collection[str]) -> list[str]:
        edits = unchecked(
            record_types,
            version=self.version,
            recipient=self.policy.recipient,
            had=self._at_hand,
            in_force=self.policy.in_force,
        )
        return [edit.id for edit in edits]

    def _apply_its_own(
        self, inspections: list[Inspection], before: Sequence[Agreement], awaited: Titles
    ) -> None:
        code = self.policy.recipient
        reference = Reference(
            countries=home_countries(code), society=code, agreements_in_file=_numbers_of(before)
        )
        for inspection in inspections:
            apply_policy(inspection, self.policy, reference)


class HostedExaminer(Examiner):
    """With the society's own settings, registry, agreements and list of parties."""

    _at_once = None  # Each batch costs queries.

    def __init__(self, account: Account, version: Version, on: date, *, has_agr: bool) -> None:
        """`has_agr`: the file will hold an AGR, which is filed before any of its works."""
        self._has_agr = has_agr
        self.version, self.policy = version, policy_of(account.society)
        self._at_hand = {"works"}
        self._account, self._on, self._waived = account, on, waived_for(account, on)
        # What is on file is loaded for a submission. This one is never stored.
        self._as_if = Submission(
            pk=0, account=account, sent_to=account.society, creation_date=f"{on:%Y%m%d}"
        )

    def _apply_its_own(
        self, inspections: list[Inspection], before: Sequence[Agreement], awaited: Titles
    ) -> None:
        transactions = [each.transaction for each in inspections]
        facts = registry_facts(self._as_if, transactions)
        facts.titles = awaited | facts.titles
        reference = load_reference(
            society=self._account.society,
            submission=self._as_if,
            transactions=transactions,
            needs=self.policy.needs,
        )
        self._as_if_filed(before, reference, facts)
        self._at_hand |= reference.at_hand
        for inspection in inspections:
            inspection.run_edits_given(facts)
            apply_policy(inspection, self.policy, reference, self._waived)
            apply_reference(inspection, reference)

    def _as_if_filed(
        self, agreements: Sequence[Agreement], reference: Reference, facts: RegistryFacts
    ) -> None:
        reference.agreements_in_file = _numbers_of(agreements)
        if self._has_agr:
            reference.agreements = reference.agreements or AgreementFacts(self._on, True)
            reference.agreements.submitter_has_any = True
        at_once = self._account.society.approves_agreements_at_once
        for terms in agreements:
            filed = reference.agreements = reference.agreements or AgreementFacts(self._on, True)
            earlier = filed.own(terms.submitter_agreement_number)
            if at_once or not (earlier and earlier.is_approved):
                filed.learn(FiledAgreement(terms, is_approved=at_once))
            facts.learn(terms)


def _numbers_of(agreements: Sequence[Agreement]) -> set[str]:
    return {terms.submitter_agreement_number for terms in agreements}
