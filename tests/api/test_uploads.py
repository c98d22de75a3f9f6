from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from python_calamine import CalamineWorkbook

from ingest.formats.limits import Limits
from ingest.pipeline.inline import run_until_idle
from tests.builders import a_file, a_work, an_agreement
from tests.world import OTHER_SOCIETY, SOCIETY, Role

UPLOADS = "/api/v1/uploads/"
GREEDY = a_work("W2", "GREEDY").set("SPU", pr_share=6000).set("SWR", pr_share=4000)


def post(client, data=None, name=f"CW240001BRS_{SOCIETY}.V22", url=UPLOADS, **fields):
    file = SimpleUploadedFile(name, a_file(a_work()) if data is None else data)
    return client.post(url, {"file": file, **fields})


def values(client, url, field, **query):
    return [row[field] for row in client.get(url, query).json()["results"]]


@pytest.fixture
def api(world):
    return world.api(Role.EDITOR)


def test_a_file_is_queued_and_then_answered_with_an_ack(api):
    sent = post(api)
    queued = sent.json()
    assert (sent.status_code, sent["Location"]) == (202, queued["url"])
    assert (queued["state"], queued["progress"], queued["replies"]) == ("queued", 0, [])

    run_until_idle()

    done = api.get(queued["url"]).json()
    assert (done["state"], done["progress"], done["counts"]) == ("done", 1, {"AS": 1})
    assert done["society"]["code"] == SOCIETY
    ack = api.get(done["replies"][0]["url"], headers={"Accept": "text/plain"}).getvalue()
    assert [line[157:159] for line in ack.splitlines() if line.startswith(b"ACK")] == [b"AS"]
    assert api.get(done["file_url"]).getvalue() == a_file(a_work())


def test_the_same_bytes_are_the_same_upload_unless_sent_to_another_society(api):
    first, again, abroad = post(api), post(api), post(api, to=OTHER_SOCIETY)
    assert (again.status_code, again.json()["id"]) == (200, first.json()["id"])
    assert (abroad.status_code, abroad.json()["society"]["code"]) == (202, OTHER_SOCIETY)


def test_a_check_registers_nothing_and_is_hidden_from_the_society(api, world):
    url = post(api, check_only="true").json()["url"]
    run_until_idle()

    checked, staff = api.get(url).json(), world.api(Role.SOCIETY_ADMIN)
    assert (checked["check_only"], checked["counts"], checked["replies"]) == (True, {"AS": 1}, [])
    assert values(api, "/api/v1/works/", "id") == values(staff, UPLOADS, "id") == []
    for link in ("url", "transactions_url", "file_url", "findings_sheet_url"):
        assert staff.get(checked[link]).status_code == 404


@pytest.mark.parametrize(
    ("options", "field", "cure"),
    [
        ({"name": "songs.txt"}, "to", "Choose one of yours"),
        ({"to": "052"}, "to", "no account with"),
        ({"to": "0\0"}, "to", "Null characters"),
        ({"check_only": "perhaps"}, "check_only", "boolean"),
        ({"checkonly": "true"}, "checkonly", "check_only"),
        ({"url": f"{UPLOADS}?check_only=true"}, "check_only", "not known here"),
        ({"file": "songs.V22"}, "file", "file=@PATH"),
    ],
)
def test_a_faulty_request_names_its_field_and_queues_nothing(api, options, field, cure):
    refused = post(api, **options)
    assert refused.status_code == 400
    assert cure in refused.json()["error"]["fields"][field][0]
    assert values(api, UPLOADS, "id") == []


@pytest.mark.parametrize("size", [1025, 100_000], ids=["once read", "before it is read"])
def test_a_file_over_the_limit_is_refused_with_the_limit(api, settings, size):
    settings.LIMITS = Limits(file_size=1024)
    refused = post(api, b"x" * size)
    assert (refused.status_code, refused.json()["error"]["code"]) == (413, "too_large")
    assert "1 KiB" in refused.json()["error"]["message"]


def test_a_rejected_file_is_done_and_each_transaction_says_why(api, world):
    url = f"{UPLOADS}{world.send(a_work(), sender_ipi='00000000199').pk}/"
    upload = api.get(url).json()
    (transaction,) = api.get(upload["transactions_url"]).json()["results"]
    assert (upload["state"], upload["file_rejected"]) == ("done", True)
    assert upload["findings"][0]["severity"] == "ER"
    assert (transaction["status"], transaction["findings"][0]) == ("RJ", upload["findings"][0])


def test_an_upload_says_what_was_not_checked(api, world):
    submission = world.send(a_work())
    groups = api.get(f"{UPLOADS}{submission.pk}/").json()["not_checked"]
    assert sorted(e for group in groups for e in group["edits"]) == sorted(submission.not_checked)
    assert any("IPI" in group["reason"] for group in groups)


def test_transactions_come_in_order_with_their_numbers_and_findings(api, world):
    url = f"{UPLOADS}{world.send(an_agreement('A1'), a_work(), GREEDY).pk}/"
    agreement, good, bad = api.get(f"{url}transactions/").json()["results"]

    assert (agreement["submitter_agreement_number"], agreement["submitter_work_number"]) == (
        "A1",
        "",
    )
    work = api.get(f"/api/v1/works/{good['work_id']}/").json()
    assert (good["status"], good["society_work_number"]) == ("AS", work["society_work_number"])
    assert (bad["submitter_work_number"], bad["status"], bad["work_id"]) == ("W2", "RJ", None)
    finding = next(each for each in bad["findings"] if each["edit"] == "NWRT004")
    assert finding["severity"] == "TR"
    assert finding["message"] == f"{finding['problem']} {finding['fix']}"
    book = CalamineWorkbook.from_filelike(BytesIO(api.get(f"{url}findings-sheet/").getvalue()))
    assert any("NWRT004" in row for row in book.get_sheet_by_index(0).to_python())


def test_transactions_are_filtered(api, world):
    url = f"{UPLOADS}{world.send(a_work(), GREEDY).pk}/transactions/"
    for query, numbers in [
        ({"status": "RJ"}, ["W2"]),
        ({"status": ["RJ", "AS"]}, ["W1", "W2"]),
        ({"edit": "nwrt004"}, ["W2"]),
        ({"edit": "NWRT004", "severity": "FR"}, []),
        ({"search": "lantern"}, ["W1"]),
        ({"search": "%"}, []),
    ]:
        assert values(api, url, "submitter_work_number", **query) == numbers, query


def test_uploads_are_listed_newest_first_and_filtered(api, world):
    world.send(a_work(), name="home")
    world.send(a_work(), name="abroad", to=OTHER_SOCIETY)
    world.receive(a_work(), name="trial", check_only=True)
    for query, names in [
        ({}, ["trial", "abroad", "home"]),
        ({"check_only": "false"}, ["abroad", "home"]),
        ({"state": "queued"}, ["trial"]),
        ({"society": OTHER_SOCIETY}, ["abroad"]),
        ({"publisher": "NET"}, []),
        ({"search": "HOM"}, ["home"]),
        ({"received_before": "2020-01-01"}, []),
        ({"received_since": "2020-01-01", "state": "done"}, ["abroad", "home"]),
    ]:
        assert values(api, UPLOADS, "name", **query) == names, query
    assert values(world.api(Role.REVIEWER), UPLOADS, "name") == ["home"]
