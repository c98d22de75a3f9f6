"""A publisher's settings for an outside recipient's server."""

import re
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from ingest.sending.models import Export
from ingest.sending.recipients import ONLY_EDITORS, locked_recipients
from ingest.sftp.models import OutsideServer, Parcel, ServerEvent
from ingest.sftp.sshkeys import new_private_key, public_half
from ingest.sftp.visiting import start_visit
from works.audit.services import log_change
from works.catalogue.services import require_editor
from works.sealing import seal
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Membership

SETTINGS = (
    "host port username send_folder collect_folder collect_minutes removes_collected is_paused"
).split()
SHORTEST_INTERVAL, LONGEST_INTERVAL = 5, 7 * 24 * 60
_HOST = re.compile(r"[a-z0-9_]([a-z0-9_.-]{0,251}[a-z0-9])?|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]{1,40}")


def servers() -> QuerySet[OutsideServer]:
    return OutsideServer.objects.select_related("recipient", "job").filter(
        recipient__is_removed=False
    )


def events_of(server: OutsideServer) -> QuerySet[ServerEvent]:
    return ServerEvent.objects.filter(server=server)


def waiting_for(server: OutsideServer) -> QuerySet[Parcel]:
    waiting = Parcel.objects.filter(server=server, state=Parcel.State.WAITING)
    return waiting.select_related("export").order_by("export__created_at")


def goes_by_sftp(export: Export) -> bool:
    """It is waiting to, or will be within a moment."""
    if parcel := getattr(export, "parcel", None):
        return bool(parcel.state == Parcel.State.WAITING)
    since = getattr(getattr(export.recipient, "server", None), "delivers_from", None)
    return bool(since and export.sent_at and not export.is_hosted and since <= export.sent_at)


@transaction.atomic
def set_server(
    *,
    code: str,
    password: str | None = None,
    private_key: str = "",
    by: Membership,
    at: datetime,
    **settings: Any,
) -> OutsideServer:
    """A password of None keeps the stored one. Without a private key, one is made."""
    require_editor(by, ONLY_EDITORS)
    (recipient,) = locked_recipients(by, [code])
    if recipient.account:
        raise Invalid(
            host=_("%(recipient)s is hosted here, so it gets your files with no server.")
            % {"recipient": recipient}
        )
    old = OutsideServer.objects.select_for_update(no_key=True).filter(recipient=recipient).first()
    server = old or OutsideServer(publisher_id=by.tenant_id, recipient=recipient)
    before, address = _described(server) if old else None, (server.host, server.port)
    for name, value in settings.items():
        setattr(server, name, value)
    server.host = server.host.strip().strip("[]").lower()
    server.collect_folder = "" if recipient.is_licensee else server.collect_folder
    _check(server)
    if (server.host, server.port) != address:
        if server.has_password and password is None:  # Or an editor could have it sent anywhere.
            raise Invalid(password=_("The address has changed, so give the password again."))
        server.host_key = server.offered_key = ""
    if password is not None:
        server.sealed_password = password and seal(password)
    if key := private_key.strip() or ("" if old else new_private_key()):
        key = "".join(f"{line}\n" for line in key.splitlines())
        server.public_key, server.sealed_key = public_half(key), seal(key)
    server.failures = 0
    server.save()
    given = {"password": password is not None, "key": bool(private_key)}
    after = _described(server) | {"replaced": [name for name in given if given[name]]}
    action = "changed" if old else "added"
    log_change(server, action=action, tenant=by.tenant, by=by.user, before=before, after=after)
    if not server.is_paused:
        start_visit(server.pk, at, is_asked=True)
    return server


def _described(server: OutsideServer) -> dict[str, Any]:
    return model_to_dict(server, SETTINGS)


def _check(server: OutsideServer) -> None:
    problems = {}
    if not _HOST.fullmatch(server.host):
        problems["host"] = _("Give only the host's name or address, such as sftp.example.org.")
    if not 0 < server.port < 65536:
        problems["port"] = _("A port is from 1 to 65535. SFTP's usual one is 22.")
    if not SHORTEST_INTERVAL <= server.collect_minutes <= LONGEST_INTERVAL:
        problems["collect_minutes"] = _("Choose from %(shortest_interval)s minutes to a week.") % {
            "shortest_interval": SHORTEST_INTERVAL
        }
    for name in ("username", "send_folder", "collect_folder"):
        text = getattr(server, name)
        if not text.isprintable() or len(text) > 200 or not (text or name == "collect_folder"):
            problems[name] = _(
                "Give up to 200 characters of plain text, as the recipient told you."
            )
    if problems:
        raise Invalid(**problems)


@transaction.atomic
def confirm_host_key(
    *, server: OutsideServer, fingerprint: str, by: Membership, at: datetime
) -> None:
    """The fingerprint is the one that the user saw, in case the host has shown another since."""
    require_editor(by, ONLY_EDITORS)
    row = OutsideServer.objects.filter(pk=server.pk)
    now = row.select_for_update(no_key=True).first()
    if not now or not now.offered_key:
        raise AlreadyDecided(_("No host key is waiting to be confirmed."))
    if fingerprint.strip() != now.offered_fingerprint:
        raise Invalid(
            fingerprint=_(
                "The host shows %(offered_fingerprint)s, which is another key. "
                "Ask the recipient which is right."
            )
            % {"offered_fingerprint": now.offered_fingerprint}
        )
    row.update(host_key=now.offered_key, offered_key="", delivers_from=now.delivers_from or at)
    before, after = ({"host_key": each} for each in (now.fingerprint, now.offered_fingerprint))
    log_change(
        now, action="host key confirmed", tenant=by.tenant, by=by.user, before=before, after=after
    )
    now.note(f"{by.user} confirmed the key {now.offered_fingerprint}.", at)
    start_visit(now.pk, at, is_asked=True)


@transaction.atomic
def visit_now(*, server: OutsideServer, by: Membership, at: datetime) -> None:
    require_editor(by, ONLY_EDITORS)
    if server.is_paused:
        raise AlreadyDecided(_("The server is paused. Resume it in its settings."))
    start_visit(server.pk, at, is_asked=True)


@transaction.atomic
def remove_server(*, server: OutsideServer, by: Membership) -> None:
    """Its credentials and its log go with it."""
    require_editor(by, ONLY_EDITORS)
    log_change(server, action="removed", tenant=by.tenant, by=by.user, before=_described(server))
    OutsideServer.objects.filter(pk=server.pk).delete()


@transaction.atomic
def deliver(*, export: Export, by: Membership, at: datetime) -> None:
    """For a file that was made before the server was set up, cancelled, or lost by the host."""
    require_editor(by, ONLY_EDITORS)
    server = servers().filter(recipient=export.recipient_id).first()
    if not server or export.is_hosted or export.state != Export.State.SENT:
        raise AlreadyDecided(_("Only a finished file for a recipient with an SFTP server can go."))
    fresh = {"state": Parcel.State.WAITING, "is_uploaded": False, "delivered_at": None}
    parcel, _is_new = Parcel.objects.get_or_create(export=export, defaults={"server": server})
    Parcel.objects.filter(pk=parcel.pk).exclude(state=Parcel.State.WAITING).update(**fresh)
    log_change(export, action="delivery asked for", tenant=by.tenant, by=by.user)
    start_visit(server.pk, at, is_asked=True)


@transaction.atomic
def cancel_delivery(*, export: Export, by: Membership, at: datetime) -> None:
    require_editor(by, ONLY_EDITORS)
    waiting = Parcel.objects.filter(export=export, state=Parcel.State.WAITING)
    if not waiting.update(state=Parcel.State.CANCELLED):
        raise AlreadyDecided(_("This file is not waiting to be delivered."))
    log_change(export, action="delivery cancelled", tenant=by.tenant, by=by.user)
    server = OutsideServer.objects.get(recipient=export.recipient_id)
    server.note(f"{by.user} cancelled the delivery of {export.name}.", at)
