from datetime import date, timedelta

import pytest

from cwrportal.portal.agreements.fields import ByName, society_names, territory_names
from tests.builders import a_work, an_agreement, party_number_of
from tests.portal.pages import AN_AGREEMENT, inputs_of, queries, text_of
from tests.review.steps import approve_by_hand, settle
from tests.world import OTHER_SOCIETY, Role
from works.agreements.models import Agreement
from works.agreements.selectors import versions_of

pytestmark = pytest.mark.usefixtures("unscoped")
NEW = "/agreements/new/"


def in_days(days):
    return f"{date.today() + timedelta(days):%Y%m%d}"


def address(number="A1"):
    return f"/agreements/{Agreement.objects.get(submitter_number=number).pk}/"


def stored():
    return [terms for _, terms in versions_of(Agreement.objects.get())]


def listed(client, query):
    rows = client.get(f"/agreements/?{query}").context["page"].rows
    return sorted(each.submitter_number for each in rows)


def test_each_standing_has_its_badge_and_its_filter(world, editor):
    world.send(
        an_agreement("OPEN"),
        an_agreement("SOON", end_date=in_days(89)),
        an_agreement("LATER", end_date=in_days(92)),
        an_agreement("AFTER", end_date=in_days(-2), post_term_status="O"),
        an_agreement("OVER", end_date=in_days(-2)),
    )
    approve_by_hand(world)
    world.send(an_agreement("NO"))
    settle(world, approve=False, note="It is not signed.")
    world.send(an_agreement("WAITS", end_date=in_days(5)))
    for standing, badge, numbers in (
        ("in_force", "In force", ["LATER", "OPEN", "SOON"]),
        ("ends_soon", "Ends soon", ["SOON"]),
        ("post_term", "Collecting after its term", ["AFTER"]),
        ("ended", "Ended", ["OVER"]),
        ("refused", "Refused", ["NO"]),
        ("pending", "Awaiting approval", ["WAITS"]),
    ):
        assert listed(editor, f"standing={standing}") == numbers
        assert f"Agreement {numbers[0]} {badge}" in text_of(editor.get(address(numbers[0])))
    assert "It is not signed." in text_of(editor.get(address("NO")))
    assert "A0000" not in editor.get(address("WAITS")).text
    assert "1 agreement ends within 90 days" in text_of(editor.get("/"))


def test_the_list_is_searched_and_filtered(world, editor):
    world.send(an_agreement("AG-1"))
    world.send(an_agreement("B2"), to=OTHER_SOCIETY)
    assert listed(editor, "q=fénnel+ag-1") == ["AG-1"]
    assert listed(editor, f"society={OTHER_SOCIETY}") == ["B2"]
    assert listed(editor, "type=PS") == listed(editor, "q=%3F%3F") == []


def test_an_agreements_page_has_its_works_and_a_fixed_query_count(world, editor):
    world.send(an_agreement(), a_work())
    urls = ["/agreements/", address()]
    before = [queries(editor, url) for url in urls]
    world.send(*(an_agreement(f"A{n}") for n in range(5)), *(a_work(f"N{n}") for n in range(5)))
    assert [queries(editor, url) for url in urls] == before
    assert len(editor.get(address()).context["page"].rows) == 6
    assert editor.get(f"{address()}?version=0").status_code == 404


def test_an_agreement_is_entered_in_ordinary_words(editor):
    shown = text_of(editor.post(NEW, AN_AGREEMENT, follow=True))
    for words in ("has it as A000001", "Ivy Sórrel", "World except Germany", "66.67% PRS"):
        assert words in shown


@pytest.mark.parametrize(
    "names", [society_names(), territory_names()], ids=["society", "territory"]
)
def test_every_name_that_is_offered_is_understood(names):
    field = ByName(names, "thing")
    assert [field.clean(name) for name in names.values()] == list(names)


MISTAKES = [
    ({"end_date": "2019-01-01"}, "end_date", "It is before the start"),
    ({"start_date": "0020-01-01"}, "start_date", "all four digits"),
    (
        {"end_date": "2030-01-01", "retention_end_date": "2029-01-01"},
        "retention_end_date",
        "Retention cannot end before",
    ),
    ({"post_term_status": "D"}, "post_term_end_date", "Enter the last day"),
    ({"agreement_type": "OS"}, "sales_manufacture_clause", "for listed works must say"),
    ({"submitter_agreement_number": "Nº1"}, "submitter_agreement_number", "only plain letters"),
    ({"assignors-0-last_name": "Щ" * 20}, "assignors-0-last_name", "Shorten it to 45"),
    ({"assignors-0-last_name": "<b>"}, "assignors-0-last_name", "A name may hold"),
    ({"assignors-0-party_number": "a\0"}, "assignors-0-party_number", "Null characters"),
    ({"acquirers-0-ipi_name_number": "123"}, "acquirers-0-ipi_name_number", "last two digits"),
    ({"acquirers-0-mr_share": "100"}, "acquirers-0-mr_society", "Name the society"),
    ({"acquirers-0-mr_share": "1e9"}, "acquirers-0-mr_share", "Enter 0 to 100"),
    ({"territories-1-tis_code": "Germny"}, "territories-1-tis_code", "Did you mean Germany"),
    ({"society": "021"}, "society", "valid choice"),
]


def test_each_mistake_stands_beside_its_field_and_nothing_typed_is_lost(editor):
    for mistake, name, words in MISTAKES:
        response = editor.post(NEW, AN_AGREEMENT | mistake)
        (field,) = response.context["draft"].faulty_fields()
        assert (response.status_code, field.html_name) == (422, name)
        assert words in field.errors[0]
        assert f'id="id_{name}_error"' in response.text
        typed = AN_AGREEMENT | mistake | {"society": inputs_of(response)["society"]}
        assert inputs_of(response).items() >= typed.items()
    assert not Agreement.objects.exists()


@pytest.mark.parametrize(
    ("mistake", "place", "words"),
    [
        ({"acquirers-0-pr_share": "10"}, "parties", "total 76.67%"),
        ({"territories-0-tis_code": ""}, "territories", "leave no country"),
        (
            {"territories-0-tis_code": "", "territories-1-tis_code": ""},
            "territories",
            "at least one",
        ),
    ],
)
def test_a_mistake_in_a_whole_list_stands_above_that_list(editor, mistake, place, words):
    response = editor.post(NEW, AN_AGREEMENT | mistake)
    assert words in response.context["draft"].problems[place][0]


def test_rows_are_added_and_removed_without_saving_or_complaining(editor):
    added = editor.post(NEW, AN_AGREEMENT | {"add": "acquirers", "start_date": ""})
    assert inputs_of(added)["acquirers-1-last_name"] == ""
    assert "aria-invalid" not in added.text
    removed = inputs_of(editor.post(NEW, inputs_of(added) | {"remove": "territories-0"}))
    assert removed["territories-0-tis_code"] == "germany"
    assert "territories-1-tis_code" not in removed
    assert not Agreement.objects.exists()


def test_a_revision_changes_only_what_was_typed(world, editor):
    rare = {"signature_date": "20191201", "advance_given": "Y", "number_of_works": 7}
    rare |= {"prior_royalty_status": "A", "society_agreement_number": "S1"}
    sent = an_agreement(**rare).add(
        "NPA", party_number=party_number_of("BRAMBLE SONGS"), name="Ronce"
    )
    world.send(sent)
    url = f"{address()}revise/"
    editor.post(url, inputs_of(editor.get(url)) | {"end_date": "2040-01-01"})
    new, old = stored()
    assert old.parties[1].native_name.name == "Ronce"
    old.end_date = date(2040, 1, 1)
    assert new == old


def test_a_revision_that_awaits_approval_leaves_the_terms_in_force_on_the_page(world, editor):
    world.send(an_agreement())
    approve_by_hand(world)
    url = f"{address()}revise/"
    page = editor.post(url, inputs_of(editor.get(url)) | {"end_date": "2040-01-01"}, follow=True)
    assert "Revision awaiting approval" in text_of(page)
    terms, _, versions = text_of(page).partition("Version 2")
    assert "2040" not in terms
    assert "End changed from “No end date” to “1 January 2040”." in versions
    latest = Agreement.objects.get().latest_id
    assert "End 1 January 2040" in text_of(editor.get(f"{address()}?version={latest}"))


def test_the_second_of_two_revisers_sees_the_first_ones_version_before_replacing_it(world, editor):
    world.send(an_agreement())
    url = f"{address()}revise/"
    form = inputs_of(editor.get(url))
    world.browser(Role.PUBLISHER_ADMIN).post(url, form | {"end_date": "2040-01-01"})
    form = inputs_of(editor.post(url, form | {"end_date": "2050-01-01", "add": "territories"}))
    second = editor.post(url, form)
    assert (second.status_code, "1 January 2040" in text_of(second)) == (409, True)
    assert stored()[0].end_date == date(2040, 1, 1)

    editor.post(url, inputs_of(second))
    assert [terms.end_date and terms.end_date.year for terms in stored()] == [2050, 2040, None]
