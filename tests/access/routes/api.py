from django.core.files.uploadedfile import SimpleUploadedFile

from tests.access import rules
from tests.access.rules import EVERYONE, MEMBERS, NOBODY, OUTSIDERS, PUBLISHER, SENDERS, Route, Rule
from tests.builders import a_file, a_work
from tests.world import SOCIETY

_BOTH_SIDES = Rule(PUBLISHER | rules.SOCIETY, not_found=OUTSIDERS)
_OF_THE_UPLOAD = Route(lambda scene: [scene.submission.pk], get=_BOTH_SIDES)


def _a_new_file(scene):
    return {"file": SimpleUploadedFile("new.V22", a_file(a_work("NEW"))), "to": SOCIETY}


ROUTES = {
    "api:me": Route(get=Rule(MEMBERS)),
    "api:uploads": Route(
        get=Rule(MEMBERS),
        post=Rule(SENDERS | rules.OTHER_PUBLISHER, status=202, data=_a_new_file),
    ),
    "api:upload": _OF_THE_UPLOAD,
    "api:transactions": _OF_THE_UPLOAD,
    "api:upload_file": _OF_THE_UPLOAD,
    "api:findings_sheet": _OF_THE_UPLOAD,
    "api:replies": Route(get=Rule(MEMBERS)),
    "api:reply_file": Route(lambda scene: [scene.reply.pk], get=_BOTH_SIDES),
    "api:works": Route(get=Rule(MEMBERS)),
    "api:work": Route(lambda scene: [scene.work.pk], get=_BOTH_SIDES),
    "api:openapi": Route(get=Rule(EVERYONE)),
    "api:reference": Route(get=Rule(EVERYONE)),
    "api:reference_topic": Route(lambda scene: ["uploads"], get=Rule(EVERYONE)),
    "api:unknown": Route(get=Rule(NOBODY, not_found=MEMBERS)),
}
