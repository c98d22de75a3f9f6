from django_scopes import scopes_disabled

from ingest.jobs.running import run_job
from ingest.sending.services import check_works, send_exports
from tests.access.rules import OTHER_PUBLISHER, PUBLISHER, SENDERS, Route, Rule
from tests.access.scene import MARKER
from tests.catalogue.works import a_typed_work, add_works
from tests.sending.steps import OUTSIDE, add
from tests.world import SOCIETY, Role
from works.catalogue.choosing import Choice


def furnish(scene):
    (work,) = add_works(scene.world, a_typed_work(f"{MARKER} MARCH", number="SENT1"))
    add(scene.world)
    with scene.world.acting_as(Role.EDITOR) as editor:
        acting = {"by": editor, "at": scene.submission.received_at}
        scene.dispatch = check_works(choice=Choice(work=[work.id]), to=[OUTSIDE, SOCIETY], **acting)
        run_job(scene.dispatch.job_id)
        (scene.export,) = send_exports(dispatch=scene.dispatch, to=[OUTSIDE], **acting)
    with scopes_disabled():
        run_job(scene.export.job_id)


def _dispatch(scene):
    return [scene.dispatch.pk]


def _export(scene):
    return [scene.export.pk]


def _recipient(scene):
    return [OUTSIDE]


def _own(admits, status=200, **others):
    return Rule(admits, not_found=OTHER_PUBLISHER, status=status, **others)


def _any(admits, status=200, **others):
    return Rule(admits | OTHER_PUBLISHER, status=status, **others)


def _settings(scene):
    return {"version": "2.2", "sender_code": "AB"}


def _new(scene):
    return {"code": "005", **_settings(scene)}


ROUTES = {
    "portal:exports": Route(get=_any(PUBLISHER)),
    "portal:send_works": Route(
        get=_any(SENDERS), post=_any(SENDERS, 302, data=lambda _: {"what": "every", "to": SOCIETY})
    ),
    "portal:dispatch": Route(_dispatch, get=_own(PUBLISHER)),
    "portal:send_dispatch": Route(_dispatch, post=_own(SENDERS, 302)),
    "portal:check_dispatch_again": Route(_dispatch, post=_own(SENDERS, 302)),
    "portal:discard_dispatch": Route(_dispatch, post=_own(SENDERS, 302)),
    "portal:export": Route(_export, get=_own(PUBLISHER)),
    "portal:export_file": Route(_export, get=_own(PUBLISHER)),
    "portal:export_findings": Route(_export, get=_own(PUBLISHER)),
    "portal:recipients": Route(get=_any(PUBLISHER)),
    "portal:add_recipient": Route(
        lambda _: ["society"], get=_any(SENDERS), post=_any(SENDERS, 302, data=_new)
    ),
    "portal:recipient": Route(
        _recipient, get=_own(SENDERS), post=_own(SENDERS, 302, data=_settings)
    ),
    "portal:remove_recipient": Route(_recipient, post=_own(SENDERS, 302)),
    "api:recipients": Route(get=_any(PUBLISHER), post=_any(SENDERS, 201, data=_new, as_json=True)),
    "api:recipient": Route(
        _recipient,
        get=_own(PUBLISHER),
        patch=_own(SENDERS, data=_settings, as_json=True),
        delete=_own(SENDERS, 204),
    ),
    "api:dispatches": Route(
        post=_any(SENDERS, 202, data=lambda _: {"to": [SOCIETY]}, as_json=True)
    ),
    "api:dispatch": Route(_dispatch, get=_own(PUBLISHER), delete=_own(SENDERS, 204)),
    "api:send_dispatch": Route(_dispatch, post=_own(SENDERS, 202, as_json=True)),
    "api:exports": Route(get=_any(PUBLISHER)),
    "api:export": Route(_export, get=_own(PUBLISHER)),
    "api:export_items": Route(_export, get=_own(PUBLISHER)),
    "api:export_file": Route(_export, get=_own(PUBLISHER)),
}
