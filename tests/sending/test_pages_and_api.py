import hashlib

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from ingest.pipeline.inline import run_until_idle
from tests.api.described import Described
from tests.catalogue.works import a_typed_work, a_writer, add_works
from tests.sending.steps import OUTSIDE, add, sent
from tests.world import SOCIETY, Role


def test_a_program_adds_a_recipient_reads_the_findings_sends_and_downloads(world):
    api = Described(world, Role.EDITOR)
    add_works(world, a_typed_work(), a_typed_work("Poem", a_writer(designation="A"), number="W2"))
    siae = api.post("catalogue/recipients/", 201, code="siae", next_sequence=120)
    assert (siae["code"], siae["next_file_name"][4:8]) == ("074", "0120")
    assert [each["is_hosted"] for each in api.listed("catalogue/recipients/")].count(True) == 2
    assert "to" in api.post("catalogue/dispatches/", 400, to=["035"])["fields"]
    assert "works" in api.post("catalogue/dispatches/", 400, to=["074"], works=[10**15])["fields"]

    path = f"catalogue/dispatches/{api.post('catalogue/dispatches/', 202, to=['074'])['id']}/"
    api.post(f"{path}send/", 409)
    run_until_idle()
    (export,) = api.get(path)["exports"]
    (poem,) = api.listed(f"catalogue/exports/{export['id']}/items/", edit="NWRT042")
    api.post(f"{path}send/", 202)
    run_until_idle()

    assert (poem["number"], poem["outcome"], export["file"]) == ("W2", "left_out", None)
    (export,) = api.listed("catalogue/exports/", to="074", state="sent")
    download = api.client.get(export["file"])
    assert siae["next_file_name"] in download["Content-Disposition"]
    assert hashlib.sha256(download.getvalue()).hexdigest() == export["sha256"]


def test_lists_take_no_more_queries_as_they_grow(world):
    portal, api = world.browser(Role.EDITOR), world.api(Role.EDITOR)

    def queries(export):
        asked = [
            (portal, reverse("portal:exports")),
            (portal, reverse("portal:recipients")),
            (portal, reverse("portal:export", args=[export.pk])),
            (api, reverse("api:exports")),
            (api, reverse("api:recipients")),
            (api, reverse("api:export_items", args=[export.pk])),
        ]
        with CaptureQueriesContext(connection) as captured:
            assert {client.get(url).status_code for client, url in asked} == {200}
        return len(captured)

    add_works(world, a_typed_work("One"))
    few = queries(sent(world, SOCIETY))
    add_works(world, a_typed_work("Two"), a_typed_work("Three"))
    add(world)
    sent(world, OUTSIDE)

    assert queries(sent(world, SOCIETY)) <= few
