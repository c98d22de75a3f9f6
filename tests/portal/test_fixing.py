from datetime import date, timedelta

import pytest

from ingest.review.decisions import ask, assign, reject, waive
from ingest.review.models import EditFailure
from tests.builders import a_work, an_agreement
from tests.portal.pages import a_rejected_work, queries, text_of
from tests.review.steps import NO_COMPOSER, decide, lyrics, queue, set_edits
from tests.world import OTHER_SOCIETY, Role

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture(autouse=True)
def _holding(world):
    set_edits(world, **{NO_COMPOSER: "hold"})


@pytest.fixture
def cause(world):
    return f"/fix/causes/{world.account().pk}/{NO_COMPOSER}/"


def poems(count, prefix="W"):
    return [lyrics(f"{prefix}{n}", f"POEM {prefix}{n}") for n in range(count)]


def page_for(number):
    return f"/fix/{EditFailure.objects.filter(number=number).earliest('pk').pk}/"


def test_failures_of_one_edit_are_one_cause_and_are_counted_in_the_navigation(world, editor, cause):
    world.send(*poems(5))
    finding, shown = EditFailure.objects.earliest("pk").as_finding(), text_of(editor.get("/fix/"))
    for words in ("What to fix 5", "5 transactions at", finding.fix, "POEM W0", "and 2 more"):
        assert words in shown
    assert "POEM W4" in text_of(editor.get(cause))
    assert "POEM W3" not in text_of(editor.get(f"{cause}?q=w4"))


def test_a_question_is_on_the_home_page_until_it_is_answered(world, editor, cause):
    world.send(*poems(2))
    decide(world, ask, where={"number": "W1"}, question="Who wrote <the> music?")
    assert "Who wrote <the> music?" in text_of(editor.get("/"))
    assert "about 1 of the 2" in text_of(editor.get("/fix/"))

    answered = text_of(editor.post(cause, {"text": "They are <poems>."}, follow=True))
    assert "They are <poems>." in answered
    assert {state for *_, state in queue()} == {"answered"}
    assert "Who wrote" not in text_of(editor.get("/"))


def test_a_reply_to_one_failure_leaves_the_others(world, editor):
    world.send(*poems(2))
    editor.post(page_for("W1"), {"text": "A poem."})
    assert [state for *_, state in queue()] == ["open", "answered"]


@pytest.mark.parametrize(
    ("text", "problem"),
    [(" ", "Write your reply."), ("x" * 2001, "Shorten it to 2,000"), ("a\0", "Null characters")],
    ids=["blank", "long", "null"],
)
def test_a_bad_reply_is_told_why(world, editor, cause, text, problem):
    world.send(lyrics())
    response = editor.post(cause, {"text": text})
    assert (response.status_code, problem in text_of(response)) == (422, True)


def test_a_reply_that_comes_after_the_decision_is_kept_on_the_page(world, editor, cause):
    world.send(lyrics())
    decide(world, waive, reason="Fine.")
    for url in (cause, page_for("W1")):
        response = editor.post(url, {"text": "My long answer"})
        assert (response.status_code, "My long answer" in response.text) == (409, True)


def test_decided_failures_give_their_outcome_and_staffs_note(world, editor):
    world.send(*poems(3))
    world.send(a_work("W2", "NOW A SONG"))
    decide(world, reject, where={"number": "W1"}, note="Name the composer.")
    decide(
        world, waive, where={"number": "W0"}, reason="Spoken.", until=date.today() + timedelta(9)
    )
    outcomes = {"waived": "Spoken.", "rejected": "Name the composer.", "superseded": "POEM W2"}
    for outcome in outcomes:
        shown = text_of(editor.get(f"/fix/decided/?outcome={outcome}"))
        assert [name for name, words in outcomes.items() if words in shown] == [outcome]
    waivers = text_of(editor.get("/fix/")).partition("Standing waivers")[2]
    assert "with role C (composer) or CA (composer and lyricist)." in waivers
    assert "Spoken." in waivers


def test_nothing_shows_who_reviews_it_or_how_many_others_failed(world, editor, cause):
    sent = world.send(lyrics())
    world.send(*poems(12, "N"), by=Role.OTHER_PUBLISHER)
    with world.acting_as(Role.REVIEWER) as reviewer:
        assign(failures=EditFailure.objects.all(), to=reviewer.user, by=reviewer)
    decide(world, ask, question="Why?")
    for url in ("/", "/fix/", cause, page_for("W1"), f"/files/{sent.pk}/transactions/1/"):
        shown = text_of(editor.get(url))
        assert "Why?" in shown
        for secret in (Role.REVIEWER.email, "POEM N", "13 trans", "of the 13", "fix 13"):
            assert secret not in shown


@pytest.mark.parametrize("owner", [Role.EDITOR, Role.OTHER_PUBLISHER])
def test_the_agreement_compared_with_is_named_only_to_its_owner(world, editor, owner):
    set_edits(world, PWRF016="hold", PWRF015="hold")
    world.send(an_agreement("SECRET1", end_date="20210607"), by=owner)
    world.send(a_work().set("PWR", society_agreement_number="A000001"))
    failure = EditFailure.objects.filter(agreement__isnull=False).earliest("pk")
    assert ("SECRET1" in editor.get(f"/fix/{failure.pk}/").text) == (owner is Role.EDITOR)


def test_only_files_with_standard_rejections_are_pointed_to(world, editor):
    set_edits(world, **{NO_COMPOSER: "reject"})
    world.send(lyrics())
    world.send(a_rejected_work("B2"), check_only=True)
    rejected = [world.send(a_rejected_work()), world.send(b"not CWR")]
    assert list(editor.get("/fix/").context["files"]) == rejected[::-1]


def test_a_held_file_says_so_and_then_lists_its_acks_newest_first(world, editor):
    sent = world.send(lyrics())
    url = f"/files/{sent.pk}/"
    assert "1 transaction held for the society's staff" in text_of(editor.get(url))

    decide(world, waive, reason="A poem.")
    first, later = sent.replies.all()
    page = editor.get(url)
    assert page.context["replies"] == [(later, [("AS", 1)]), (first, [])]
    assert f'primary" href="/replies/{later.pk}/"' in page.text
    transaction = text_of(editor.get(f"{url}transactions/1/"))
    for words in ("Waived", "A poem.", later.name):
        assert words in transaction


def test_neither_a_duplicate_nor_a_work_of_no_interest_is_called_rejected(world, editor):
    world.send(a_work())
    duplicate = world.send(a_work(), a_work("W2", "OTHER"))
    set_edits(world, NWRT500="reject")
    foreign = world.send(a_work("W3").set("SPT", tis_code="0826").set("SWT", tis_code="0826"))
    for sent, words in (
        (duplicate, "Already registered"),
        (foreign, "has no interest in this work"),
    ):
        shown = text_of(editor.get(f"/files/{sent.pk}/"))
        assert words in shown
        assert "rejected" not in shown.lower()


def test_no_page_asks_more_of_the_database_as_the_queue_grows(world, editor, cause):
    def grow(prefix, count, **options):
        world.send(*poems(count, prefix), a_rejected_work(), **options)
        decide(world, reject, where={"number": f"{prefix}0"}, note="No.")
        decide(world, ask, question="Why?")

    grow("W", 2)
    urls = ["/", "/fix/", "/fix/decided/", cause, page_for("W1")]
    before = [queries(editor, url) for url in urls]
    set_edits(world, PWRF017="hold")
    world.send(a_work("C1").set("PWR", society_agreement_number="S9"))
    world.send(a_rejected_work(), to=OTHER_SOCIETY)
    grow("X", 8)
    assert len(editor.get("/fix/").context["cards"]) == 2
    assert [queries(editor, url) for url in urls] == before
