import pytest

from ingest.pipeline.inline import run_submissions
from ingest.review.policies import policy_of, settable_edits
from tests.builders import a_work
from tests.review.steps import NO_COMPOSER, lyrics, queue, registered, set_edits, told
from tests.staff.pages import text_of
from tests.world import Role

EDITS = "/admin/edits/"
LANGUAGE = {"kind": "list", "field": "NWR.language_code", "values": "EN\r\nFR\r\n", "mode": "hold"}
SHARE = {
    "kind": "share",
    "parties": "publishers",
    "right": "PR",
    "tis_code": "0826",
    "mode": "hold",
}
pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def admin(world):
    return world.browser(Role.SOCIETY_ADMIN)


def in_force(world):
    return dict(policy_of(world.account().society).in_force)


def save(admin, preview, **more):
    data = dict(preview.context["posted"]) | {"save": 1} | more
    page = admin.post(preview.request["PATH_INFO"], data, follow=True)
    run_submissions()
    return page


def test_a_change_of_mode_is_previewed_before_it_is_saved(world, admin):
    world.send(a_work("W0", "A TUNE"), lyrics())
    preview = admin.post(f"{EDITS}modes/", {NO_COMPOSER: "hold"})
    assert "1 of 2 recent transactions would have been affected" in text_of(preview)
    assert "PAPER LANTERNS" in text_of(preview)
    assert in_force(world) == {}
    assert "Adopted: SIAE" in text_of(save(admin, preview))
    assert in_force(world) == {NO_COMPOSER: "hold"}


@pytest.mark.parametrize(("again", "works"), [({"check_again": "on"}, ["W1"]), ({}, [])])
def test_switching_an_edit_off_offers_to_check_its_failures_again(world, admin, again, works):
    set_edits(world, **{NO_COMPOSER: "hold"})
    world.send(lyrics())
    assert "1 in the queue" in text_of(admin.get(EDITS))
    preview = admin.post(f"{EDITS}modes/", {NO_COMPOSER: "off"})
    assert "Check the 1 undecided failure again" in text_of(preview)
    save(admin, preview, **again)
    assert list(registered()) == works


def test_all_of_a_societys_edits_and_no_interest_can_be_adopted(world, admin):
    save(admin, admin.post(f"{EDITS}modes/", {"adopt": "GEMA", "NWRT500": "reject"}))
    edits = settable_edits(world.account().society).values()
    theirs = {edit.id: "hold" for edit in edits if edit.whose == "GEMA"}
    assert in_force(world) == theirs | {"NWRT500": "reject"}
    assert theirs


def test_an_old_page_does_not_undo_a_colleagues_change(world, admin):
    set_edits(world, **{NO_COMPOSER: "hold"})
    posted = {NO_COMPOSER: "off", f"was-{NO_COMPOSER}": "off", "NWRF021": "warn"}
    save(admin, admin.post(f"{EDITS}modes/", posted))
    assert in_force(world) == {NO_COMPOSER: "hold", "NWRF021": "warn"}


def test_an_edit_is_added_and_then_changed_with_a_preview_each_time(world, admin):
    world.send(a_work("W1", language_code="DE"), a_work("W2", "TEA", language_code="EN"))
    preview = admin.post(f"{EDITS}add/", LANGUAGE)
    assert "1 fails it, and would have been held" in text_of(preview)
    assert "Saved as NWRF501" in text_of(save(admin, preview))
    assert told(world.send(a_work("W3", "RAIN", language_code="DE"))) == {"W3": "RA"}

    assert admin.get(f"{EDITS}NWRF501/").context["form"]["values"].value() == "EN\nFR"
    preview = admin.post(f"{EDITS}NWRF501/", LANGUAGE | {"values": "EN\nDE"})
    assert "None fails it. As it is written now, 2 fail it." in text_of(preview)
    save(admin, preview, check_again="on")
    assert queue() == [("W3", "NWRF501", "cleared")]


@pytest.mark.parametrize(
    "edit",
    [
        {"kind": "required", "field": "NWR.iswc", "mode": "hold"},
        {"kind": "pattern", "field": "NWR.submitter_work_number", "pattern": "X.", "mode": "hold"},
        SHARE | {"most": "12.5"},
    ],
    ids=lambda edit: edit["kind"],
)
def test_each_kind_of_added_edit_holds_a_work_that_fails_it(world, admin, edit):
    save(admin, admin.post(f"{EDITS}add/", edit))
    assert told(world.send(a_work())) == {"W1": "RA"}
    (added,) = in_force(world)
    form = admin.get(f"{EDITS}{added}/").context["form"]
    shown = {name: form[name].value() or "" for name in form.fields}
    assert "As it is written now" not in text_of(admin.post(f"{EDITS}{added}/", shown))


def test_a_bad_edit_is_refused_in_words(world, admin):
    save(admin, admin.post(f"{EDITS}add/", LANGUAGE))
    for address, data, words in [
        ("add/", LANGUAGE | {"field": ""}, "Choose a record"),
        ("add/", LANGUAGE | {"values": "ENGLISH"}, "does not fit"),
        ("add/", LANGUAGE | {"kind": "pattern", "pattern": "("}, "cannot be read"),
        ("add/", LANGUAGE | {"message": "\0"}, "Null characters"),
        ("add/", SHARE, "Enter the least share"),
        ("add/", SHARE | {"most": "1e999"}, "less than or equal to 100"),
        ("NWRF501/", SHARE | {"most": 5}, "cannot move"),
        ("NWRF501/", LANGUAGE | {"field": "ALT.language_code"}, "cannot move"),
        ("modes/", {NO_COMPOSER: "maybe"}, "reject, hold, warn or off"),
        ("modes/", {"NWRT004": "off"}, "Nothing was changed"),
    ]:
        for step in ({}, {"save": 1}):
            assert words in text_of(admin.post(EDITS + address, data | step, follow=True)), data
    assert in_force(world) == {"NWRF501": "hold"}
    assert admin.get(f"{EDITS}{NO_COMPOSER}/").status_code == 404


def test_an_admin_changes_the_settings_and_others_read_them(world, admin):
    address = "/admin/settings/registration/"
    refused = admin.post(address, {"approval": "by-hand", "home_territories": ["9999"]})
    assert "no such territory" in text_of(refused)
    admin.post(address, {"approval": "by-hand", "home_territories": ["0372", "0352"]})
    assert not world.account().society.approves_agreements_at_once
    reviewer = world.browser(Role.REVIEWER)
    page = reviewer.get("/admin/settings/")
    assert "By hand" in text_of(page)
    assert "Iceland and Ireland" in text_of(page)
    assert address not in page.text
    assert "Preview changes" not in reviewer.get(EDITS).text
