"""Uploads fill the catalogue, and a hosted society's answers reach the board."""

from dataclasses import replace

from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from ingest.review.decisions import waive
from tests.answers.steps import ISWC, standing, titles, upload, work
from tests.builders import a_work, an_agreement
from tests.builders.cwr3 import a_retraction, a_wrk
from tests.catalogue.works import a_typed_work, add_works
from tests.conflicts.desk import A, B, Desk, claim_of, withdrawal
from tests.portal.pages import a_rejected_work, text_of
from tests.review.steps import NO_COMPOSER, decide, lyrics, set_edits
from tests.sending.steps import sent
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.catalogue.models import CatalogueAgreement
from works.catalogue.selectors import catalogue_works, current_works
from works.catalogue.services import save_work
from works.standings.selectors import new_or_changed


def revision(title, number="W1"):
    return a_work(number, title, "REV")


def due(world, society=SOCIETY):
    with world.acting_as(Role.EDITOR):
        return sorted(new_or_changed(catalogue_works(), society).values_list("number", flat=True))


def test_an_upload_fills_the_catalogue_with_all_that_was_not_rejected(world, unscoped):
    upload(world, a_work("TRIED"), check_only=True)
    file = upload(world, an_agreement(), a_work(), a_rejected_work())

    assert titles(world) == {"W1": "PAPER LANTERNS"}
    result = file.results.get(number="W1")
    assert work(world).version_id == result.claim.version_id
    at = standing(world, society=SOCIETY)
    assert (at.status, at.is_on_file, at.is_awaited) == ("AS", True, False)
    assert at.society_work_number == result.society_number
    assert CatalogueAgreement.objects.get().society_numbers == {
        SOCIETY: file.results.get(number="A1").society_number
    }
    assert (due(world), due(world, OTHER_SOCIETY)) == ([], ["W1"])

    upload(world, a_work(title="A DUPLICATE"))
    assert standing(world, society=SOCIETY).status == "AS"
    upload(world, revision("BROKEN").set("SPT", tis_code="9999"))
    at = standing(world, society=SOCIETY)
    assert (at.outcome, at.is_on_file, "9999" in at.reason) == ("rejected", True, True)
    upload(world, withdrawal(title="GONE"))
    assert standing(world, society=SOCIETY).label == "Withdrawn"
    assert (titles(world), due(world)) == ({"W1": "PAPER LANTERNS"}, [])


def test_an_upload_replaces_neither_a_newer_file_nor_a_change_by_hand(world):
    upload(world, a_work(iswc=ISWC))
    upload(world, revision("NEWER"), creation_date="20240601")
    assert (titles(world), work(world).iswc, due(world)) == ({"W1": "NEWER"}, ISWC, [])

    upload(world, revision("OLDER"), creation_date="20240501")
    assert (titles(world), due(world)) == ({"W1": "NEWER"}, ["W1"])

    with world.acting_as(Role.EDITOR) as editor:
        edited = replace(current_works([work(world)])[0], title="By hand")
        save_work(work=edited, revises=work(world).revision, by=editor, at=timezone.now())
    upload(world, revision("NEWEST"), creation_date="20240701")
    assert (titles(world), due(world)) == ({"W1": "By hand"}, ["W1"])


def test_an_export_is_answered_and_leaves_the_typed_work_alone(world):
    add_works(world, a_typed_work("Café au lait", number="W1"))
    upload(world, a_work("R1", "CAFE AU LAIT", iswc=ISWC), by=Role.OTHER_PUBLISHER)
    sent(world, SOCIETY)

    at = standing(world, society=SOCIETY)
    assert (at.status, at.is_awaited, at.is_changed) == ("AS", False, False)
    assert (titles(world), work(world).revision) == ({"W1": "Café au lait"}, 1)


def test_a_held_work_is_in_the_catalogue_and_its_waiver_reaches_the_board(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    upload(world, lyrics())
    at = standing(world, society=SOCIETY)
    assert (at.label, at.is_on_file, at.messages[0][0]) == ("Held for staff", False, NO_COMPOSER)
    page = world.browser(Role.EDITOR).get(f"/board/{at.pk}/")
    assert f"The review of {NO_COMPOSER}" in text_of(page)

    decide(world, waive, reason="Seen.")
    at = standing(world, society=SOCIETY)
    assert (at.status, at.is_on_file, at.is_changed, work(world).revision) == ("AS", True, False, 1)


def test_a_co_publishers_iswc_a_conflict_and_its_ruling_reach_the_board(world):
    desk = Desk(world)
    desk.send(B, claim_of(B, "SORREL", 50, other="FENNEL", iswc=ISWC))
    desk.send(A, claim_of(A, "FENNEL", 50))
    run_until_idle()
    assert (work(world).iswc, due(world)) == (ISWC, [])

    desk.send(B, claim_of(B, rev=True))
    run_until_idle()
    at, (case,) = standing(world, society=SOCIETY), desk.cases()
    assert at.outcome == "in_conflict"
    assert f"/conflicts/{case.pk}/" in world.browser(A).get(f"/board/{at.pk}/").text

    desk.rule(case, "different_works")
    run_until_idle()
    at = standing(world, society=SOCIETY)
    assert (at.status, at.is_changed) == ("AS", False)
    assert "Seen." in at.reason


def test_a_file_of_cwr_3_fills_the_catalogue_and_its_retraction_reaches_the_board(world):
    name = "CW240001BRS_008_V3-0-0.SUB"
    upload(world, a_wrk(), version="3.0", name=name)
    at = standing(world, society=SOCIETY)
    assert (titles(world), at.label) == ({"W1": "PAPER LANTERNS"}, "Registered, payable")

    upload(world, a_retraction(), version="3.0", name=name.replace("0001", "0002"))
    assert (standing(world, society=SOCIETY).label, work(world).revision) == ("Withdrawn", 1)


def test_a_work_needs_a_revision_exactly_when_the_board_has_it_as_changed(world):
    def edit(title):
        with world.acting_as(Role.EDITOR) as editor:
            edited = replace(current_works([work(world)])[0], title=title)
            save_work(work=edited, revises=work(world).revision, by=editor, at=timezone.now())

    def shown():
        browser = world.browser(A)
        lists = ("/catalogue/?show=outdated", "/board/?show=changed", "/board/changed/")
        signs = (*[f"/catalogue/{work(world).pk}/"] * 2, "changed since sent")
        found = {sign in browser.get(url).text for url, sign in zip(lists, signs, strict=True)}
        found.add("Needs a revision" in browser.get(f"/catalogue/{work(world).pk}/").text)
        return found | {standing(world, society=SOCIETY).is_changed}

    upload(world, a_work())
    edit("By hand")
    assert shown() == {True}
    edit("PAPER LANTERNS")
    assert shown() == {False}
    edit("By hand")
    upload(world, withdrawal())
    assert shown() == {False}
    edit("After its withdrawal")
    assert shown() == {False}
