"""When outside servers are visited, and what follows from a visit."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from ingest.delivery.notifying import notify
from ingest.jobs.models import UNFINISHED, Job
from ingest.jobs.running import Turn, job, start_job
from ingest.sending.models import Export
from ingest.sftp.errors import OtherHostKey, Trouble
from ingest.sftp.models import OutsideServer, Parcel
from ingest.sftp.sshkeys import fingerprint_of

VISIT = "visit_server"
LONGEST_PAUSE = timedelta(hours=1)
FAILURES_TO_TELL = 3


def pause_after(failures: int) -> timedelta:
    return min(timedelta(minutes=1 << min(failures - 1, 10)), LONGEST_PAUSE)


def _in_use() -> QuerySet[OutsideServer]:
    return OutsideServer.objects.filter(is_paused=False, recipient__is_removed=False)


@scopes_disabled()
def start_visits(at: datetime) -> None:
    new = Export.objects.filter(
        recipient__server__delivers_from__lte=F("sent_at"), is_hosted=False, parcel=None
    )
    for export, server in list(new.values_list("pk", "recipient__server")):
        Parcel.objects.get_or_create(export_id=export, defaults={"server_id": server})
    waited_for = Parcel.objects.filter(state=Parcel.State.WAITING).values("server")
    has_parcels = Q(pk__in=waited_for, failures=0, offered_key="") & ~Q(host_key="")
    due = _in_use().filter(Q(next_visit_at__lte=at) | has_parcels)
    for pk in list(due.exclude(job__state__in=UNFINISHED).values_list("pk", flat=True)):
        start_visit(pk, at)


@transaction.atomic
def start_visit(pk: int, at: datetime, *, is_asked: bool = False) -> None:
    """A server has one visit at a time. If one is under way, another follows it."""
    row = OutsideServer.objects.filter(pk=pk)
    if not (server := row.select_for_update(no_key=True).first()):
        return
    last = server.job
    if last and not last.is_finished:
        if is_asked:
            row.update(next_visit_at=at)
        return
    label = f"Connecting to {server.host}"
    visit = start_job(VISIT, label=label, by=server.publisher, server_id=pk, is_asked=is_asked)
    # As if it will fail, so that one which dies is followed by another, and not at once.
    failures = server.failures + bool(last and last.state == Job.State.FAILED)
    row.update(job=visit, failures=failures, next_visit_at=at + LONGEST_PAUSE)
    if last and last.state == Job.State.DONE:
        last.delete()


@job(VISIT)
def visit_server(turn: Turn, *, server_id: int, is_asked: bool) -> None:
    from ingest.sftp.exchanging import exchange  # noqa: PLC0415  asyncssh is slow to import.

    if not (server := _in_use().select_related("recipient").filter(pk=server_id).first()):
        return
    try:
        exchange(turn, server)
    except OtherHostKey as other:
        _await_confirmation(server, other.offered, timezone.now())
    except Trouble as trouble:
        _try_later(server, trouble, timezone.now())
    else:
        _went_well(server, is_asked, timezone.now())


def _record(server: OutsideServer, next_visit_at: datetime | None, **changes: object) -> bool:
    """False if the server was removed or moved during the visit, which then says nothing of it."""
    same = OutsideServer.objects.filter(
        pk=server.pk, host=server.host, port=server.port, host_key=server.host_key
    )
    asked_meanwhile = Q(next_visit_at__lte=timezone.now()) & ~Q(next_visit_at=server.next_visit_at)
    same.exclude(asked_meanwhile).update(next_visit_at=next_visit_at)
    return bool(same.update(**changes))


@transaction.atomic
def _await_confirmation(server: OutsideServer, offered: str, at: datetime) -> None:
    # A host that has changed may change back, as when one machine of several is set up wrongly.
    again = at + LONGEST_PAUSE if server.host_key else None
    if _record(server, again, offered_key=offered, failures=0) and offered != server.offered_key:
        keys = {"offered": fingerprint_of(offered), "known": server.host_key and server.fingerprint}
        if server.host_key:
            text = (
                _("The host shows the key %(offered)s, not %(known)s. Nothing was sent to it.")
                % keys
            )
            _tell_admins(
                server,
                _("%(recipient)s's SFTP server shows another key")
                % {"recipient": server.recipient},
                text,
                at,
            )
        else:
            text = _("The host shows the key %(offered)s. Confirm it to begin.") % keys
        server.note(text, at, is_problem=bool(server.host_key))


@transaction.atomic
def _try_later(server: OutsideServer, trouble: Trouble, at: datetime) -> None:
    failures = server.failures + 1
    again = at + pause_after(failures) if server.host_key else None
    if _record(server, again, failures=failures):
        server.note(str(trouble), at, is_problem=True)
        if failures == FAILURES_TO_TELL and again:
            text = _("%(trouble)s Files wait, and it is tried again at least every hour.") % {
                "trouble": trouble
            }
            _tell_admins(
                server,
                _("SFTP with %(recipient)s keeps failing") % {"recipient": server.recipient},
                text,
                at,
            )


def _tell_admins(server: OutsideServer, title: str, text: str, at: datetime) -> None:
    notify(
        server.publisher_id,
        "delivery.failed",
        key=f"server {server.pk} {at}",
        title=title,
        text=text,
        link=reverse("portal:server", args=[server.recipient.code]),
        data={"channel": "sftp", "recipient": server.recipient.code},
        at=at,
    )


@transaction.atomic
def _went_well(server: OutsideServer, is_asked: bool, at: datetime) -> None:
    again = at + timedelta(minutes=server.collect_minutes) if server.collect_folder else None
    if _record(server, again, failures=0, offered_key="") and (is_asked or server.failures):
        server.note("Signed in. Everything is up to date.", at)
