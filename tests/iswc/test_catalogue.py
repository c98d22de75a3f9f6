"""A publisher gets ISWCs for its catalogue."""

import json

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from ingest.answers.receiving import receive_answers
from ingest.jobs.models import Job
from ingest.pipeline.inline import run_until_idle
from tests.builders import checked
from tests.builders.iswc import a_party, a_submission
from tests.catalogue.works import a_typed_work, a_writer, add_works
from tests.iswc.agency import FOREIGN, ask, bytes_of, nth, open_agency
from tests.pipeline.outcomes import replies
from tests.world import SOCIETY, Role
from works.catalogue.models import CatalogueWork
from works.domain.iswc import Obstacle
from works.standings.iswcs import decide_iswc
from works.standings.models import IswcOffer

pytestmark = pytest.mark.usefixtures("unscoped")
API = "/api/v1/catalogue"
WORKS = [
    a_typed_work("Harbour Lights", number="A1"),
    a_typed_work("Берёзы", number="A2"),
    a_typed_work("Nameless", a_writer("Rue", ipi_name_number=""), number="A3"),
    a_typed_work("Remix", number="A4", version_type="MOD"),
]


def order(world, **body):
    api = world.api(Role.EDITOR)
    made = api.post(f"{API}/iswc-requests/", body, "application/json").json()
    run_until_idle()
    return api.get(made["url"]).json() if "url" in made else made


def states(world, made):
    listed = world.api(Role.EDITOR).get(made["works_url"]).json()["results"]
    return [each["state"] for each in listed]


def iswcs():
    return list(CatalogueWork.objects.order_by("pk").values_list("iswc", flat=True))


def imported(world, data):
    api = world.api(Role.EDITOR)
    url = api.post(f"{API}/iswc-answers/", {"file": ContentFile(data, "answer")}).json()["url"]
    run_until_idle()
    job = api.get(url).json()
    return job["problem"] or job["counts"]


def test_a_hosted_society_answers_at_once_and_nothing_is_overwritten(world):
    add_works(world, *WORKS)
    assert "has not enabled" in order(world, agency=SOCIETY)["error"]["fields"]["agency"][0]
    open_agency(world)
    lacking = world.api(Role.EDITOR).get(f"{API}/without-iswc/").json()["results"]
    edits = [[fault["edit"] for fault in each["obstacles"]] for each in lacking]
    assert edits == [[], [], ["ISWC952"], ["ISWC953"]]
    made = order(world, agency=SOCIETY)
    assert states(world, made) == ["given", "given", "left_out", "left_out"]
    assert iswcs() == [nth(1), nth(2), "", ""]

    ask(world, a_submission("N1", "TWIN", a_party("SORREL")), by=Role.OTHER_PUBLISHER)
    twins = add_works(world, a_typed_work("Twin", iswc=FOREIGN), a_typed_work("Twin"))
    made = order(world, agency=SOCIETY, kind="resolve", works=[twins[0].id])
    assert (states(world, made), IswcOffer.objects.get().iswc) == (["to_decide"], nth(3))
    by = world.member(Role.EDITOR)
    decide_iswc(offer=IswcOffer.objects.get(), takes=False, by=by, at=timezone.now())
    assert states(world, made) == ["rejected"]
    apart = {"disambiguation_reason": "DIT", "disambiguate_from": [nth(3)]}
    order(world, agency=SOCIETY, works=[twins[1].id], **apart)
    assert iswcs()[-2:] == [FOREIGN, nth(4)]


@pytest.mark.parametrize("form", ["json", "flat", "isr"])
def test_an_outside_agency_gets_a_named_file_and_its_answer_is_imported(world, form):
    abroad = a_writer(
        "Yarrow", pr_society="035", mr_society="035", sr_society="035", controlled=False
    )
    add_works(
        world, *WORKS[:3], a_typed_work("Abroad", abroad, number="A5", chains_are_derived=False)
    )
    made = order(world, agency="PRS", form=form)
    assert states(world, made) == ["awaited", "awaited", "left_out", "left_out"]
    ending = {
        "json": "_052_BRS_315.json",
        "flat": "_052_BRS_315.txt",
        "isr": "0001BRS_052_V3-0-0.ISR",
    }
    assert made["name"].endswith(ending[form])
    request = world.api(Role.EDITOR).get(made["file_url"]).getvalue()
    assert form != "isr" or checked(request).findings == []
    assert "holds no answer" in imported(world, request)

    # The hosted society stands in for the outside one, and its answers stay out of the catalogue.
    open_agency(world, size=1)
    sent = world.send(request + b"\r\n", name=made["name"])
    answer = bytes_of(replies(sent)[-1])
    Job.objects.filter(state="queued").delete()
    if form == "json":
        assert "Nothing was imported" in imported(world, answer[:-9])
        assert iswcs() == [""] * 4
    assert imported(world, answer) == imported(world, answer) == {"given": 1, "rejected": 1}
    assert (states(world, made)[:2], iswcs()[:2]) == (["given", "rejected"], [nth(1), ""])
    if form == "json":
        other = json.loads(answer)
        other["acknowledgements"][0] |= {"workcode": "A2"}
        assert imported(world, json.dumps(other).encode()) == {"unknown": 1, "rejected": 1}


def test_the_pages_take_a_fixed_number_of_queries(world):
    open_agency(world)
    add_works(world, *WORKS[1:3])
    made, editor = order(world, agency="052"), world.browser(Role.EDITOR)

    def queries():
        with CaptureQueriesContext(connection) as asked:
            for page in ("", "requests/", f"requests/{made['id']}/"):
                assert editor.get(f"/iswcs/{page}").status_code == 200
        return len(asked)

    few = queries()
    add_works(world, WORKS[0], WORKS[3])
    made = order(world, agency="052")
    assert queries() == few
    page = editor.get("/iswcs/", {"only": "unidentified"}).text
    assert ("Ada Rue has no IPI name number" in page, "Harbour Lights" in page) == (True, False)
    refused = editor.post(
        "/iswcs/ask/", {"kind": "allocate", "agency": "outside", "outside": "312"}
    )
    assert "CISAC only resolves" in refused.text


def test_the_list_is_filtered_by_each_reason_for_not_being_eligible(world):
    def alone(title, **societies):
        societies = {"pr_society": "", "mr_society": "", "sr_society": ""} | societies
        writer = a_writer(title, controlled=False, **societies)
        return a_typed_work(title, writer, chains_are_derived=False)

    def listed(only):
        found = world.api(Role.EDITOR).get(f"{API}/without-iswc/", {"only": only}).json()
        return [[fault["edit"] for fault in each["obstacles"]] for each in found["results"]]

    add_works(world, *WORKS[1:], alone("Olden", pr_society="000"), alone("Stray"))
    reasons = [listed(each) for each in Obstacle]
    assert reasons == [[["ISWC952"]], [["ISWC953"]], [["ISWC958"]], [["ISWC957"]]]
    assert (listed("eligible"), len(listed("not_eligible"))) == ([[]], 4)
    open_agency(world)  # It may know the writer.
    assert (listed("eligible"), listed("no_society")) == ([[], []], [])


def test_an_isa_imported_from_the_status_board_settles_its_request(world):
    add_works(world, *WORKS[:2])
    made = order(world, agency="PRS", form="isr")
    api, by = world.api(Role.EDITOR), world.member(Role.EDITOR)
    open_agency(world, size=1)
    sent = world.send(api.get(made["file_url"]).getvalue(), name=made["name"])
    Job.objects.filter(state="queued").delete()
    for reply in replies(sent):
        file = ContentFile(bytes_of(reply), reply.name)
        receive_answers(file=file, society="052", by=by, at=timezone.now())
        run_until_idle()
    assert (states(world, made), iswcs()) == (["given", "rejected"], [nth(1), ""])
