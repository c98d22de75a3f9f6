"""What staff see and set."""

import io
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from ingest.iswc.models import IswcRequest
from ingest.iswc.sheets import SHEETS
from ingest.pipeline.inline import run_until_idle
from tests.builders import SENDER, a_work, ipi_of
from tests.builders.iswc import a_submission, apart_from
from tests.iswc.agency import FENNEL, FOREIGN, ask, nth, open_agency
from tests.staff.pages import follow, listed, text_of
from tests.world import RIVAL, Role
from works.audit.models import AuditEntry
from works.iswc.models import IswcCase

pytestmark = pytest.mark.usefixtures("unscoped")
LISTS = ("iswcs", "iswc-requests", "iswc-cases", "special-parties", "iswc-reports")


def test_every_figure_leads_to_its_rows_and_every_report_has_a_spreadsheet(world):
    open_agency(world)
    clerk, api = world.browser(Role.REVIEWER), world.api(Role.SOCIETY_VIEWER)

    def queries():
        with CaptureQueriesContext(connection) as asked:
            assert {clerk.get(f"/admin/{each}/").status_code for each in LISTS} == {200}
        return len(asked)

    world.send(a_work("K1", "KNOWN", iswc=FOREIGN))
    ask(world, a_submission("W1", "=SUM(A1)"), a_submission("W2", "=SUM(A1)", **apart_from(nth(1))))
    sought = [a_submission("N1", "KNOWN", FENNEL), a_submission("N2", "=SUM(A1)")]
    ask(world, *sought, a_submission("N3", "UNHEARD"), find=True, by=Role.OTHER_PUBLISHER)
    few = queries()
    ask(
        world,
        a_submission("W3", "=SUM(A1)"),
        a_submission("W4", ""),
        a_submission("W5", "=SUM(A2)"),
    )
    assert queries() == few
    IswcRequest.objects.filter(work_code="W1").update(
        answered_at=F("received_at") + timedelta(hours=2)
    )

    report = api.get("/api/v1/agency/report/").json()
    outcomes = {"allocated": 3, "verified": 1, "held": 2, "technical": 1, "business": 1}
    others = {"on_time": 5, "late": 1, "unanswered": 2, "here": 3, "elsewhere": 1}
    assert (report["totals"], report["longest_wait_seconds"]) == (outcomes | others, 7200)
    assert api.get("/api/v1/agency/report/", {"until": "2020-01-01"}).json()["totals"] == {}
    page = clerk.get("/admin/iswc-reports/", {"since": "2019-02-03"})
    figures = {
        f for chart in page.context["charts"].values() for f in chart.rows[-1][1] if f.number
    }
    assert len(figures) == 12
    for figure in figures:
        assert len(clerk.get(figure.url).context["cl"].result_list) == figure.number, figure

    urls = {
        name: api.post("/api/v1/agency/sheets/", {"report": name}, "application/json").json()[
            "file_url"
        ]
        for name in SHEETS
    }
    run_until_idle()
    sheets = {
        name: CalamineWorkbook.from_filelike(io.BytesIO(api.get(url).getvalue()))
        .get_sheet_by_index(0)
        .to_python()[1:]
        for name, url in urls.items()
    }
    assert [(row[0], row[3], row[9]) for row in sheets["interest"][:2]] == [
        (FOREIGN, "KNOWN", ""),
        (nth(1), "=SUM(A1)", SENDER),
    ]
    assert ipi_of("FENNEL") in sheets["interest"][0][5]
    assert [(row[1], row[6], row[8]) for row in sheets["resolutions"]] == [
        (RIVAL, FOREIGN, ""),
        (RIVAL, "", "ISWC962"),
        (RIVAL, "", "ISWC961"),
    ]
    daily = [sheets[name][0][1:] for name in ("outcomes", "timing", "allocations")]
    assert daily == [[3, 1], [5, 1, 2, 60], [3]]
    assert sorted(row[1] for row in sheets["rejections"]) == ["ISWC908", "ISWC961"]


def test_staff_set_up_the_agency_and_decide_a_case_in_the_admin(world):
    admin = world.browser(Role.SOCIETY_ADMIN)
    assert "has no block" in admin.get("/admin/iswc-settings/").text
    form = {
        "warn_below": 9,
        "in_registration": "off",
        "target_minutes": 5,
        "first_iswc": 900_000_000,
    }
    assert "in order" in admin.post("/admin/iswc-settings/save/", form).text
    admin.post("/admin/iswc-settings/save/", form | {"last_iswc": 900_000_009})
    admin.post(f"/admin/publishers/{world.account().pk}/iswcs/", {"allowed": ""})
    parties = {"treatment": "ignore", "parties": f"{ipi_of('FILLER')}, A filler\n\n12"}
    assert "Not an IPI name number: 12." in admin.post("/admin/special-parties/add/", parties).text
    admin.post("/admin/special-parties/add/", parties | {"parties": parties["parties"][:-2]})
    assert listed(admin, "special-parties") == [f"A filler {ipi_of('FILLER')}"]

    twins = a_submission(), a_submission("W2", **apart_from(nth(1))), a_submission("W3")
    assert ask(world, *twins, a_submission("W4", "PAPER LANTERN")) == [nth(1), nth(2), 962, nth(3)]
    assert "Only 7 ISWCs are left" in text_of(admin.get("/admin/"))
    assert listed(admin, "works", q="lantern") == ["PAPER LANTERN", *["PAPER LANTERNS"] * 2]
    assert "SORREL ADA" in follow(admin, admin.get("/admin/duplicates/"), "PAPER LANTERN").text
    case = IswcCase.objects.get()
    decide = f"/admin/iswc-cases/{case.pk}/decide/"
    assert "The reason is empty" in admin.post(decide, {"decision": "refuse"}).text
    admin.post(decide, {"decision": f"same {case.candidates[1]}"})
    work = follow(admin, admin.get(f"/admin/iswc-cases/{case.pk}/"), "R000000002")
    assert "disambiguated as: another work, same title" in text_of(work)
    assert f"was confirmed to {SENDER} W3" in text_of(work)
    logged = AuditEntry.objects.filter(by__isnull=False, tenant=case.society).order_by("pk")
    assert [each.action for each in logged] == ["changed", "changed", "listed", "decided"]
