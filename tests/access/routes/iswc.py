from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.iswc import sheets
from ingest.iswc_requests.importing import IMPORT
from ingest.iswc_requests.models import IswcOrder
from ingest.jobs.models import Job
from tests.access.rules import (
    DECIDERS,
    EVERYONE,
    MEMBERS,
    OTHER_PUBLISHER,
    OTHER_SOCIETY,
    OUTSIDERS,
    PUBLISHER,
    SENDERS,
    SOCIETY,
    Route,
    Rule,
)
from tests.access.scene import MARKER
from tests.builders import ipi_of
from tests.world import Role
from works.iswc.models import IswcCase, SpecialParty

_ADMIN = frozenset({Role.SOCIETY_ADMIN})
_ADMINS = _ADMIN | OTHER_SOCIETY
_ANY_SOCIETY = Route(get=Rule(SOCIETY | OTHER_SOCIETY))
_ANY_PUBLISHER = Rule(PUBLISHER | OTHER_PUBLISHER)
_ANY_SENDER = SENDERS | OTHER_PUBLISHER
_SETTINGS = {"warn_below": 1, "in_registration": "off", "target_minutes": 1}
_NOT_STAFF = PUBLISHER | OUTSIDERS


@scopes_disabled()
def furnish(scene):
    society, publisher, now = scene.account.society, scene.account.publisher, timezone.now()
    scene.iswc_case = IswcCase.objects.create(
        society=society,
        account=scene.account,
        kind=IswcCase.Kind.SEVERAL,
        work_code="W9",
        title=MARKER,
        request={"work": {"title": MARKER, "submitter_work_number": "W9"}},
        candidates=[scene.work.pk],
        opened_at=now,
    )
    scene.special_party = SpecialParty.objects.create(
        society=society, ipi_name_number=ipi_of("FILLER"), name=MARKER, treatment="ignore"
    )
    done = {"label": MARKER, "state": Job.State.DONE}
    asked = {"report": "interest", "since": "2020-01-01", "until": "2020-01-02", "format": "csv"}
    scene.iswc_sheet = Job.objects.create(
        tenant=society, kind=sheets.WRITE_SHEET, arguments=asked, **done
    )
    scene.iswc_import = Job.objects.create(
        tenant=publisher, kind=IMPORT, arguments={"name": MARKER}, **done
    )
    scene.iswc_order = IswcOrder.objects.create(
        publisher=publisher,
        agency_code="052",
        is_hosted=False,
        allocates=True,
        form="json",
        choice={},
        name=MARKER,
        created_at=now.replace(year=2020, day=1),
        job=scene.iswc_import,
        sha256="0",
    )
    for path in (sheets.path_of(scene.iswc_sheet), scene.iswc_order.path):
        default_storage.save(path, ContentFile(MARKER.encode()))


def _of(name):
    return lambda scene: [getattr(scene, name).pk]


def _post(admits, not_found=frozenset(), status=302, as_json=False, **data):
    return Rule(admits, not_found, status, lambda scene: data, as_json)


def _a_file(scene):
    return {"file": ContentFile(b"{}", "answer.json")}


def _staff_page(name):
    return Route(_of(name), get=Rule(SOCIETY, not_found=OTHER_SOCIETY))


def _portal_page(name):
    return Route(_of(name), get=Rule(PUBLISHER, not_found=OTHER_PUBLISHER))


def _publishers_own(name):
    return Route(_of(name), get=Rule(PUBLISHER, not_found=SOCIETY | OUTSIDERS))


ROUTES = {
    "admin:works_numberedwork_changelist": _ANY_SOCIETY,
    "admin:ingest_iswcrequest_changelist": _ANY_SOCIETY,
    "admin:works_iswccase_changelist": _ANY_SOCIETY,
    "admin:works_iswccase_change": _staff_page("iswc_case"),
    "admin:works_iswccase_decide": Route(
        _of("iswc_case"), post=_post(DECIDERS, OTHER_SOCIETY, decision="refuse", reason="No.")
    ),
    "admin:works_specialparty_changelist": _ANY_SOCIETY,
    "admin:works_specialparty_add": Route(
        get=Rule(_ADMINS), post=_post(_ADMINS, treatment="reject", parties=ipi_of("BANNED"))
    ),
    "admin:works_specialparty_remove": Route(
        post=Rule(_ADMINS, status=302, data=lambda scene: {"row": scene.special_party.pk})
    ),
    "admin:iswc_settings": _ANY_SOCIETY,
    "admin:iswc_settings_save": Route(post=_post(_ADMINS, **_SETTINGS)),
    "admin:works_account_iswcs": Route(
        _of("account"), post=_post(_ADMIN, OTHER_SOCIETY, allowed="")
    ),
    "admin:works_work_prefer_iswc": Route(
        _of("work"), post=_post(DECIDERS, OTHER_SOCIETY, iswc="")
    ),
    "admin:iswc_reports": _ANY_SOCIETY,
    "admin:iswc_sheets": Route(post=_post(SOCIETY | OTHER_SOCIETY, report="timing")),
    "admin:iswc_sheet": _staff_page("iswc_sheet"),
    "admin:iswc_sheet_file": _staff_page("iswc_sheet"),
    "api:iswc_schema": Route(get=Rule(EVERYONE)),
    "api:iswc_requests": Route(get=Rule(MEMBERS)),
    "api:iswcs": _ANY_SOCIETY,
    "api:preferred_iswc": Route(_of("work"), post=_post(DECIDERS, _NOT_STAFF, 400, iswc="T")),
    "api:iswc_cases": _ANY_SOCIETY,
    "api:iswc_case": Route(_of("iswc_case"), get=Rule(SOCIETY, not_found=_NOT_STAFF)),
    "api:iswc_decision": Route(
        _of("iswc_case"), post=_post(DECIDERS, _NOT_STAFF, 200, decision="refuse", reason="No.")
    ),
    "api:agency_settings": _ANY_SOCIETY._replace(
        patch=_post(_ADMINS, status=200, as_json=True, **_SETTINGS)
    ),
    "api:agency_publishers": _ANY_SOCIETY,
    "api:agency_publisher": Route(
        _of("account"), put=_post(_ADMIN, OTHER_SOCIETY, 200, True, may_request_iswcs=True)
    ),
    "api:special_parties": _ANY_SOCIETY._replace(
        post=_post(
            _ADMINS, status=200, as_json=True, ipi_name_number=ipi_of("OLD"), treatment="reject"
        )
    ),
    "api:special_party": Route(_of("special_party"), delete=Rule(_ADMIN, OTHER_SOCIETY, 204)),
    "api:agency_report": _ANY_SOCIETY,
    "api:agency_sheets": Route(
        post=_post(SOCIETY | OTHER_SOCIETY, status=202, as_json=True, report="timing")
    ),
    "api:agency_sheet": Route(_of("iswc_sheet"), get=Rule(SOCIETY, not_found=_NOT_STAFF)),
    "portal:iswcs": Route(get=_ANY_PUBLISHER),
    "portal:request_iswcs": Route(get=Rule(_ANY_SENDER), post=_post(_ANY_SENDER, status=422)),
    "portal:iswc_orders": Route(get=_ANY_PUBLISHER),
    "portal:iswc_order": _portal_page("iswc_order"),
    "portal:iswc_order_file": _portal_page("iswc_order"),
    "portal:import_iswc_answers": Route(
        get=_ANY_PUBLISHER, post=Rule(_ANY_SENDER, status=302, data=_a_file)
    ),
    "portal:iswc_import": _portal_page("iswc_import"),
    "api:without_iswc": Route(get=Rule(MEMBERS)),
    "api:iswc_orders": Route(get=Rule(MEMBERS), post=_post(_ANY_SENDER, status=400, agency="none")),
    "api:iswc_order": _publishers_own("iswc_order"),
    "api:iswc_order_works": _publishers_own("iswc_order"),
    "api:iswc_order_file": _publishers_own("iswc_order"),
    "api:import_iswc_answers": Route(post=Rule(_ANY_SENDER, status=202, data=_a_file)),
    "api:iswc_import": _publishers_own("iswc_import"),
}
