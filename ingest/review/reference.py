"""Loads what a society keeps on file, as far as some transactions cite it."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from ingest.edits.reference import (
    AgreementFacts,
    Cited,
    FiledAgreement,
    IswcFacts,
    ListedFacts,
    Reference,
)
from ingest.formats.cwr.fields import as_date
from ingest.formats.cwr.transaction import Transaction
from ingest.review.policies import countries_administered_by
from ingest.uploads.models import AgreementInFile, Submission
from works.agreements.models import Agreement, AgreementKey, Approval
from works.agreements.store import load_terms
from works.db.bulk import batches
from works.domain import citations
from works.domain.identifiers import is_ipi_name_number
from works.iswc.selectors import holders_of
from works.parties.models import PartyList
from works.parties.selectors import find_listed, list_in_use, too_common
from works.tenants.models import Account, Society


def has_agreements(account: Account) -> bool:
    return _standing().filter(account=account).exists()


def agreement_keys(cited: Cited) -> set[str]:
    return {
        *map(citations.by_submitter_number, cited.submitter_agreements),
        *map(citations.by_society_number, cited.society_agreements),
        *map(citations.by_assignor, cited.assignors),
    }


def load_reference(
    *,
    society: Society,
    submission: Submission,
    transactions: Sequence[Transaction],
    needs: Collection[str],
) -> Reference:
    """`needs` is what the society's own edits need; the standard ones take what there is."""
    reference = Reference(countries=countries_administered_by(society), society=society.code)
    has_any, party_list = has_agreements(submission.account), list_in_use(society.pk)
    if not (needs or has_any or party_list):
        return reference
    cited = Cited.by(transactions)
    in_file = AgreementInFile.objects.filter(submission=submission)
    reference.agreements_in_file = {
        number
        for batch in batches(cited.submitter_agreements)
        for number in in_file.filter(number__in=batch).values_list("number", flat=True)
    }
    if has_any or "agreements" in needs:
        filed = _filed(submission.account, cited)
        reference.agreements = AgreementFacts(date_of(submission), has_any, filed)
    if party_list:
        reference.listed = listed_facts(party_list, cited)
    if "iswc-block" in needs and society.first_iswc is not None and society.last_iswc is not None:
        registered = set(holders_of(society.pk, cited.iswcs))
        reference.iswcs = IswcFacts(range(society.first_iswc, society.last_iswc + 1), registered)
    return reference


def listed_facts(party_list: PartyList, cited: Cited) -> ListedFacts:
    common = too_common(
        party_list, ipi_base_number=cited.ipi_base_numbers, name_key=cited.name_keys
    )
    listed = find_listed(
        party_list,
        ipi_name_number=cited.ipi_name_numbers,
        ipi_base_number=cited.ipi_base_numbers - common,
        name_key=cited.name_keys - common,
    )
    return ListedFacts(listed, common)


def date_of(submission: Submission) -> date:
    return as_date(submission.creation_date) or timezone.localdate(submission.received_at)


def _standing() -> QuerySet[Agreement]:
    return Agreement.objects.filter(Q(in_force__isnull=False) | Q(approval=Approval.PENDING))


def _filed(account: Account, cited: Cited) -> list[FiledAgreement]:
    """The account's own by any key, and other accounts' by the keys that mean the same to all.

    Those are the number that the society gave, and the assignor's IPI name number: the upper links
    of a chain of title are often filed by other publishers.
    """
    columns = ("pk", "account", "society_number", "in_force", "latest")
    rows: set[tuple[Any, ...]] = set()
    for batch in batches(agreement_keys(cited)):
        keyed = AgreementKey.objects.filter(account=account, key__in=batch).values("agreement")
        rows.update(_standing().filter(pk__in=keyed).values_list(*columns))
    approved = Agreement.objects.filter(account__society=account.society_id, in_force__isnull=False)
    for batch in batches(cited.society_agreements):
        rows.update(approved.filter(society_number__in=batch).values_list(*columns))
    others = Account.objects.filter(society=account.society_id).exclude(pk=account.pk)
    for batch in batches(map(citations.by_assignor, filter(is_ipi_name_number, cited.assignors))):
        keyed = AgreementKey.objects.filter(account__in=others, key__in=batch).values("agreement")
        rows.update(approved.filter(pk__in=keyed).values_list(*columns))
    terms = load_terms(in_force or latest for *_, in_force, latest in rows)
    return [
        FiledAgreement(terms[in_force or latest], pk, number, owner == account.pk, bool(in_force))
        for pk, owner, number, in_force, latest in sorted(rows)
    ]
