from datetime import date, timedelta

import pytest
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from tests.builders import SENDER, ipi_of
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works
from tests.portal.pages import AN_AGREEMENT, inputs_of, link, queries, text_of
from tests.world import OTHER_SOCIETY, Role
from works.agreements.models import Agreement
from works.catalogue import refreshing
from works.catalogue.models import CatalogueAgreement, CatalogueParty, CatalogueWork
from works.catalogue.selectors import current_works
from works.domain.work import Recording
from works.standings.sent import note_sent

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def editor(world):
    return world.browser(Role.EDITOR)


def now(stored):
    return current_works([CatalogueWork.objects.get(pk=stored.id)])[0]


def listed(client, query=""):
    return [row.title for row in client.get(f"/catalogue/?{query}").context["page"].rows]


def page_of_party(name):
    return f"/catalogue/parties/{CatalogueParty.objects.get(last_name=name).pk}/"


def test_works_are_found_by_any_word_or_number_whatever_its_accents(world, editor):
    recording = Recording(isrc="GBAAA2400001", display_artist="The Teasels")
    add_works(
        world,
        a_typed_work("Été", a_writer("Müller"), iswc="T1231231233", number="X-1"),
        a_typed_work("Звезда", recordings=[recording]),
    )
    for query in ("ete", "MULLER", "T-123.123.123-3", "x-1"):
        assert listed(editor, f"q={query}") == ["Été"]
    for query in ("q=звезда", "q=zvezda", "q=GB-AAA-24-00001", "q=teasels", "show=no_iswc"):
        assert listed(editor, query) == ["Звезда"]
    assert (listed(editor), listed(editor, "order=title")) == (["Звезда", "Été"], ["Été", "Звезда"])
    assert "The Teasels GBAAA2400001" in text_of(editor.get("/catalogue/recordings/"))
    sheet = editor.get("/catalogue/table/?table=writers&form=csv").getvalue().decode()
    assert f"Müller,Ada,{ipi_of('MULLER')},,PRS,MCPS,MCPS,Yes" in sheet


def test_every_list_has_a_fixed_query_count_and_turns_its_pages(world, editor):
    def add(numbers):
        recorded = {"recordings": [Recording(recording_title="Take")]}
        works = [a_typed_work(f"T{n:02d}", a_writer(f"W{n}"), **recorded) for n in numbers]
        deals = [
            a_deal(f"D{n}", "OG", (f"W{n}", 50, 0, 0), (SENDER, 50, 100, 100)) for n in numbers
        ]
        add_agreements(world, *deals[:3])
        return add_works(world, *works)

    urls = [f"/catalogue/{tail}" for tail in ("", "writers/", "recordings/", "agreements/")]
    (first,) = add([0])
    urls.append(f"/catalogue/{first.id}/")
    before = [queries(editor, url) for url in urls]
    add(range(1, 52))
    add_works(world, a_typed_work("T00", a_writer("W9"), number=first.work.submitter_work_number))
    assert [queries(editor, url) for url in urls] == before
    following = link(editor.get("/catalogue/?order=title"), "next")
    assert listed(editor, following.partition("?")[2]) == ["T50", "T51"]


def test_history_shows_differences_and_any_revision_comes_back(world, editor):
    add_works(world, a_typed_work("First", number="N1"))
    (stored,) = add_works(world, a_typed_work("Second", number="N1"))
    url = f"/catalogue/{stored.id}/"
    assert "Title changed from First to Second." in text_of(editor.get(url))
    form = inputs_of(editor.get(f"{url}?revision=1"))
    editor.post(f"{url}remove/")
    assert (listed(editor), listed(editor, "show=removed")) == ([], ["Second"])
    assert "Nothing was restored" in text_of(editor.post(f"{url}restore/", form, follow=True))
    editor.post(f"{url}restore/", form | {"revises": 3})
    assert listed(editor) == ["First"]


def test_a_partys_new_name_reaches_its_works_and_agreements(world, editor, monkeypatch):
    monkeypatch.setattr(refreshing, "BATCH", 1)
    add_agreements(world, a_deal("D1", "OG", ("Sorrel", 50, 0, 0), (SENDER, 50, 100, 100)))
    derived, other = add_works(world, a_typed_work(), a_typed_work("B", a_writer("Tansy")))
    stated = now(derived)
    stated.chains_are_derived, stated.submitter_work_number = False, "STATED"
    stated.writers[0].pr_society = "021"
    (stated,) = add_works(world, stated)
    url = page_of_party("Sorrel")
    form = inputs_of(editor.get(url)) | {"first_name": "Zoë", "last_name": "Yarrow"}
    editor.post(url, form | {"ipi_name_number": ipi_of("YARROW")})
    run_until_idle()

    assert [str(now(each).writers[0].identity) for each in (derived, stated, other)] == [
        "Zoë Yarrow",
        "Zoë Yarrow",
        "Ada Tansy",
    ]
    assert now(stated).writers[0].pr_society == "021"
    assert CatalogueAgreement.objects.get().assignor == "Zoë Yarrow"
    assert CatalogueParty.objects.filter(kind="writer").count() == 2
    overtaken = editor.post(url, form)
    assert overtaken.status_code == 409
    assert "Last name changed from Sorrel to Yarrow." in text_of(overtaken)
    assert "name Zoë Yarrow" in text_of(editor.post(f"{url}remove/", follow=True))


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        ({"ipi_name_number": "123"}, "ipi_name_number", "last two digits"),
        ({"ipi_name_number": ipi_of("SORREL")}, "ipi_name_number", "Ada Sorrel (IP0000002) has"),
        ({"number": "ip0000002"}, "number", "Ada Sorrel has this number"),
    ],
)
def test_a_new_writer_is_refused_beside_the_field_at_fault(world, editor, typed, field, words):
    add_works(world, a_typed_work())
    response = editor.post("/catalogue/writers/new/", {"last_name": "Tansy"} | typed)
    assert words in response.context["form"].errors[field][0]


def test_new_standard_terms_reach_the_derived_works(world, editor):
    (stored,) = add_works(world, a_typed_work())
    form = inputs_of(editor.get("/catalogue/terms/"))
    refused = editor.post("/catalogue/terms/", form | {"pr_share": "60", "mr_society": ""})
    assert set(refused.context["form"].errors) == {"pr_share", "mr_society"}
    saved = editor.post("/catalogue/terms/?next=//example.com/", form | {"pr_share": "33,33"})
    assert saved.url == "/catalogue/"
    run_until_idle()
    assert [party.pr_share for party in now(stored).parties] == [3333, 6667]


def test_a_changed_agreement_marks_only_the_works_that_it_reaches(world, editor):
    sent, untouched = add_works(world, a_typed_work("Sent"), a_typed_work("B", a_writer("Tansy")))
    stated = now(sent)
    stated.chains_are_derived, stated.submitter_work_number, stated.title = False, "S", "Stated"
    (stated,) = add_works(world, stated)
    digests, publisher = (
        {each.id: each.digest for each in (sent, untouched)},
        world.account().publisher_id,
    )
    note_sent(
        publisher_id=publisher, society_code="021", digests=digests, name="F", at=timezone.now()
    )
    writer = CatalogueParty.objects.get(last_name="Sorrel")
    form = inputs_of(editor.get(f"/agreements/new/?party={writer.pk}"))
    form |= {"submitter_agreement_number": "D1", "start_date": "2020-01-01", "writer_rate": "70"}
    form |= {"assignors-0-pr_share": "75", "acquirers-0-pr_share": "25", "administers": ""}
    page = editor.post("/agreements/new/", form, follow=True)
    run_until_idle()

    assert "70% is paid on to the writer" in text_of(page)
    assert not Agreement.objects.exists()
    assert [now(each).writers[0].pr_share for each in (sent, stated, untouched)] == [
        7500,
        5000,
        5000,
    ]
    assert listed(editor, "show=outdated") == ["Stated", "Sent"]


def test_works_follow_an_agreement_on_the_day_that_it_starts(world, monkeypatch):
    tomorrow = date.today() + timedelta(days=1)
    parties = ("Sorrel", 75, 0, 0), (SENDER, 25, 100, 100)
    add_agreements(world, a_deal("D1", "OG", *parties, start_date=tomorrow))
    (stored,) = add_works(world, a_typed_work())
    run_until_idle()
    assert now(stored).writers[0].pr_share == 10000

    later = timezone.now() + timedelta(days=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    run_until_idle()
    assert now(stored).writers[0].pr_share == 7500


def test_an_agreement_is_revised_at_home_and_filed_where_it_differs(editor):
    url = editor.post("/agreements/new/", AN_AGREEMENT).url
    assert "other terms" not in text_of(editor.get(url))
    form = inputs_of(editor.get(f"{url}revise/")) | {"end_date": "2040-01-01", "administers": ""}
    shown = text_of(editor.post(f"{url}revise/", form, follow=True))
    assert "It has other terms than these." in shown
    assert "End changed from “No end date” to “1 January 2040”." in shown
    assert editor.post(f"{url}revise/", form).status_code == 409
    numbered = editor.post(f"{url}number/", {"society": "gema", "number": "g-1"}, follow=True)
    assert "GEMA Its number is G-1." in text_of(numbered)
    editor.post(f"{url}file/", {"society": OTHER_SOCIETY})
    assert list(Agreement.objects.order_by("pk").values_list("ends_on", flat=True)) == [
        None,
        date(2040, 1, 1),
    ]
