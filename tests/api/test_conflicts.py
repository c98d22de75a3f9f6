import json
from hashlib import sha256

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.conflicts.desk import FRANCE, GERMANY, A, B, C, claim_of
from tests.world import OTHER_SOCIETY, RIVAL, SOCIETY, Role
from works.conflicts.casework import assign


def kept(region, right="mr"):
    return [each["kept"] for each in region["rights"][right]["claims"]]


def test_every_side_sees_one_case_and_nothing_private_of_a_rival(desk, first, second, staff):
    secret = {"tax_id": "987654321", "submitter_agreement_number": "SECRET-AG"}
    desk.send(A, claim_of(A, share=60, number="SECRET-W").set("SPU", **secret), name="SECRET.V22")
    desk.send(B, claim_of(B, "SORREL", 60, other="FENNEL"))
    reviewer = desk.world.member(Role.REVIEWER).user
    desk.do(Role.REVIEWER, assign, conflict=desk.cases()[0], assignee=reviewer)

    (row,) = staff.listed("conflicts/")
    assert (row["title"], row["kind"], row["state"]) == ("PAPER LANTERNS", "overclaim", "open")
    assert (row["excess"], row["territory"], row["ending"]) == ("20.00", "World", None)
    assert (row["assignee"], row["priority"]) == (reviewer.email, "normal")
    for side in (first, second):
        assert side.listed("conflicts/") == [row | {"assignee": None, "priority": None}]

    path = f"conflicts/{row['id']}/"
    case = second.get(path)
    assert [
        (s["publisher"]["code"], s["own"], s["submitter_work_number"]) for s in case["sides"]
    ] == [
        ("BRS", False, ""),
        ("NET", True, "W1"),
    ]
    (region,) = case["regions"]
    assert (region["rights"]["mr"]["total"], kept(region)) == ("120.00", ["40.00", "40.00"])
    assert region["rights"]["mr"]["claims"][1]["lines"][0]["collector"]["name"] == RIVAL
    assert GERMANY in region["countries"]
    work = f"works/{row['work_id']}/"
    shown = json.dumps([case, second.get(work), second.listed(f"{path}messages/")])
    assert [text for text in ("SECRET", "987654321", "example.com") if text in shown] == []
    assert "SECRET-AG" in json.dumps(first.get(path))
    assert "SECRET-W" in json.dumps(staff.get(path))

    assert [c["match"]["reason"] for c in staff.get(work)["claims"]] == ["new", "title_and_writers"]
    (own,) = first.get(work)["claims"]
    assert (own["status"], own["match"]) == ("in_conflict", None)
    assert [(e["kind"], e["status"], e["match"]) for e in own["history"]] == [
        ("disputed", "CO", None),
        ("registered", "AS", None),
    ]
    for query, count in [
        ({"state": "open", "kind": "overclaim", "publisher": "NET", "search": "lantern"}, 1),
        ({"claim": own["id"], "work": row["work_id"], "overdue": "false"}, 1),
        ({"search": row["society_work_number"], "deadline_before": "2999-01-01"}, 1),
        ({"claim": case["sides"][1]["claim_id"]}, 0),
        ({"state": "closed"}, 0),
        ({"publisher": "CAM"}, 0),
        ({"society": OTHER_SOCIETY}, 0),
        ({"overdue": "true"}, 0),
    ]:
        assert len(first.listed("conflicts/", **query)) == count, query


def test_a_split_is_previewed_made_reopened_and_then_conceded(desk, first, second, staff):
    path = f"conflicts/{desk.rivals().pk}/"
    ids = [desk.claim(who).pk for who in (A, B)]
    shares = [
        {"claim_id": pk, "right": "mr", "share": share, "territories": [{"tis_code": GERMANY}]}
        for pk, share in zip(ids, ("70", "30"), strict=True)
    ]
    ruling = {"decision": "split", "reason": "By the contracts.", "shares": shares}
    for change, field in [
        ({"decision": "concede"}, "decision"),
        ({"decision": "uphold"}, "shares"),
        ({"reason": "\0"}, "reason"),
        ({"shares": shares[:1]}, "shares"),
        ({"shares": [shares[0], shares[1] | {"share": "31"}]}, "shares"),
        ({"shares": [shares[0], shares[1] | {"share": 30.5}]}, "shares.1.share"),
        ({"shares": [shares[0] | {"claim_id": 10**30}]}, "shares.0.claim_id"),
        ({"shares": [shares[0] | {"territories": []}]}, "shares.0.territories"),
        (
            {"shares": [shares[0] | {"territories": [{"tis_code": "9"}]}]},
            "shares.0.territories.0.tis_code",
        ),
    ]:
        assert list(staff.post(f"{path}ruling/", 400, **ruling | change)["fields"]) == [field]

    everywhere = [{name: s[name] for name in ("claim_id", "right", "share")} for s in shares]
    (world,) = staff.post(f"{path}ruling-preview/", decision="split", shares=everywhere)["outcome"]
    assert kept(world) == ["70.00", "30.00"]
    preview = staff.post(f"{path}ruling-preview/", **ruling)
    assert preview["statuses"] == [{"claim_id": pk, "status": "AC"} for pk in ids]
    ruled = staff.post(f"{path}ruling/", **ruling)
    assert (ruled["state"], ruled["outcome"]) == ("closed", preview["outcome"])
    assert {region["name"]: kept(region) for region in ruled["outcome"]} == {
        "World except Germany": ["50.00", "50.00"],
        "Germany": ["70.00", "30.00"],
    }
    assert ruled["ruling"]["by"]
    assert first.get(path)["ruling"] == ruled["ruling"] | {"by": None}
    staff.post(f"{path}ruling/", 409, **ruling)

    def paid(country):
        lines = staff.get(f"works/{ruled['work_id']}/collection/", country=country)["lines"]
        return {e["claims"][0]["publisher"]["code"]: e["paid"] for e in lines if e["right"] == "mr"}

    assert paid(GERMANY) == {"BRS": "70.00", "NET": "30.00"}
    assert paid(FRANCE) == {"BRS": "50.00", "NET": "50.00"}
    collection = f"works/{ruled['work_id']}/collection/"
    assert staff.get(collection, country=FRANCE, on="0001-01-01")["lines"] == []
    assert list(staff.get(collection, 400, country="2136")["fields"]) == ["country"]
    assert list(staff.get(collection, 400, country=FRANCE, on="9999-12-31")["fields"]) == ["on"]

    assert staff.post(f"{path}reopening/", reason="New papers.")["ruling"] is None
    staff.post(f"{path}reopening/", 409, reason="Again.")
    foreseen = second.post(f"{path}concession-preview/")
    assert foreseen["statuses"] == [{"claim_id": ids[1], "status": "RC"}]
    conceded = second.post(f"{path}concession/")
    assert (conceded["ending"], conceded["outcome"]) == ("concession", foreseen["outcome"])
    assert desk.statuses() == ["AS", "RC"]


def test_sides_share_messages_and_evidence_but_not_staff_notes(
    desk, first, second, staff, settings
):
    path = f"conflicts/{desk.rivals().pk}/"
    said = first.post(f"{path}messages/", 201, text="Ours since 2019.")
    assert staff.post(f"{path}notes/", 201, text="Doubtful.")["staff_only"]
    file = SimpleUploadedFile("deed.html", b"<b>Deed</b>")
    attached = first.post(f"{path}evidence/", 201, file=file, description="The deed.")
    assert attached["sha256"] == sha256(b"<b>Deed</b>").hexdigest()

    kinds = [each["kind"] for each in staff.listed(f"{path}messages/")]
    assert kinds == ["opened", "message", "note", "evidence"]
    assert said["by"]
    assert second.listed(f"{path}messages/", kind=["message", "note"]) == [said | {"by": None}]
    assert second.listed(f"{path}evidence/") == [attached | {"by": None}]
    download = second.client.get(attached["url"])
    assert download.getvalue() == b"<b>Deed</b>"
    assert download["Content-Disposition"] == 'attachment; filename="deed.html"'

    settings.MAX_EVIDENCE_SIZE = 10
    for size, status in [(0, 400), (11, 413), (100_000, 413)]:
        first.post(f"{path}evidence/", status, file=SimpleUploadedFile("a", b"x" * size))

    withdrawal = f"claims/{desk.claim(B).pk}/withdrawal/"
    first.post(withdrawal, 404)
    withdrawn = second.post(withdrawal, reason="Our error.")
    assert (withdrawn["status"], withdrawn["history"][0]["reason"]) == ("withdrawn", "Our error.")
    assert first.get(path)["ending"] == "withdrawal"
    second.post(withdrawal, 409)
    first.post(f"{path}messages/", 409, text="Thank you.")


def test_cases_between_two_publishers_end_together(
    desk, first, second, staff, django_assert_num_queries
):
    for who, count in [(A, 3), (B, 2)]:
        desk.send(who, *(claim_of(who, number=f"W{n}", title=f"SONG {n}") for n in range(count)))
    desk.send(C, claim_of(C, title="SONG 2"))
    *ours, other = (each.pk for each in desk.cases())
    first.get("me/")  # A token's first use in a minute is noted.
    for path, queries in [("conflicts/", 3), (f"conflicts/{other}/messages/", 5)]:
        with django_assert_num_queries(queries):
            first.client.get(f"/api/v1/{path}")

    pair = {"favoured_publisher": "NET", "other_publisher": "BRS", "reason": "Sold."}
    assert staff.post("joint-rulings/", decision="uphold", **pair) == {
        "decided": ours,
        "left_open": [],
    }
    assert [desk.last_event(who).status for who in (A, B)] == ["RC", "AS"]
    unmet, unknown = (
        second.post("joint-concessions/", 400, society=SOCIETY, other_publisher=code)
        for code in ("CAM", "ZZZ")
    )
    assert unmet == unknown
    assert first.post("joint-concessions/", society=SOCIETY, other_publisher="CAM")["decided"] == [
        other
    ]
