"""Allocation and resolution files, from upload to acknowledgement."""

import json

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from jsonschema import validate

from ingest.pipeline.inline import run_submissions
from tests.builders import SENDER, a_work, ipi_of
from tests.builders.iswc import (
    CREATED,
    a_party,
    a_submission,
    apart_from,
    as_flat,
    as_json,
    derived_from,
)
from tests.iswc.agency import FENNEL, FOREIGN, ask, bytes_of, decide, nth, open_agency, send, told
from tests.parties import lists
from tests.pipeline.outcomes import replies, statuses
from tests.world import SOCIETY, Role
from works.iswc.configuring import allow_requests, configure, list_parties
from works.iswc.models import Allocation, IswcCase
from works.registry.models import Duplicate, Work
from works.tenants.errors import Invalid

pytestmark = pytest.mark.usefixtures("unscoped")
STRANGER = a_party("TANSY MUSIC", "E")


def test_json_and_flat_get_the_same_answers_and_asking_again_allocates_nothing(world, settings):
    settings.CHUNK_TRANSACTIONS = 7
    open_agency(world)
    world.send(
        a_work("K1", "KNOWN", iswc=FOREIGN), a_work("K2", "UNNUMBERED"), by=Role.OTHER_PUBLISHER
    )
    asked = {
        nth(1): [a_submission("W1", "The Harbour"), a_submission("W2", "HARBOUR, THE")],
        FOREIGN: [a_submission("W3", "Known", FENNEL)],
        nth(2): [a_submission("W4", "UNNUMBERED", FENNEL)],
        nth(3): [a_submission("W5", "THE HARBOUR", **derived_from(nth(1)))],
        nth(4): [a_submission("W6", "THE HARBOUR", **derived_from(nth(3)))],
        nth(5): [a_submission("W7", "THE HARBOUR", **derived_from(nth(1), kind="Excerpt"))],
        nth(6): [a_submission("W8", "KNOWN", FENNEL, **apart_from(FOREIGN))],
        955: [a_submission("W9", "OTHER", **apart_from(nth(900)))],
        957: [a_submission("W10", "ABROAD", a_party(), STRANGER)],
        959: [a_submission("W1", "NOTHING ALIKE", FENNEL)],
        909: [a_submission("W11", "TYPO", a_party(nameNumber=375001500))],
    }
    submissions = [each for alike in asked.values() for each in alike]
    expected = [answer for answer, alike in asked.items() for _ in alike]
    with transaction.atomic():
        assert ask(world, *submissions, written=as_flat) == expected
        transaction.set_rollback(True)
    assert ask(world, *submissions) == expected
    assert ask(world, *submissions, written=as_flat) == expected
    assert (Allocation.objects.count(), Work.objects.count()) == (6, 7)
    assert Work.objects.get(title="UNNUMBERED").iswc == nth(2)


def test_a_file_goes_through_the_api_and_its_answer_follows_the_published_schema(world):
    open_agency(world)
    api, data = world.api(Role.EDITOR), as_json(a_submission(), a_submission("W2", " "), first=7)
    name = f"iswcp_2025-03-01T09-30-00_{SOCIETY}_BRS_315.json"
    for check_only in (True, False):
        form = {"file": ContentFile(data, name), "check_only": check_only}
        url = api.post("/api/v1/uploads/", form).json()["url"]
        run_submissions()
        upload = api.get(url).json()
        assert upload["counts"] == {"FA": 1, "RJ": 1}
        assert Allocation.objects.count() == len(upload["replies"]) == (not check_only)
    first, second = api.get(upload["transactions_url"]).json()["results"]
    assert (first["submitter_work_number"], first["iswc"]) == ("W1", nth(1))
    assert second["findings"][0]["edit"] == "ISWC908"
    answer = json.loads(api.get(upload["replies"][0]["url"]).getvalue())
    validate(answer, world.api(Role.ANONYMOUS).get("/api/v1/iswc-schema.json").json())
    given, refused = answer["acknowledgements"]
    assert (given["originalSubmissionId"], given["originalFileCreationDateTime"]) == (7, CREATED)
    assert given["workInfo"] == [{"agency": SOCIETY, "sourcedb": 8, "workcode": "R000000001"}]
    assert (given["transactionStatus"], refused["transactionStatus"]) == (
        "FullyAccepted",
        "Rejected",
    )
    editor, page = world.browser(Role.EDITOR), f"/files/{upload['id']}/"
    assert "ISWC T-900.000.000-0" in editor.get(page).text
    assert "originalTitle is blank" in editor.get(f"{page}transactions/2/").text


def test_a_file_is_refused_whole_for_its_schema_or_its_sender(world):
    open_agency(world)
    nul = a_submission("W\0", "\ud800", a_party(nameNumber="1"), submissionId=10**30)
    spoilt = send(world, a_submission(), nul)
    assert (told(spoilt), spoilt.counts) == ([902, 902], {"RJ": 2})
    assert b"addSubmissions[1].interestedParties[0].nameNumber" in bytes_of(*replies(spoilt))
    assert ask(world, a_submission(), number=ipi_of("SOMEONE ELSE")) == [903]
    assert told(world.send(b'{"fileHeader": ')) == [901]
    admin, account = world.member(Role.SOCIETY_ADMIN), world.account()
    allow_requests(account=account, allowed=False, by=admin)
    assert (ask(world, a_submission()), Allocation.objects.count()) == ([904], 0)
    allow_requests(account=account, allowed=True, by=admin)
    assert ask(world, a_submission()) == [nth(1)]  # The same bytes run again.


def test_a_block_passes_over_what_is_in_use_runs_out_and_is_never_reused(world):
    open_agency(world, size=3)
    admin = world.member(Role.SOCIETY_ADMIN)
    world.send(a_work(iswc=nth(2)))
    songs = [a_submission(f"S{n}", f"SONG {n}") for n in range(4)]
    assert ask(world, *songs[:3]) == [nth(1), nth(3), 960]
    assert "used up" in world.browser(Role.SOCIETY_VIEWER).get("/admin/").text
    configure(by=admin, first_iswc=None, last_iswc=None)
    assert ask(world, *songs[1:3]) == [nth(3), 960]
    configure(by=admin, first_iswc=899_999_999, last_iswc=900_000_009)
    assert ask(world, *songs[2:]) == [nth(4), nth(5)]
    with pytest.raises(Invalid, match="Another society"):
        configure(
            by=world.member(Role.OTHER_SOCIETY), first_iswc=900_000_009, last_iswc=900_000_020
        )


def test_the_societys_lists_decide_who_is_eligible_and_who_counts(world):
    open_agency(world)
    member = lists.writer("YARROW", base="I-000000229-7")._replace(pr_society=SOCIETY)
    pen_name = lists.writer("RUE", base="I-000000229-7")
    lists.load(world, lists.a_list(member, pen_name, lists.publisher(SENDER)))
    for name, treatment in (("BANNED", "reject"), ("FILLER", "ignore"), ("OLD", "public_domain")):
        admin = world.member(Role.SOCIETY_ADMIN)
        list_parties(parties=[(ipi_of(name), "")], treatment=treatment, by=admin)
    yarrow, rue, banned, filler, old = map(a_party, ("YARROW", "RUE", "BANNED", "FILLER", "OLD"))
    asked = [
        (nth(1), "ONE", yarrow, STRANGER),
        (nth(1), "ONE", rue),
        (nth(1), "ONE", yarrow, filler),
        (nth(2), "TWO", yarrow, filler),
        (nth(2), "TWO", yarrow),
        (956, "ONE", yarrow, banned),
        (957, "THREE", a_party()),  # The list has its sender at another society.
        (958, "FOUR", old),
        (958, "TWO", filler),
    ]
    submissions = [a_submission(f"W{n}", *each[1:]) for n, each in enumerate(asked)]
    assert ask(world, *submissions) == [each[0] for each in asked]


def test_resolution_tries_work_codes_first_never_allocates_and_leaves_doubt_to_staff(world):
    open_agency(world)
    ask(world, a_submission(), a_submission("W2", **apart_from(nth(1))))
    world.send(a_work("W3", "UNNUMBERED"))
    assert Duplicate.objects.get().state == Duplicate.State.DIFFERENT
    second = Work.objects.get(iswc=nth(2))
    cited = {"agencyWorkCodes": [{"agency": SOCIETY, "workCode": second.number}]}
    sought = [
        a_submission("N1", additionalIdentifiers=cited),
        a_submission("N2", "NEVER HEARD"),
        a_submission("N3", "UNNUMBERED", FENNEL),
        a_submission("N4"),
    ]
    options = {"find": True, "agency": "312", "by": Role.OTHER_PUBLISHER}
    files = [send(world, *sought, written=each, **options) for each in (as_json, as_flat)]
    assert list(map(told, files)) == [[nth(2), 961, 961, 962]] * 2
    with pytest.raises(Invalid, match="same, refuse"):
        decide(world, "new")
    case = decide(world, "same", work_id=second.pk)
    assert list(map(told, files)) == [[nth(2)]] * 2
    assert statuses(files[0]) == ["FA", "RJ", "RJ", "FA"]
    assert (ask(world, sought[3], **options), Allocation.objects.count()) == ([nth(2)], 2)
    decision = f"/api/v1/agency/cases/{case.pk}/decision/"
    assert world.api(Role.REVIEWER).post(decision, {"decision": "same"}).status_code == 409

    held = send(world, a_submission("N5"), a_submission("N6"), by=Role.OTHER_PUBLISHER)
    decide(world, "new")
    decide(world, "refuse", reason="Say which you mean.")
    assert [told(held, n) for n in range(3)] == [[962, 962], [nth(3)], [963]]
    held.refresh_from_db()
    assert (held.counts, IswcCase.objects.count()) == ({"FA": 1, "RJ": 1}, 3)


def test_a_json_answer_repeats_the_parties_without_base_numbers_and_staff_find_the_work(world):
    open_agency(world)
    titles, nameless = [{"title": "Lampions", "type": "TT"}], {"nameNumber": 199, "role": "A"}
    parties = a_party(baseNumber="I-000000229-7"), nameless
    sent = send(world, a_submission("W1", "Café Lanterns", *parties, otherTitles=titles))
    (answer,) = json.loads(bytes_of(*replies(sent)))["acknowledgements"]
    assert (answer["interestedParties"], answer["otherTitles"]) == ([a_party(), nameless], titles)
    staff = world.browser(Role.SOCIETY_VIEWER)
    pages = [staff.get("/admin/iswcs/", {"q": q}).text for q in ("sorrel cafe", "lampion", "rue")]
    assert ["Café Lanterns" in page for page in pages] == [True, True, False]
