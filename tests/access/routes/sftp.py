from ingest.sftp.keys import add_key
from ingest.sftp.models import OutsideServer, Parcel
from ingest.sftp.sshkeys import fingerprint_of, new_private_key, public_half
from tests.access.rules import OTHER_PUBLISHER, PUBLISHER, SENDERS, Route, Rule
from tests.access.scene import MARKER
from tests.sending.steps import OUTSIDE
from tests.world import Role

KEY = public_half(new_private_key())


def furnish(scene):
    """It adds to what `sending` has furnished."""
    with scene.world.acting_as(Role.EDITOR) as editor:
        at, export = scene.submission.received_at, scene.export
        scene.ssh_key = add_key(
            public_key=public_half(new_private_key()), name=MARKER, by=editor, at=at
        )
        server = OutsideServer.objects.create(
            publisher_id=editor.tenant_id,
            recipient=export.recipient,
            host="127.0.0.1",
            username=MARKER,
            offered_key=KEY,
        )
        server.note(MARKER, at)
        Parcel.objects.create(server=server, export=export)


def _key(scene):
    return [scene.ssh_key.pk]


def _export(scene):
    return [scene.export.pk]


def _recipient(scene):
    return [OUTSIDE]


def _own(admits, status=200, **others):
    return Rule(admits, not_found=OTHER_PUBLISHER, status=status, **others)


def _owners(status):
    return Rule(SENDERS, not_found=OTHER_PUBLISHER | {Role.PUBLISHER_VIEWER}, status=status)


def _any(status=200, **others):
    return Rule(PUBLISHER | OTHER_PUBLISHER, status=status, **others)


def _new_key(scene):
    return {"public_key": KEY}


def _settings(scene):
    return {
        "host": "127.0.0.1",
        "port": 22,
        "username": "u",
        "send_folder": "in",
        "collect_minutes": 5,
    }


def _seen(scene):
    return {"fingerprint": fingerprint_of(KEY)}


ROUTES = {
    "portal:sftp": Route(get=_any(), post=_any(302, data=_new_key)),
    "portal:remove_ssh_key": Route(_key, post=_owners(302)),
    "portal:server": Route(_recipient, get=_own(PUBLISHER)),
    "portal:server_settings": Route(
        _recipient, get=_own(SENDERS), post=_own(SENDERS, 302, data=_settings)
    ),
    "portal:confirm_host_key": Route(_recipient, post=_own(SENDERS, 302, data=_seen)),
    "portal:visit_server": Route(_recipient, post=_own(SENDERS, 302)),
    "portal:remove_server": Route(_recipient, post=_own(SENDERS, 302)),
    "portal:deliver_export": Route(_export, post=_own(SENDERS, 302)),
    "portal:cancel_delivery": Route(_export, post=_own(SENDERS, 302)),
    "api:sftp": Route(get=_any()),
    "api:ssh_keys": Route(get=_any(), post=_any(201, data=_new_key, as_json=True)),
    "api:ssh_key": Route(_key, get=_owners(200), delete=_owners(204)),
    "api:server": Route(
        _recipient,
        get=_own(PUBLISHER),
        put=_own(SENDERS, data=_settings, as_json=True),
        delete=_own(SENDERS, 204),
    ),
    "api:confirm_host_key": Route(_recipient, post=_own(SENDERS, data=_seen, as_json=True)),
    "api:visit_server": Route(_recipient, post=_own(SENDERS, 202)),
    "api:server_log": Route(_recipient, get=_own(PUBLISHER)),
    "api:export_delivery": Route(
        _export, get=_own(PUBLISHER), post=_own(SENDERS, 202), delete=_own(SENDERS, 204)
    ),
}
