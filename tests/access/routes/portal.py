from django.core.files.base import ContentFile

from tests.access.rules import MEMBERS, OTHER_PUBLISHER, PUBLISHER, SENDERS, Route, Rule
from tests.builders import a_file, a_work
from tests.world import SOCIETY

_ANY_PUBLISHER = PUBLISHER | OTHER_PUBLISHER
_OWN = Rule(PUBLISHER, not_found=OTHER_PUBLISHER)


def _file(scene):
    return [scene.submission.pk]


def _an_upload(scene):
    return {"file": ContentFile(a_file(a_work("W9")), "new.V22"), "to": SOCIETY}


ROUTES = {
    "portal:home": Route(
        get=Rule(MEMBERS, status={role: 200 if role in _ANY_PUBLISHER else 302 for role in MEMBERS})
    ),
    "portal:upload": Route(post=Rule(SENDERS | OTHER_PUBLISHER, status=302, data=_an_upload)),
    "portal:files": Route(get=Rule(_ANY_PUBLISHER)),
    "portal:file": Route(_file, get=_OWN),
    "portal:progress": Route(_file, get=_OWN),
    "portal:send": Route(_file, post=Rule(SENDERS, not_found=OTHER_PUBLISHER, status=302)),
    "portal:findings_sheet": Route(_file, get=_OWN),
    "portal:file_as_sent": Route(_file, get=_OWN),
    "portal:transaction": Route(
        lambda scene: [scene.submission.pk, scene.result.position + 1], get=_OWN
    ),
    "portal:reply": Route(lambda scene: [scene.reply.pk], get=_OWN),
    "portal:works": Route(get=Rule(_ANY_PUBLISHER)),
    "portal:work": Route(lambda scene: [scene.claim.pk], get=_OWN),
}
