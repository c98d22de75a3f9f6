"""A publisher's cases: the list, the case page, and each way of answering."""

from dataclasses import replace
from datetime import timedelta

from django.core.files.base import ContentFile
from django.utils import timezone

from ingest.pipeline.inline import run_submissions
from tests.builders import SENDER
from tests.conflicts.desk import THIRD, A, B, C, claim_of
from tests.portal.pages import inputs_of, link, queries, text_of
from tests.world import RIVAL, Role
from works.conflicts.casework import add_note, assign, post_message, set_deadline


def songs(who, *numbers):
    return [
        claim_of(who, f"WRITER{n}", number=f"{who.email[0].upper()}{n}", title=f"SONG {n}")
        for n in numbers
    ]


def listed(response):
    return [row.case.title for row in response.context["rows"]]


def test_a_case_says_what_is_held_and_takes_responses_and_evidence(desk, editor, settings):
    desk.send(A, claim_of(A, "FENNEL", 60, other="SORREL"))
    desk.send(B, claim_of(B, "SORREL", 60, other="FENNEL"))
    (case,), rival = desk.cases(), desk.world.browser(B)
    url = f"/conflicts/{case.pk}/"
    text = text_of(editor.get(url))
    assert "60% 60% 60% Held 20% 20% 20% Still paid 40% 40% 40%" in text
    assert f"Respond by {case.deadline.day} {case.deadline:%B %Y} 60 days left." in text

    for words, problem in (
        (" ", "Write your response"),
        ("a\0", "Null"),
        ("a" * 10_001, "at most"),
    ):
        refused = editor.post(f"{url}respond/", {"text": words})
        assert (refused.status_code, problem in text_of(refused)) == (422, True)
    answered = editor.post(f"{url}respond/", {"text": "<b>Ours</b>"}, follow=True)
    assert "You last responded" in text_of(answered)

    settings.MAX_EVIDENCE_SIZE, settings.LIMITS = 1024, replace(settings.LIMITS, file_size=2048)
    for size, status, problem in (
        (0, 422, "The file is empty"),
        (1025, 422, "over the limit of 1.0 KiB"),
        (99_000, 413, "over the limit of 1.0 KiB"),
    ):
        refused = editor.post(f"{url}attach/", {"file": ContentFile(b"x" * size, "big.pdf")})
        assert (refused.status_code, problem in text_of(refused)) == (status, True)
    editor.post(f"{url}attach/", {"file": ContentFile(b"<html>", "deal.html")})
    theirs = rival.get(url)
    assert "&lt;b&gt;Ours" in theirs.text
    assert "You last responded" not in text_of(theirs)
    assert f"{SENDER} attached evidence" in text_of(theirs)
    (evidence,) = (each.evidence for each in theirs.context["items"] if each.evidence)
    download = rival.get(f"/evidence/{evidence.pk}/")
    assert download.getvalue() == b"<html>"
    assert download["Content-Disposition"] == 'attachment; filename="deal.html"'
    assert desk.world.browser(C).get(f"/evidence/{evidence.pk}/").status_code == 404

    viewed = desk.world.browser(Role.PUBLISHER_VIEWER).get(url)
    assert "As a viewer you can only read" in text_of(viewed)
    assert not any(
        f"/{act}/" in viewed.text for act in ("respond", "attach", "concede", "withdraw")
    )

    preview = editor.get(f"{url}concede/")
    assert "Given up 20% 20% 20% You would keep 40% 40% 40%" in text_of(preview)
    desk.send(B, claim_of(B, "SORREL", 70, other="FENNEL", rev=True))
    stale = editor.post(f"{url}concede/", inputs_of(preview))
    assert (stale.status_code, desk.states()) == (409, ["overclaim open"])
    assert "You would keep 30% 30% 30%" in text_of(stale)
    closed = editor.post(f"{url}concede/", inputs_of(stale), follow=True)
    assert "Your new ACK is being written" in text_of(closed)
    run_submissions()
    closed = editor.get(url)
    assert "Cut 30% 30% 30% Still paid 30% 30% 30%" in text_of(closed)
    ack = editor.get(f"/replies/{closed.context['own'][0].last_word.reply.pk}/").getvalue()
    assert [line[-2:] for line in ack.splitlines() if line.startswith(b"ACK")] == [b"AC"]

    late = editor.post(f"{url}respond/", {"text": "One more thing"})
    assert (late.status_code, "One more thing" in late.text) == (409, True)
    assert "Nothing was conceded" in text_of(editor.post(f"{url}concede/", follow=True))


def test_cases_are_listed_by_deadline_in_a_fixed_number_of_queries(desk, editor, monkeypatch):
    assert "There is nothing to do" in text_of(editor.get("/conflicts/"))
    sent = desk.send(A, *songs(A, 1, 2, 3, 4, 5))
    desk.send(B, *songs(B, 1))
    first, now = desk.cases()[0], timezone.now()
    everything = f"/conflicts/{first.pk}/concede/{desk.world.account(B).pk}/"
    urls = ["/", "/conflicts/", f"/conflicts/{first.pk}/", f"/files/{sent.pk}/", everything]
    editor.get(f"/files/{sent.pk}/")
    before = [queries(editor, url) for url in urls]
    desk.send(B, *songs(B, 2, 3, 4, 5))
    for who in (A, B):
        desk.do(who, post_message, conflict=first, text="Ours.")
    editor.get(f"/files/{sent.pk}/")
    assert [queries(editor, url) for url in urls] == before

    with desk.world.acting_as(Role.REVIEWER) as by:
        for case, days in zip(desk.cases()[3:], (3, -1), strict=True):
            deadline, then = now + timedelta(days), now - timedelta(30)
            set_deadline(conflict=case, deadline=deadline, by=by, at=then)
    home = text_of(editor.get("/"))
    assert "Conflicts 5" in home
    assert "5 open conflicts, 1 overdue" in home
    assert home.count("Reminder: due soon") == 1

    assert listed(editor.get("/conflicts/?state=overdue")) == ["SONG 5"]
    assert listed(editor.get("/conflicts/?q=p2")) == ["SONG 2"]
    assert listed(editor.get("/conflicts/?q=nettle+song+3")) == ["SONG 3"]
    assert listed(editor.get("/conflicts/?q=O2")) == []  # The rival's work number.
    for junk in ("state=x", "q=%00", "after=x"):
        assert editor.get(f"/conflicts/?{junk}").status_code == 400
    assert listed(editor.get(f"/conflicts/?after={2**63 - 1}")) == []
    monkeypatch.setattr("cwrportal.web.paging.PAGE_SIZE", 2)
    pages = [editor.get("/conflicts/")]
    while following := link(pages[-1], "next"):
        pages.append(editor.get(following))
    assert [[title[-1] for title in listed(each)] for each in pages] == [
        ["5", "4"],
        ["1", "2"],
        ["3"],
    ]
    assert listed(editor.get(link(pages[2], "prev"))) == ["SONG 1", "SONG 2"]

    assert everything in editor.get(f"/conflicts/{first.pk}/concede/").text
    for other in (A, C):
        url = f"/conflicts/{first.pk}/concede/{desk.world.account(other).pk}/"
        assert editor.post(url).status_code == 404
    done = editor.post(everything, inputs_of(editor.get(everything)), follow=True)
    assert f"You have conceded 5 cases to {RIVAL}." in text_of(done)
    assert (listed(done), listed(editor.get("/conflicts/?state=closed"))) == (
        [],
        ["SONG 5", "SONG 4"],
    )


def test_a_case_that_goes_on_without_a_publisher_is_over_for_it(desk, editor):
    case = desk.rivals(A, B, C)
    url = f"/conflicts/{case.pk}/"
    assert f"You and {RIVAL}, {THIRD}" in text_of(editor.get(url))
    withdraw = f"/works/{desk.claim(A).pk}/withdraw/?case={case.pk}"
    assert "It also leaves these cases" in text_of(editor.get(withdraw))
    assert editor.post(withdraw, {"reason": "a\0"}).status_code == 422
    assert desk.claim(A).status == "in_conflict"
    assert "Your claim is no longer in this case" in text_of(editor.post(withdraw, follow=True))
    assert listed(editor.get("/conflicts/")) == []
    assert "It goes on without you" in text_of(editor.get("/conflicts/?state=closed"))
    assert editor.post(f"{url}respond/", {"text": "Wait"}).status_code == 409
    assert "Nothing was conceded" in text_of(editor.post(f"{url}concede/", follow=True))
    assert "already been withdrawn" in text_of(editor.post(withdraw, follow=True))


def test_two_claims_of_one_publisher_share_a_case(desk, editor):
    iswc = {"iswc": "T0345246801"}
    desk.send(
        A,
        claim_of(A, "FENNEL", 60, other="SORREL", **iswc),
        claim_of(A, "SORREL", 60, other="FENNEL", number="W2", **iswc),
    )
    url = f"/conflicts/{desk.cases()[0].pk}/"
    text = text_of(editor.get(url))
    assert ("Withdraw W1" in text, "Withdraw W2" in text, "Concede" in text) == (True, True, False)
    assert [(row.others, row.numbers) for row in editor.get("/conflicts/").context["rows"]] == [
        ([], ["W1", "W2"])
    ]
    assert "Every claim in this case is yours" in text_of(editor.get(f"{url}concede/", follow=True))


def test_no_page_shows_what_is_private_to_a_rival_or_to_staff(desk, editor):
    world, sent = desk.world, desk.send(A)
    private = claim_of(B, number="PRIVATE1", contact_name="PRIVATE2")
    private = private.set("SPU", tax_id="987654321", submitter_agreement_number="PRIVATE3")
    private = private.set("SWR", party_number="PRIVATE4", personal_number="198765432109")
    desk.send(B, private.add("ARI", subject_code="DL", note="PRIVATE5"), name="PRIVATE6.V22")
    (case,), claim = desk.cases(), desk.claim(A)
    desk.do(Role.REVIEWER, add_note, conflict=case, text="PRIVATE7")
    desk.do(Role.REVIEWER, assign, conflict=case, assignee=world.member(Role.REVIEWER).user)
    for who in (B, Role.REVIEWER):
        desk.do(who, post_message, conflict=case, text="For all to read.")
    url, work, file = f"/conflicts/{case.pk}/", f"/works/{claim.pk}/", f"/files/{sent.pk}/"
    urls = ["/", "/conflicts/", "/conflicts/?state=closed", url, f"{url}concede/", "/works/", work]
    urls += [f"{url}concede/{world.account(B).pk}/", f"{work}withdraw/", file]
    urls += ["/files/", f"{file}transactions/1/"]
    secrets = ("PRIVATE", "98765432", B.email, Role.REVIEWER.email, "Assigned")

    def leaks():
        pages = {each: editor.get(each, follow=True) for each in urls}
        assert {page.status_code for page in pages.values()} == {200}
        return [(at, word) for at, page in pages.items() for word in secrets if word in page.text]

    assert "For all to read." in editor.get(url).text
    assert leaks() == []
    desk.rule(case, "split")
    run_submissions()
    assert leaks() == []
    assert f"by {A.email}" in text_of(editor.get(work))
    assert "Matching:" not in text_of(editor.get(work))
