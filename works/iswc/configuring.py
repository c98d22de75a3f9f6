"""What a society's admins set: the block, the policy, who may ask, and the special parties."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.domain.identifiers import is_ipi_name_number
from works.iswc.block import lock_blocks, society_holding
from works.iswc.models import IswcPolicy, SpecialParty
from works.iswc.selectors import iswc_policy_of
from works.local import writing
from works.registry.acting import as_admin
from works.registry.texts import checked_text
from works.tenants.errors import Invalid
from works.tenants.models import Account, Membership, Society

LAST_STEM = 999_999_999
MOST_MINUTES = 366 * 24 * 60
_OF_THE_BLOCK = ("first_iswc", "last_iswc")
_OF_THE_POLICY = ("in_registration", "warn_below", "target_minutes", "is_block_real")


def settings_of(society: Society) -> dict[str, Any]:
    policy = iswc_policy_of(society.pk)
    return {name: getattr(society, name) for name in _OF_THE_BLOCK} | {
        name: getattr(policy, name) for name in _OF_THE_POLICY
    }


@transaction.atomic
def configure(*, by: Membership, **changes: Any) -> None:
    """Takes any of the names that `settings_of` gives."""
    lock_blocks()
    with as_admin(by) as society:
        before = settings_of(society)
        after = before | changes
        _check(after)
        if any(before[name] != after[name] for name in _OF_THE_BLOCK):
            _check_block(society, after["first_iswc"], after["last_iswc"])
        Society.objects.filter(pk=society.pk).update(**{n: after[n] for n in _OF_THE_BLOCK})
        policy, _is_new = IswcPolicy.objects.update_or_create(
            society=society, defaults={name: after[name] for name in _OF_THE_POLICY}
        )
        if after != before:
            log_change(
                policy, action="changed", tenant=society, by=by.user, before=before, after=after
            )


def _check(values: dict[str, Any]) -> None:
    if values["in_registration"] not in IswcPolicy.InRegistration.values:
        raise Invalid(in_registration=_("Choose off, ack or later."))
    if not 0 <= values["warn_below"] <= LAST_STEM:
        raise Invalid(
            warn_below=_("Give a number from 0 to %(most)s.") % {"most": writing.number(LAST_STEM)}
        )
    if not 1 <= values["target_minutes"] <= MOST_MINUTES:
        raise Invalid(
            target_minutes=_("Give from 1 to %(most)s minutes.")
            % {"most": writing.number(MOST_MINUTES)}
        )


def _check_block(society: Society, first: int | None, last: int | None) -> None:
    if first is None and last is None:
        return
    if first is None or last is None or not 0 <= first <= last <= LAST_STEM:
        raise Invalid(
            last_iswc=_("Give the first and last nine-digit numbers, in order, or neither.")
        )
    if society_holding(first, last, besides=society):
        raise Invalid(
            first_iswc=_("Another society has some of these numbers. Check them with CISAC.")
        )


def allow_requests(*, account: Account, allowed: bool, by: Membership) -> None:
    with as_admin(by, account.society_id) as society:
        row = Account.objects.filter(pk=account.pk, may_request_iswcs=not allowed)
        if row.update(may_request_iswcs=allowed):
            before, after = ({"may_request_iswcs": each} for each in (not allowed, allowed))
            log_change(
                account, action="changed", tenant=society, by=by.user, before=before, after=after
            )
        account.may_request_iswcs = allowed


def list_parties(
    *, parties: Sequence[tuple[str, str]], treatment: str, by: Membership
) -> list[SpecialParty]:
    """Each is an IPI name number and a name. One that is on another list moves to this one."""
    with as_admin(by) as society:
        if treatment not in SpecialParty.Treatment.values:
            raise Invalid(treatment=_("Choose reject, ignore or public_domain."))
        if wrong := [number for number, __ in parties if not is_ipi_name_number(number.zfill(11))]:
            said = ", ".join(each[:20] for each in wrong[:10])
            raise Invalid(
                parties=_("Not an IPI name number: %(said)s. Look for a mistyped digit.")
                % {"said": said}
            )
        rows = []
        for number, name in parties:
            values = {"treatment": treatment, "name": checked_text(name, "parties", required=False)}
            row, _is_new = SpecialParty.objects.update_or_create(
                society=society, ipi_name_number=number.zfill(11), defaults=values
            )
            log_change(row, action="listed", tenant=society, by=by.user, after=values)
            rows.append(row)
        return rows


def unlist_party(*, party: SpecialParty, by: Membership) -> None:
    with as_admin(by, party.society_id) as society:
        before = {"treatment": party.treatment}
        log_change(party, action="unlisted", tenant=society, by=by.user, before=before)
        party.delete()
