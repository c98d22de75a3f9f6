import json

from django_scopes import scopes_disabled

from tests.conflicts.desk import A, B, claim_of
from works.registry.models import Duplicate


def test_a_merged_work_leaves_the_list_and_its_names_lead_to_the_survivor(desk, second, staff):
    desk.send(A)
    desk.send(B, claim_of(B, title="PAPER LANTERN"))
    (pair,) = staff.listed("duplicates/")
    assert (pair["title"], pair["likeness"]) == ("PAPER LANTERN", "close_title")
    path, gone, survivor = f"duplicates/{pair['id']}/", pair["newer_work"], pair["older_work"]
    assert staff.get(path)["older_work"]["claims"][0]["publisher"]["code"] == "BRS"

    merged = staff.post(f"{path}merge/", reason="STAFF ONLY")
    assert (merged["state"], merged["newer_work"]["claims"]) == ("merged", [])
    staff.post(f"{path}different/", 409)
    assert staff.listed("duplicates/") == []
    assert len(staff.listed("duplicates/", state="merged", work=gone["id"])) == 1
    for reader in (staff, second):
        for query in ({}, {"society_work_number": gone["society_work_number"]}):
            assert [each["id"] for each in reader.listed("works/", **query)] == [survivor["id"]]
        work = reader.get(f"works/{gone['id']}/")
        assert work["id"] == survivor["id"]
        assert work["former_society_work_numbers"] == [gone["society_work_number"]]
        assert "STAFF ONLY" not in json.dumps(work)
    claims = [desk.claim(who).pk for who in (A, B)]
    staff.post(f"works/{gone['id']}/split/", 409, claim_ids=claims[:1])

    undo = f"regroupings/{merged['regrouping_id']}/undo/"
    assert staff.post(undo)["undone_at"]
    staff.post(undo, 409)
    assert second.get(f"works/{gone['id']}/")["id"] == gone["id"]
    second.get(f"works/{survivor['id']}/", 404)
    assert staff.post(f"{path}different/")["state"] == "different"

    merge, split = f"works/{survivor['id']}/merge/", f"works/{gone['id']}/split/"
    for into in (survivor["id"], 0):
        assert list(staff.post(merge, 400, into=into)["fields"]) == ["into"]
    staff.post(merge, into=gone["id"])
    for ids in (claims, [0], []):
        assert list(staff.post(split, 400, claim_ids=ids)["fields"]) == ["claim_ids"]
    parted = staff.post(split, claim_ids=claims[1:])
    assert (parted["claim_ids"], parted["target_work"]["id"]) == (claims[1:], desk.claim(B).work_id)
    assert [each["kind"] for each in staff.listed("regroupings/")] == ["split", "merge", "merge"]
    assert staff.listed("regroupings/", work=parted["target_work"]["id"]) == [parted]
    assert len(staff.listed("duplicates/", state="different")) > 1
    refusal = staff.post(f"works/{gone['id']}/merge/", 400, into=survivor["id"])
    assert (refusal["fields"], refusal["message"][:10]) == ({}, survivor["society_work_number"])


def test_duplicates_come_best_first_across_pages(desk, staff, django_assert_num_queries):
    desk.send(A, *(claim_of(A, number=f"W{n}") for n in range(4)))
    with scopes_disabled():
        ids = list(Duplicate.objects.order_by("pk").values_list("pk", flat=True))
        Duplicate.objects.update(score=40)
        Duplicate.objects.filter(pk__in=ids[-2:]).update(score=90)
    seen, url = [], "/api/v1/duplicates/?limit=1"
    while url:
        page = staff.client.get(url).json()
        seen, url = seen + [each["id"] for each in page["results"]], page["next"]
    assert len(ids) > 3
    assert seen == ids[-2:] + ids[:-2]
    assert [each["id"] for each in staff.listed("duplicates/", min_score=41)] == ids[-2:]
    for path in ("duplicates/", "regroupings/"):
        with django_assert_num_queries(2):
            staff.client.get(f"/api/v1/{path}")


def test_a_transfer_gives_the_buyer_nothing_private_of_the_seller(desk, first, second, staff):
    desk.send(A, claim_of(A, number="SECRET-W"), claim_of(A, title="KEPT"), name="SECRET.V22")
    sale = {"from_publisher": "BRS", "to_publisher": "NET", "reason": "Sold."}
    for field, value in [
        ("from_publisher", "ZZZ"),
        ("to_publisher", "BRS"),
        ("as_of", "2999-01-01"),
        ("claim_ids", [0]),
    ]:
        assert list(staff.post("transfers/", 400, **sale | {field: value})["fields"]) == [field]
    sold = desk.claim(A, "SECRET-W")
    assert staff.post("transfers/", **sale, claim_ids=[sold.pk]) == {"claim_count": 1}

    assert [each["claims"][0]["status"] for each in first.listed("works/")] == [
        "transferred",
        "registered",
    ]
    work = second.get(f"works/{sold.work_id}/")
    assert [each["kind"] for each in work["claims"][0]["history"]] == ["acquired"]
    assert [text for text in ("SECRET", "example.com") if text in json.dumps(work)] == []
