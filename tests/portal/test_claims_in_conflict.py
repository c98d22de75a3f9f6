"""What files, works and histories say once claims overlap."""

import pytest
from django.template import Context, Template
from django.test import RequestFactory
from django.utils import timezone

from cwrportal.web.display.file_outcomes import outcome_of
from ingest.uploads.models import Submission
from tests.conflicts.desk import A, B, C, claim_of
from tests.portal.pages import text_of
from tests.world import Role
from works.registration.regrouping import split_work
from works.registration.transfers import transfer_claims
from works.registry.selectors import history_of


@pytest.mark.parametrize(
    ("counts", "is_sent", "headline"),
    [
        ({"CO": 1}, True, "1 transaction registered, with shares in conflict"),
        ({"AS": 2, "CO": 1}, True, "All 3 transactions registered, 1 with shares in conflict"),
        (
            {"AS": 1, "CO": 1},
            False,
            "All 2 transactions would be accepted, 1 with shares in conflict",
        ),
        (
            {"CO": 1, "RC": 2},
            True,
            "1 of 3 transactions registered, 1 with shares in conflict, 2 claims rejected",
        ),
        ({"RC": 1}, False, "0 of 1 transaction would be accepted, 1 claim would be rejected"),
    ],
)
def test_a_claim_in_conflict_counts_as_registered(counts, is_sent, headline):
    submission = Submission(state="done", counts=counts, sent_to_id=1 if is_sent else None)
    assert outcome_of(submission).headline == headline
    assert outcome_of(submission).tone != "good"


def test_a_work_and_its_file_follow_the_claim_through_every_status(desk):
    world = desk.world
    rival = world.browser(B)
    desk.send(A)
    checked = rival.get(f"/files/{desk.send(B, check_only=True).pk}/")
    assert "A claim in conflict would open a case" in text_of(checked)
    assert "See the conflicts" not in text_of(checked)
    file, (case,) = f"/files/{desk.send(B).pk}/", desk.cases()
    claim = desk.claim(B)
    work = f"/works/{claim.pk}/"
    for url in (file, f"{file}transactions/1/", work):
        assert f'href="/conflicts/{case.pk}/"' in rival.get(url).text
    assert "Held 50% 100% 100% Still paid 50% 0% 0%" in text_of(rival.get(work))
    assert "In conflict" in text_of(rival.get("/works/?status=in_conflict")).partition("Status")[2]

    desk.rule(case, "uphold")
    text = text_of(rival.get(work))
    assert "has left your publishers nothing" in text
    assert "Cut 100% 100% 100%" in text
    assert "The claim's publishers have nothing left." in text
    assert "Nothing changed." not in text
    assert "Lines as sent" in text
    assert "See this version" not in text

    desk.do(Role.REVIEWER, split_work, work=claim.work, claims=[claim])
    text, number = text_of(rival.get(work)), desk.claim(B).work.number
    assert f"work {number} (formerly {claim.work.number})" in text
    assert f"work number changed from {claim.work.number} to {number}" in text
    assert "It is registered in full" in text

    accounts = {"source": world.account(B), "target": world.account(C)}
    desk.do(Role.REVIEWER, transfer_claims, **accounts, as_of=timezone.localdate(), reason="Sold.")
    text = text_of(rival.get(work))
    assert "has transferred it to another publisher" in text
    assert "Withdraw" not in text
    bought = text_of(world.browser(C).get(f"/works/{desk.claim(C, number).pk}/"))
    assert "Acquired" in bought
    assert Role.REVIEWER.email not in text + bought

    editor, own = world.browser(A), f"/works/{desk.claim(A).pk}/"
    assert "You have withdrawn it" in text_of(editor.post(f"{own}withdraw/", follow=True))
    desk.send(A, claim_of(A, rev=True))
    assert "It is live again." in text_of(editor.get(own))

    request = RequestFactory().get("/")
    with world.acting_as(Role.SOCIETY_VIEWER) as request.membership:
        context = Context({"request": request, "events": history_of(claim)})
        full, plain = (
            Template(f"{{% load cwr %}}{{% claim_history events {option} %}}").render(context)
            for option in ("", "matches=False")
        )
    assert "Matching: The same title, writers and derivation." in full
    assert f"by {Role.REVIEWER.email}" in plain
    assert "Matching" not in plain
