"""What staff decide about edit failures, and what a publisher replies.

Each takes one failure, a selection or a whole filter, and acts on those that are still open. It only
marks their transactions as due: a worker takes them up, and `queue.remaining` shows its progress.
The society's registry is locked meanwhile, so two reviewers cannot both win.
"""

from contextlib import suppress
from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.review.models import IS_OPEN, Action, ActionLink, EditFailure, StandingWaiver
from works.audit.services import log_change
from works.catalogue.services import require_editor
from works.db.bulk import batches, insert_rows
from works.local import writing
from works.local.english import in_english
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.locks import lock_registry
from works.tenants.models import Membership, User
from works.tenants.scoping import unscoped

Failures = QuerySet[EditFailure]
State, Due, Kind = EditFailure.State, EditFailure.Due, Action.Kind
LONGEST_TEXT = 2000


@transaction.atomic
def waive(
    *, failures: Failures, reason: str, until: date | None = None, by: Membership, at: datetime
) -> Action:
    """With `until`, also waive the same edits for the same publishers, in the queue and to that day."""
    failures = _as_staff(failures, by)
    reason = _checked("reason", reason, _("Say why it is waived."))
    if until:
        if until < timezone.localdate(at):
            raise Invalid(
                until=_("%(until)s is in the past. Choose today or later.") % {"until": until}
            )
        if failures.filter(IS_OPEN).exists():
            failures = _waive_until(failures, until, reason, by, at)
    ids = _ids(failures.filter(IS_OPEN))
    if not ids:
        # A later version came first. The waiver is noted, once, and registers nothing.
        overtaken = failures.filter(state=State.SUPERSEDED).exclude(links__action__kind=Kind.WAIVE)
        return _record(Kind.WAIVE, _ids(overtaken), reason, by, at)
    _update(ids, state=State.WAIVED, closed_at=at, due=Due.DECISION)
    return _record(Kind.WAIVE, ids, reason, by, at, until=until)


@transaction.atomic
def reject(*, failures: Failures, note: str, by: Membership, at: datetime) -> Action:
    """It rejects the transaction, and so closes that transaction's other failures too."""
    chosen = _as_staff(failures, by).filter(IS_OPEN)
    note = _checked("note", note, _("Tell the publisher why it is rejected."))
    ids = _ids(EditFailure.objects.filter(IS_OPEN, result__in=chosen.values("result")))
    _update(ids, state=State.REJECTED, closed_at=at, due=Due.DECISION)
    return _record(Kind.REJECT, ids, note, by, at)


@transaction.atomic
def ask(*, failures: Failures, question: str, by: Membership, at: datetime) -> Action:
    ids = _ids(_as_staff(failures, by).filter(IS_OPEN))
    question = _checked("question", question, _("Say what you need from the publisher."))
    _update(ids, state=State.ASKED, due=Due.DECISION)
    return _record(Kind.ASK, ids, question, by, at)


@transaction.atomic
def check_again(*, failures: Failures, text: str = "", by: Membership, at: datetime) -> Action:
    """For when an agreement, the list of parties or a setting has changed."""
    ids = _ids(_as_staff(failures, by).filter(IS_OPEN))
    for batch in batches(ids):  # One that is due already will be judged afresh anyway.
        EditFailure.objects.filter(pk__in=batch, due=None).update(due=Due.CHECK)
    return _record(Kind.CHECK_AGAIN, ids, _checked("text", text), by, at)


def check_again_if_any(*, failures: Failures, text: str, by: Membership, at: datetime) -> None:
    with suppress(AlreadyDecided):
        check_again(failures=failures, text=text, by=by, at=at)


@transaction.atomic
def assign(*, failures: Failures, to: User | None, by: Membership) -> int:
    """Returns how many were assigned. None takes them off whoever has them."""
    ids = _ids(_as_staff(failures, by).filter(IS_OPEN))
    deciders = Membership.objects.filter(tenant=by.tenant).exclude(role=Membership.Role.VIEWER)
    if to and not deciders.filter(user=to).exists():
        raise Invalid(assignee=_("Choose an admin or reviewer of this society."))
    if not ids:
        raise _none_open()
    _update(ids, assignee=to)
    after = {"assignee": to.email if to else None, "failures": len(ids), "ids": ids[:100]}
    log_change(
        by.tenant, action="edit failures assigned", tenant=by.tenant, by=by.user, after=after
    )
    return len(ids)


@transaction.atomic
def reply(*, failures: Failures, text: str, by: Membership, at: datetime) -> list[Action]:
    """A publisher's word to staff: one action for each society concerned."""
    require_editor(by, _("Only a publisher's admin or editor can reply."))
    text = _checked("text", text, _("Write your reply."))
    failures, actions = failures.filter(IS_OPEN, account__publisher=by.tenant_id), []
    for society_id in list(
        failures.order_by("society_id").values_list("society", flat=True).distinct()
    ):
        lock_registry(society_id)
        if ids := _ids(failures.filter(society=society_id)):
            _update(ids, state=State.ANSWERED)
            actions.append(_record(Kind.REPLY, ids, text, by, at, society_id=society_id))
    if not actions:
        raise _none_open()
    return actions


@transaction.atomic
def revoke_waiver(*, waiver: StandingWaiver, by: Membership, at: datetime) -> None:
    """What it let through stays registered."""
    _lock_as_staff(by)
    standing = StandingWaiver.objects.filter(pk=waiver.pk, account__society=by.tenant_id)
    if not standing.filter(revoked_at=None).update(revoked_at=at):
        raise AlreadyDecided(_("This waiver has been revoked already."))
    log_change(waiver, action="standing waiver revoked", tenant=by.tenant, by=by.user)


@transaction.atomic
def revoke_waivers(*, waivers: QuerySet[StandingWaiver], by: Membership, at: datetime) -> int:
    """Returns how many were still in force."""
    _lock_as_staff(by)
    standing = list(waivers.filter(revoked_at=None, until__gte=timezone.localdate(at)))
    if not standing:
        raise AlreadyDecided(
            _("Nothing here is still in force: it has been revoked or has run out.")
        )
    for waiver in standing:
        revoke_waiver(waiver=waiver, by=by, at=at)
    return len(standing)


def _lock_as_staff(by: Membership) -> None:
    if not by.may_decide:
        raise NotAllowed(_("Only a society's admin or reviewer can decide this."))
    lock_registry(by.tenant_id)


def _as_staff(failures: Failures, by: Membership) -> Failures:
    _lock_as_staff(by)
    return failures.filter(society=by.tenant_id)


def _checked(name: str, text: str, if_blank: str = "") -> str:
    text = text.strip()
    if if_blank and not text:
        raise Invalid(**{name: if_blank})
    if len(text) > LONGEST_TEXT:
        raise Invalid(
            **{
                name: _("It has %(count)s characters. Shorten it to %(most)s.")
                % {"count": writing.number(len(text)), "most": writing.number(LONGEST_TEXT)}
            }
        )
    return text


def _ids(failures: Failures) -> list[int]:
    return sorted(set(failures.order_by().values_list("pk", flat=True)))


def _update(ids: list[int], **values: Any) -> None:
    for batch in batches(ids):
        unscoped(EditFailure).filter(pk__in=batch).update(**values)


def _none_open() -> AlreadyDecided:
    return AlreadyDecided(_("Nothing here is still open: it has been decided or superseded."))


def _waive_until(
    failures: Failures, until: date, reason: str, by: Membership, at: datetime
) -> Failures:
    accounts_by_edit: dict[str, list[int]] = {}
    for edit, account in (
        failures.filter(IS_OPEN).order_by().values_list("edit", "account").distinct()
    ):
        accounts_by_edit.setdefault(edit, []).append(account)
        waiver = StandingWaiver.objects.create(
            account_id=account, edit=edit, until=until, reason=reason, by=by.user, created_at=at
        )
        after = {"until": until.isoformat()}
        log_change(
            waiver,
            action="standing waiver given",
            tenant=by.tenant,
            by=by.user,
            after=after,
            reason=reason,
        )
    alike = Q(pk__in=[])
    for edit, accounts in accounts_by_edit.items():
        alike |= Q(edit=edit, account__in=accounts)
    return EditFailure.objects.filter(alike)


def _record(
    kind: Action.Kind,
    ids: list[int],
    text: str,
    by: Membership,
    at: datetime,
    *,
    until: date | None = None,
    society_id: int | None = None,
) -> Action:
    if not ids:
        raise _none_open()
    action = Action.objects.create(
        society_id=society_id or by.tenant_id,
        kind=kind,
        text=text,
        until=until,
        total=len(ids),
        by=by.user,
        at=at,
    )
    insert_rows(ActionLink, ["failure"], [(pk,) for pk in ids], action=action.pk)
    for tenant in {by.tenant.pk: by.tenant, action.society_id: action.society}.values():
        log_change(
            action,
            action=f"edit failure: {in_english(kind.label).lower()}",
            tenant=tenant,
            by=by.user,
            after={"failures": len(ids)},
            reason=text,
        )
    return action
