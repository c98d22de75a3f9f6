from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.jobs import running
from ingest.jobs.models import Job
from ingest.pipeline.inline import run_until_idle
from ingest.sending import agreements
from ingest.sending.models import Dispatch, Export, ExportItem
from ingest.sending.recipients import change_recipient, default_version, remove_recipient
from ingest.sending.tasks import drop_old_previews
from tests.builders import SENDER, a_work
from tests.builders.checking import edits_broken_by
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works
from tests.review.steps import NO_COMPOSER, set_edits
from tests.sending.steps import (
    OUTSIDE,
    add,
    bytes_of,
    check,
    edits_failed,
    exports_of,
    lines_of,
    send,
    sent,
)
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.catalogue.agreements import note_society_numbers
from works.catalogue.models import CatalogueAgreement
from works.domain.work import Publisher, Recording, TerritoryShare
from works.registry.models import Claim
from works.standings.models import Standing
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Account

pytestmark = pytest.mark.usefixtures("unscoped")
WRITERS_DEAL = ("OG", ("Sorrel", 50, 0, 0), (SENDER, 50, 100, 100))


def titled(*titles):
    return [a_typed_work(title, number=f"W{n}") for n, title in enumerate(titles, 1)]


def test_each_hosted_society_is_sent_what_passes_its_own_settings(world):
    poem = a_typed_work("Poem", a_writer(designation="A"), number="W2")
    add_works(world, a_typed_work("Été à Zürich", number="W1"), poem)
    set_edits(world, **{NO_COMPOSER: "reject"})

    strict, lenient = send(world, check(world, SOCIETY, OTHER_SOCIETY))

    assert edits_failed(world, strict) == {"W2": [NO_COMPOSER]}
    assert (strict.submission.counts, lenient.submission.counts) == ({"AS": 1}, {"AS": 2})
    assert strict.submission.upload.is_export
    assert strict.name == strict.submission.name == f"CW{strict.year % 100}0001BRS_008.V22"
    assert "Été à Zürich" in lines_of(strict, "NAT")[0]
    assert Standing.objects.filter(society_code=SOCIETY).get().sent_in == strict.name


def test_only_what_is_new_or_changed_goes_again_and_a_known_work_is_revised(world):
    add_works(world, *titled("One", "Two"))
    sent(world, SOCIETY)
    add_works(world, *titled("One", "Two Again", "Three"))

    export = sent(world, SOCIETY, only_changed=True)

    assert (export.counts, export.submission.counts) == ({"NWR": 1, "REV": 1}, {"AS": 2})
    assert Claim.objects.get(submitter_work_number="W2").work.number in lines_of(export, "XRF")[0]
    with pytest.raises(Invalid, match="Nothing here can be sent"):
        sent(world, SOCIETY, only_changed=True)


def test_an_outside_society_gets_a_revision_unless_it_has_refused_the_work(world):
    add_works(world, *titled("Rejected", "Unanswered", "Registered", "Held"))
    add(world)
    first = sent(world, OUTSIDE)
    answers = {
        "W1": {"outcome": "rejected"},
        "W3": {"outcome": "registered", "is_on_file": True, "society_work_number": "S-33"},
        "W4": {"outcome": "pending"},
    }
    for number, answer in answers.items():
        Standing.objects.filter(work__number=number).update(is_awaited=False, **answer)

    second = sent(world, OUTSIDE)

    assert (first.name[4:], second.name[4:]) == ("0001BRS_080.V21", "0002BRS_080.V21")
    assert (first.counts, second.counts) == ({"NWR": 4}, {"NWR": 1, "REV": 3})
    assert edits_broken_by(bytes_of(second)) == []
    assert "080S-33" in lines_of(second, "ARI")[0]
    header = lines_of(second, "HDR")[0]
    assert header[64:78] == second.creation_date + second.creation_time
    assert second.groups == [text[3:6] for text in lines_of(second, "GRH")]
    assert second.items.get(record_type="REV", sequence=1).number == "W3"
    assert "REGISTERED" in next(x for x in lines_of(second, "REV") if x[3:11] == "00000001")


def test_what_is_sent_is_what_was_checked_unless_something_newer_has_gone(world):
    add_works(world, *titled("As Checked"))
    add(world)
    early, overtaken = check(world, OUTSIDE), check(world, OUTSIDE)
    add_works(world, *titled("Changed Since"))

    (export,) = send(world, early)

    assert "AS CHECKED" in lines_of(export, "NWR")[0]
    assert Standing.objects.get().is_changed
    with pytest.raises(AlreadyDecided, match="sent already"):
        send(world, early)
    with pytest.raises(AlreadyDecided, match=export.name):
        send(world, overtaken)
    late = check(world, OUTSIDE)
    with pytest.raises(AlreadyDecided, match="a day old"):
        send(world, late, at=timezone.now() + timedelta(days=2))
    with world.acting_as(Role.EDITOR) as editor:
        change_recipient(code=OUTSIDE, version="2.2", by=editor, at=timezone.now())
    with pytest.raises(AlreadyDecided, match="settings"):
        send(world, late)


def test_jobs_that_stop_after_each_batch_or_run_twice_make_one_whole_file(
    world, settings, monkeypatch
):
    settings.CHUNK_TRANSACTIONS = 2
    monkeypatch.setattr(running, "TURN_SECONDS", 0)
    monkeypatch.setattr(agreements, "MOST_CITATIONS", 4)
    add_agreements(world, a_deal("A1", *WRITERS_DEAL))
    add_works(world, *titled("One", "Two", "Three", "Four", "Five"))
    first = sent(world, SOCIETY)

    ours = Job.objects.filter(kind__in=["preview_dispatch", "write_export"])
    ours.update(state="queued", free_at=timezone.now())
    Export.objects.update(state="writing")
    run_until_idle()

    (again,) = exports_of(world, first.dispatch)
    assert (again.sha256, again.submission, again.state) == (first.sha256, first.submission, "sent")
    assert (again.counts, again.submission.counts) == ({"AGR": 1, "NWR": 4}, {"AS": 5})
    assert "can count no more" in edits_failed(world, again)["W5"][0]


def test_an_agreement_goes_until_the_society_has_it_and_then_its_number_is_cited(world):
    add_agreements(world, a_deal("A1", *WRITERS_DEAL))
    add_works(world, *titled("One"))
    add(world)
    set_edits(world, PWRF014="reject")

    asking = sent(world, SOCIETY)
    citing = sent(world, SOCIETY, only_changed=True)

    assert (asking.counts, edits_failed(world, asking)) == ({"AGR": 1}, {"W1": ["PWRF014"]})
    assert (citing.counts, citing.submission.counts) == ({"NWR": 1}, {"AS": 1})
    assert ["AGR" in sent(world, OUTSIDE).counts for _ in range(2)] == [True, True]
    with world.acting_as(Role.EDITOR) as editor:
        numbers = {"A1": "THEIRS-7"}
        note_society_numbers(publisher_id=editor.tenant_id, society_code=OUTSIDE, numbers=numbers)
    numbered = sent(world, OUTSIDE)
    assert numbered.counts == {"REV": 1}
    assert "THEIRS-7" in lines_of(numbered, "PWR")[0]
    add_agreements(world, a_deal("A1", *WRITERS_DEAL, advance_given="Y"))
    run_until_idle()
    assert [e.counts["AGR"] for e in exports_of(world, check(world, SOCIETY, OUTSIDE))] == [1, 1]


def test_a_sub_publishers_agreement_is_cited_as_each_society_asks(world):
    deal = a_deal("S1", "PS", (SENDER, 50, 0, 0), ("Rhein", 50, 100, 100), territories=["0076"])
    deal.sales_manufacture_clause = "S"
    add_agreements(world, deal)
    (derived,) = add_works(world, *titled("One"))
    work, own = replace(derived.work, chains_are_derived=False), derived.work.publishers[0]
    brazil = replace(own.territories[0], tis_code="0076")
    own.territories.append(TerritoryShare(tis_code="0076", inclusion_indicator="E"))
    sub = {"name": "Rhein", "publisher_type": "SE", "agreement_type": "PS", "pr_society": "035"}
    numbers = {"party_number": "R1", "submitter_agreement_number": "S1"}
    work.publishers = [own, Publisher(**sub, **numbers, territories=[brazil])]
    add_works(world, work)
    for code in ("035", "201"):
        add(world, code, version="2.1")
    CatalogueAgreement.objects.update(society_numbers={"035": "G-1", "201": "B-1"})

    gema, abramus = send(world, check(world, "035", "201"))

    assert (gema.counts, abramus.counts) == ({"AGR": 1, "NWR": 1}, {"NWR": 1})
    assert "G-1" in lines_of(gema, "SPU")[1]
    assert "20200101" in lines_of(abramus, "SPU")[1]
    assert edits_broken_by(bytes_of(gema), recipient="035") == []


def test_a_name_is_never_used_twice_and_the_count_starts_again_each_year(world):
    eve = datetime(2031, 12, 31, 23, 59, 58, tzinfo=UTC)
    works = add_works(world, *titled("One", "Two", "Three"))
    add(world, at=eve, next_sequence=9999, sender_code="xy")

    files = [sent(world, OUTSIDE, at=eve, works=[each]) for each in works]

    names = ["CW319999XY_080.V21", "CW310001XY_080.V21", "CW320001XY_080.V21"]
    assert [each.name for each in files] == names
    assert [each.creation_time for each in files] == ["235958", "235959", "000000"]
    with world.acting_as(Role.EDITOR) as editor:
        remove_recipient(code=OUTSIDE, by=editor)
    with pytest.raises(Invalid, match="has had a file numbered 1 this year"):
        add(world, at=eve, next_sequence=1)


def test_numbers_go_on_from_files_that_the_publisher_uploaded(world):
    world.receive(a_work("OLD"), name=f"CW{timezone.now():%y}0041BRS_008.V21")
    works = add_works(world, *titled("One"))

    assert sent(world, SOCIETY, works=works).sequence == 42


@pytest.mark.parametrize(
    ("character_set", "declared", "codec"), [("", "UTF-8", "utf-8"), ("GB", "GB", "gb18030")]
)
def test_a_file_is_in_the_character_set_that_it_declares(world, character_set, declared, codec):
    add_works(world, *titled("月光"))
    add(world, character_set=character_set)
    add(world, "005", character_set="ASCII")

    native, plain = send(world, check(world, OUTSIDE, "005"))

    assert declared in bytes_of(native).decode(codec).splitlines()[0]
    assert "月光".encode(codec) in bytes_of(native)
    assert bytes_of(plain).isascii()
    assert "only its transliteration" in edits_failed(world, plain)["W1"][0]
    assert edits_broken_by(bytes_of(native)) == edits_broken_by(bytes_of(plain)) == []


def test_a_revision_that_claims_nothing_withdraws_a_work(world):
    known, unknown = add_works(world, *titled("Known", "Unknown"))
    sent(world, SOCIETY, works=[known])

    export = sent(world, SOCIETY, works=[known, unknown], retraction_reason="RQ")

    assert export.submission.counts == {"AS": 1}
    assert Claim.objects.get().status == Claim.Status.WITHDRAWN
    assert "does not have the work" in edits_failed(world, export)["W2"][0]
    with pytest.raises(Invalid, match="Choose the works to withdraw"):
        check(world, SOCIETY, retraction_reason="RQ")


def test_cwr_3_registers_withdraws_and_reports_licences_and_says_what_it_cannot_hold(world):
    recorded = a_typed_work(number="W1", recordings=[Recording(isrc="GBAAA2400001")])
    works = add_works(world, recorded, a_typed_work("Unrecorded", number="W2"))
    add(world, version="3.0")
    add(world, "tune", kind="licensee", name="Tunebox")

    society, licensee = send(world, check(world, OUTSIDE, "TUNE"))
    retraction = sent(world, OUTSIDE, works=works[:1], retraction_reason="PP")

    assert (society.name[4:], society.counts) == ("0001BRS_080_V3-0-0.SUB", {"WRK": 2})
    assert any("Ownership" in each.subject for each in society.remarks)
    assert (licensee.name[4:], licensee.counts) == ("0001BRS_TUNE_V3-0-0.LIC", {"LIC": 1})
    assert "LICT002" in edits_failed(world, licensee)["W2"]
    assert lines_of(retraction, "DRW")[0].endswith("PP")
    assert [edits_broken_by(bytes_of(each)) for each in (society, licensee, retraction)] == [[]] * 3
    assert not Standing.objects.filter(society_code="TUNE").exists()
    (again,) = exports_of(world, check(world, "TUNE", only_changed=True))
    assert again.outcomes == {"left_out": 1}


def test_a_work_registered_in_2_2_is_revised_and_withdrawn_in_3_0_at_a_hosted_society(world):
    add_works(world, *titled("Été"))
    sent(world, SOCIETY)
    works = add_works(world, *titled("Été Indien"))
    with world.acting_as(Role.EDITOR) as editor:
        change_recipient(code=SOCIETY, version="3.0", by=editor, at=timezone.now())

    revision = sent(world, SOCIETY, only_changed=True)

    assert (revision.counts, edits_failed(world, revision)) == ({"WRK": 1}, {})
    assert Claim.objects.get().version.title == "ETE INDIEN"
    assert sent(world, SOCIETY, works=works, retraction_reason="NW").counts == {"DRW": 1}
    assert (Claim.objects.get().status, Standing.objects.get().outcome) == ("withdrawn",) * 2


def test_a_recipient_that_would_refuse_any_file_is_refused_first(world):
    Account.objects.filter(society__code=SOCIETY).update(standing=Account.Standing.SUSPENDED)

    with pytest.raises(Invalid, match="suspended"):
        check(world, SOCIETY)
    with pytest.raises(Invalid, match="not one of your recipients"):
        check(world, OUTSIDE)
    with pytest.raises(Invalid) as refusal:
        add(world, sender_code="A/B", character_set="ISO-8859-5")
    assert set(refusal.value.problems) == {"sender_code", "character_set"}


def test_an_old_check_is_dropped_with_its_lines(world):
    add_works(world, *titled("One"))
    dispatch = check(world, SOCIETY, at=timezone.now() - timedelta(days=3))
    path = dispatch.exports.get().parts.get().path

    drop_old_previews()

    assert (Dispatch.objects.count(), ExportItem.objects.count()) == (0, 0)
    assert not default_storage.exists(path)


def test_the_usual_version_is_2_2_only_where_the_specification_shows_it_in_use():
    assert [default_version(code) for code in ("035", "101", "072", "080")] == ["2.2"] * 3 + ["2.1"]
