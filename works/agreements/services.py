"""Filing and approving agreements. The society must be locked, by `lock_registry`."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from works.agreements.models import Agreement, AgreementKey, AgreementVersion, Approval
from works.agreements.store import NewVersion, load_terms, save_terms
from works.agreements.summary import summary_of
from works.db.bulk import batches, insert_rows, reserve_ids, update_rows
from works.domain import agreement as domain
from works.domain.citations import keys_of
from works.tenants.models import Account, Society, User

_STATE = ("latest_id", "in_force_id", "approval", "updated_at")
_SUMMARY = ("agreement_type", "assignor", "acquirers", "starts_on", "ends_on", "collects_until")
_CHANGING = (*_STATE, *_SUMMARY, "search_text")


class Filing(NamedTuple):
    agreement: Agreement
    version_id: int


def file_agreements(
    *,
    society: Society,
    account: Account,
    stated: Sequence[tuple[domain.Agreement, str]],
    is_held: bool = False,
    by_id: int | None,
    at: datetime,
) -> list[Filing]:
    """Each comes with where it came from. A number that is on file gets a new version.

    What is held awaits staff's approval, whatever the society's setting.
    """
    numbers = dict.fromkeys(terms.submitter_agreement_number for terms, _ in stated)
    stored = {
        row.submitter_number: row
        for batch in batches(numbers)
        for row in Agreement.objects.filter(account=account, submitter_number__in=batch)
    }
    _replace_undecided(list(stored.values()))
    new = _new_agreements(society, account, [number for number in numbers if number not in stored])
    at_once = society.approves_agreements_at_once and not is_held
    approval = Approval.APPROVED if at_once else Approval.PENDING
    rows, versions, filings, shown = stored | new, [], [], {}
    for pk, (terms, source) in zip(reserve_ids(AgreementVersion, len(stated)), stated, strict=True):
        row = rows[terms.submitter_agreement_number]
        row.latest_id, row.approval, row.updated_at = pk, approval, at
        if approval == Approval.APPROVED:
            row.in_force_id = pk
        if row.in_force_id in (None, pk):
            shown[row] = terms
        versions.append(NewVersion(terms, pk, row.pk, source, approval.value))
        filings.append(Filing(row, pk))
    _show(shown)
    columns = ("id", "submitter_number", "society_number", *_CHANGING)
    values = [[getattr(row, name) for name in columns] for row in new.values()]
    insert_rows(Agreement, columns, values, account=account.pk)
    _update(list(stored.values()))
    decided_at = at if approval == Approval.APPROVED else None
    save_terms(versions, by=by_id, created_at=at, decided_at=decided_at, note="")
    return filings


def settle_agreements(
    *, pending: Sequence[Agreement], approval: Approval, note: str, by: User, at: datetime
) -> None:
    """Approve or refuse the latest version of each. A refusal leaves the one in force as it is."""
    versions = [row.latest_id for row in pending]
    for batch in batches(versions):
        AgreementVersion.objects.filter(pk__in=batch).update(
            approval=approval, decided_by=by, decided_at=at, note=note, is_untold=True
        )
    for row in pending:
        row.approval, row.updated_at = approval, at
    if approval == Approval.APPROVED:
        terms = load_terms(versions)
        for row in pending:
            row.in_force_id = row.latest_id
        _show({row: terms[row.latest_id] for row in pending})
    _update(pending)


def _replace_undecided(rows: Sequence[Agreement]) -> None:
    for batch in batches(row.latest_id for row in rows if row.approval == Approval.PENDING):
        AgreementVersion.objects.filter(pk__in=batch).update(approval=Approval.REPLACED)


def _new_agreements(society: Society, account: Account, numbers: list[str]) -> dict[str, Agreement]:
    rows = {}
    for number, pk in zip(numbers, reserve_ids(Agreement, len(numbers)), strict=True):
        society.last_agreement_number += 1
        # Seven characters, since SACEM's edits read two agreement numbers from one field of 14.
        ours = f"A{society.last_agreement_number:06d}"
        rows[number] = Agreement(
            pk=pk, account=account, submitter_number=number, society_number=ours
        )
    society.save(update_fields=["last_agreement_number"])
    return rows


def _show(shown: dict[Agreement, domain.Agreement]) -> None:
    """Make these the terms that each is listed and found by."""
    keys = []
    for row, terms in shown.items():
        for name, value in summary_of(terms, row.submitter_number, row.given_number).items():
            setattr(row, name, value)
        keys += [(row.account_id, key, row.pk) for key in keys_of(terms, row.society_number)]
    for batch in batches(shown):
        AgreementKey.objects.filter(agreement__in=batch).delete()
    insert_rows(AgreementKey, ("account", "key", "agreement"), keys)


def _update(rows: Sequence[Agreement]) -> None:
    values = [[*(getattr(row, name) for name in _CHANGING), row.pk] for row in rows]
    update_rows(Agreement, _CHANGING, values)
