"""Work on a case that changes no claim: messages, evidence, assignment, deadlines and reminders."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from works.audit.services import log_change
from works.conflicts.models import Conflict, Entry, Evidence, Side
from works.conflicts.policy import policy_of, start_clock
from works.db.bulk import batches
from works.files import bare_name, sha256_of
from works.local.english import in_english
from works.registry.acting import as_staff, changing
from works.registry.texts import checked_text
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Membership, User

LONGEST_MESSAGE = 10_000
LONGEST_DEADLINE = timedelta(days=3650)


def require_open(conflict: Conflict) -> None:
    """Call it under the lock: it reads the case afresh."""
    conflict.refresh_from_db()
    if not conflict.is_open:
        raise AlreadyDecided(_("This case is closed. The society's staff can reopen it."))


def sides_of(by: Membership, conflict: Conflict) -> list[Side]:
    """Those that this publisher's admin or editor speaks for."""
    with scopes_disabled():
        sides = conflict.sides.filter(claim__account__publisher=by.tenant_id, has_left=False)
        if by.may_send and (found := list(sides.select_related("claim"))):
            return found
    raise NotAllowed(
        _("Only an admin or editor of a publisher with a claim in this case may do this.")
    )


def _speaking_for(by: Membership, conflict: Conflict) -> int | None:
    """A side's account, or None for staff."""
    if by.may_decide and by.tenant_id == conflict.society_id:
        return None
    if by.tenant.is_society:
        raise NotAllowed(_("Only the society's admins and reviewers may do this."))
    return sides_of(by, conflict)[0].claim.account_id


def _write(
    conflict: Conflict,
    kind: str,
    text: str,
    by: Membership,
    at: datetime,
    account: int | None = None,
) -> Entry:
    entry = Entry.of(conflict, kind, text, by=by.user, at=at, account_id=account)
    entry.save()
    return entry


def post_message(*, conflict: Conflict, text: str, by: Membership, at: datetime) -> Entry:
    """From staff or a side, to all."""
    with changing(conflict.society_id):
        account = _speaking_for(by, conflict)
        require_open(conflict)
        text = checked_text(text, "text", most=LONGEST_MESSAGE)
        log_change(conflict, action="message posted", tenant=by.tenant, by=by.user)
        return _write(conflict, Entry.Kind.MESSAGE, text, by, at, account)


def add_note(*, conflict: Conflict, text: str, by: Membership, at: datetime) -> Entry:
    """For staff alone, on an open or a closed case."""
    with as_staff(by, conflict.society_id):
        text = checked_text(text, "text", most=LONGEST_MESSAGE)
        log_change(conflict, action="note added", tenant=by.tenant, by=by.user)
        return _write(conflict, Entry.Kind.NOTE, text, by, at)


def attach_evidence(
    *, conflict: Conflict, file: File[Any], by: Membership, at: datetime, description: str = ""
) -> Evidence:
    """Every side and the staff can download it."""
    _speaking_for(by, conflict)
    description = checked_text(description, "description", required=False)
    if not file.size:
        raise Invalid(file=_("The file is empty. Choose another."))
    if file.size > settings.MAX_EVIDENCE_SIZE:
        limit = filesizeformat(settings.MAX_EVIDENCE_SIZE).replace("B", "iB")
        raise Invalid(
            file=_("The file is over the limit of %(limit)s. Send it in parts.") % {"limit": limit}
        )
    name, sha256 = bare_name(file).strip()[-200:] or "evidence", sha256_of(file)
    path = default_storage.save(f"evidence/{conflict.pk}/{uuid4().hex}", file)  # Before the lock.
    try:
        with changing(conflict.society_id):
            account = _speaking_for(by, conflict)
            require_open(conflict)
            entry = _write(conflict, Entry.Kind.EVIDENCE, description, by, at, account)
            after = {"name": name, "size": file.size, "sha256": sha256}
            log_change(conflict, action="evidence added", tenant=by.tenant, by=by.user, after=after)
            return Evidence.objects.create(entry=entry, path=path, **after)
    except Exception:
        default_storage.delete(path)
        raise


@contextmanager
def _handling(conflict: Conflict, field: str, by: Membership) -> Iterator[None]:
    with as_staff(by, conflict.society_id):
        require_open(conflict)
        before = {field: str(getattr(conflict, field) or "")}
        yield
        conflict.save()
        after = {field: str(getattr(conflict, field) or "")}
        action = f"{field} changed"
        log_change(
            conflict, action=action, tenant=by.tenant, by=by.user, before=before, after=after
        )


def assign(*, conflict: Conflict, assignee: User | None, by: Membership, at: datetime) -> None:
    with _handling(conflict, "assignee", by):
        if assignee:
            member = Membership.objects.filter(user=assignee, tenant=conflict.society_id).first()
            if not (member and member.may_decide and assignee.is_active):
                raise Invalid(assignee=_("Choose one of the society's admins or reviewers."))
        conflict.assignee = assignee
        _write(conflict, Entry.Kind.HANDLING, f"Assigned to {assignee or 'nobody'}.", by, at)


def set_priority(*, conflict: Conflict, priority: int, by: Membership, at: datetime) -> None:
    with _handling(conflict, "priority", by):
        if priority not in Conflict.Priority.values:
            raise Invalid(priority=_("Choose a priority from 0 (low) to 3 (urgent)."))
        conflict.priority = priority
        text = f"Priority set to {in_english(Conflict.Priority(priority).label).lower()}."
        _write(conflict, Entry.Kind.HANDLING, text, by, at)


def _day(moment: datetime) -> str:
    local = timezone.localtime(moment)
    return f"{local.day} {local:%B %Y}"


def set_deadline(*, conflict: Conflict, deadline: datetime, by: Membership, at: datetime) -> None:
    with _handling(conflict, "deadline", by):
        if not at < deadline <= at + LONGEST_DEADLINE:
            raise Invalid(deadline=_("Choose a deadline within the next ten years."))
        start_clock(conflict, policy_of(conflict.society_id), at, deadline)
        _write(conflict, Entry.Kind.DEADLINE, f"The deadline is now {_day(deadline)}.", by, at)


def remind(at: datetime) -> int:
    """Remind the sides of each deadline that is near, and flag each that has passed, once.

    Returns how many entries it added. A missed deadline decides nothing.
    """
    due: dict[int, list[int]] = {}
    with scopes_disabled():
        for society, pk in Conflict.objects.filter(remind_at__lte=at).values_list("society", "pk"):
            due.setdefault(society, []).append(pk)
    return sum(
        _remind(society, batch, at) for society in due for batch in batches(due[society], 500)
    )


def _remind(society_id: int, ids: list[int], at: datetime) -> int:
    with changing(society_id):
        cases, entries = list(Conflict.objects.filter(pk__in=ids, remind_at__lte=at)), []
        for case in cases:
            if case.deadline <= at:
                kind, text = (
                    Entry.Kind.OVERDUE,
                    f"The deadline of {_day(case.deadline)} has passed.",
                )
                case.remind_at = None
            else:
                kind = Entry.Kind.REMINDER
                text = f"Respond, revise, concede or withdraw by {_day(case.deadline)}."
                case.remind_at = case.deadline
            entries.append(Entry.of(case, kind, text, at=at))
        Conflict.objects.bulk_update(cases, ["remind_at"])
        return len(Entry.objects.bulk_create(entries))
