import pytest

from ingest.pipeline.models import TrialFact
from tests.builders import a_file, a_transmission, a_work, an_agreement, zipped
from tests.pipeline.outcomes import (
    ISWC,
    a_mixed_bag,
    a_revision,
    a_withdrawal,
    ack_lines,
    answers,
    edits,
    findings,
    is_registry_empty,
    overshared,
    registry_size,
    replies,
    statuses,
)
from tests.world import OTHER_SOCIETY, Role
from works.agreements.models import Agreement
from works.registry.models import Claim, Party, Work

pytestmark = pytest.mark.usefixtures("unscoped")


def history():
    return list(Claim.objects.get().events.order_by("pk").values_list("kind", "version__title"))


def test_a_new_work_is_registered_under_the_societys_number(world):
    sent = world.send(a_work(iswc=ISWC))

    claim, result = Claim.objects.get(), sent.results.get()
    assert (sent.state, sent.progress, sent.counts) == ("done", 1, {"AS": 1})
    assert (claim.account, claim.submitter_work_number) == (world.account(), "W1")
    assert (claim.work.title, claim.work.iswc) == ("PAPER LANTERNS", ISWC)
    assert (result.claim, result.society_number) == (claim, claim.work.number)
    assert claim.events.get().by.email == Role.EDITOR.email
    assert {party.last_name for party in Party.objects.all()} == {"BRAMBLE SONGS", "FENNEL"}


def test_a_revision_adds_a_version_and_keeps_the_old_one(world):
    world.send(a_work())

    assert statuses(world.send(a_revision(title="PAPER BOATS"))) == ["AS"]
    assert Claim.objects.get().version.title == Work.objects.get().title == "PAPER BOATS"
    assert history() == [("registered", "PAPER LANTERNS"), ("revised", "PAPER BOATS")]


def test_a_repeated_new_work_is_a_duplicate_and_is_told_its_number(world):
    world.send(a_work())
    before = registry_size()

    again = world.send(a_work(title="PAPER BOATS"))

    assert statuses(again) == ["DU"]
    assert again.results.get().society_number == Work.objects.get().number
    assert registry_size() == before


def test_a_faulty_duplicate_is_rejected(world):
    world.send(a_work())

    assert statuses(world.send(overshared(a_work()))) == ["RJ"]


def test_a_rejected_work_may_be_sent_again_as_new(world):
    assert statuses(world.send(overshared(a_work()))) == ["RJ"]
    assert is_registry_empty()
    assert statuses(world.send(a_work())) == ["AS"]


def test_a_revision_of_an_unknown_work_is_registered_as_new(world):
    sent = world.send(a_revision())

    assert (statuses(sent), edits(sent)) == (["AC"], ["NWRT002"])
    assert history() == [("registered", "PAPER LANTERNS")]


def test_a_rejected_revision_leaves_the_old_version_live(world):
    world.send(a_work())

    assert statuses(world.send(overshared(a_revision(title="PAPER BOATS")))) == ["RJ"]
    assert Claim.objects.get().version.title == "PAPER LANTERNS"
    assert history() == [("registered", "PAPER LANTERNS")]


def test_a_revision_that_collects_nothing_withdraws_the_claim_until_the_next(world):
    world.send(a_work())

    assert statuses(world.send(a_withdrawal())) == ["AS"]
    assert Claim.objects.get().status == "withdrawn"
    assert statuses(world.send(a_revision())) == ["AS"]
    assert Claim.objects.get().status == "registered"
    assert [kind for kind, _ in history()] == ["registered", "withdrawn", "revised"]


def test_a_dropped_field_is_not_registered(world):
    assert statuses(world.send(a_work(iswc="T0000000001"))) == ["AC"]
    assert (Claim.objects.get().version.iswc, Work.objects.get().iswc) == ("", None)


def test_an_iswc_that_another_work_has_is_withheld_with_a_warning(world):
    world.send(a_work(iswc=ISWC))

    sent = world.send(a_work("W2", "QUITE ANOTHER", iswc=ISWC).with_writer("SORREL"))

    assert statuses(sent) == ["AS"]
    assert [severity for _, _, severity, _ in findings(sent)] == ["warning"]
    assert Work.objects.get(iswc=ISWC).title == "PAPER LANTERNS"


def test_an_iswc_may_move_from_one_work_to_another_within_a_file(world):
    world.send(a_work("W2", "SECOND"), a_work("W1", iswc=ISWC))

    world.send(a_revision("W1"), a_revision("W2", "SECOND", iswc=ISWC))

    assert Work.objects.get(iswc=ISWC).title == "SECOND"


def test_a_work_number_belongs_to_one_account(world):
    world.send(a_work())
    rivals = a_work(title="NETTLE TEA").with_writer("SORREL")

    assert statuses(world.send(rivals, by=Role.OTHER_PUBLISHER)) == ["AS"]
    assert statuses(world.send(a_work(), to=OTHER_SOCIETY)) == ["AS"]
    assert Work.objects.count() == 3


def test_an_agreement_sent_again_keeps_its_number_and_gains_a_version(world):
    first = world.send(an_agreement(), a_work())
    second = world.send(an_agreement(end_date="20301231"), a_work("W2", "OTHER"))

    agreement = Agreement.objects.get()
    assert statuses(first) == statuses(second) == ["AS", "AS"]
    assert second.results.get(position=0).society_number == agreement.society_number
    assert agreement.versions.count() == 2


def test_a_zip_is_registered_like_the_file_in_it(world):
    data = a_file(*a_mixed_bag())

    assert answers(world.send(zipped(data))) == answers(world.send(data, to=OTHER_SOCIETY))


def test_a_rejected_file_changes_nothing_and_is_answered(world):
    spoilt = a_transmission(a_work(), a_work("W2", "OTHER")).set("TRL", transaction_count=9)

    sent = world.send(spoilt.as_bytes())

    assert (sent.state, sent.is_rejected, sent.counts) == ("done", True, {"RJ": 2})
    assert is_registry_empty()
    acks = [(line[46:49], line[157:159]) for line in ack_lines(sent) if line[:3] == "ACK"]
    assert acks == [("TRL", "RJ"), ("NWR", "RJ"), ("NWR", "RJ")]


def test_a_rejected_group_changes_nothing_and_the_others_stand(world):
    spoilt = a_transmission(a_work(), a_revision("W2", "OTHER")).set("GRT", transaction_count=9)

    sent = world.send(spoilt.as_bytes())

    assert statuses(sent) == ["RJ", "AC"]
    assert Claim.objects.get().submitter_work_number == "W2"
    assert [line[19] for line in ack_lines(sent) if line[:3] == "MSG"] == ["G", "F"]


@pytest.mark.parametrize("data", [b"", b"Dear society,\n", b"\0\xff" * 50, b"PK\x03\x04junk"])
def test_a_file_that_is_not_cwr_is_answered_too(world, data):
    sent = world.send(data)

    assert (sent.state, sent.is_rejected) == ("done", True)
    assert [line[157:159] for line in ack_lines(sent) if line[:3] == "ACK"] == ["RJ"]


@pytest.mark.parametrize("size", [1, 2, 5])
def test_the_answers_do_not_depend_on_the_size_of_a_chunk(world, settings, size):
    whole = world.send(*a_mixed_bag())
    settings.CHUNK_TRANSACTIONS = size

    cut = world.send(*a_mixed_bag(), to=OTHER_SOCIETY)

    assert whole.chunk_count == 1 < cut.chunk_count
    assert set(whole.counts) >= {"AS", "AC", "RJ"}
    assert (cut.counts, findings(cut)) == (whole.counts, findings(whole))
    assert answers(cut) == answers(whole)


def test_a_check_registers_nothing_and_finds_what_sending_would(world):
    tried = world.send(*a_mixed_bag(), check_only=True)

    assert tried.state == "done"
    assert is_registry_empty()
    assert replies(tried) == []
    sent = world.send(*a_mixed_bag())
    assert (statuses(tried), findings(tried)) == (statuses(sent), findings(sent))
    assert sent.results.get(position=1).society_number == "R000000001"


def test_a_check_fails_the_same_edits_however_it_is_cut(world, settings):
    settings.CHUNK_TRANSACTIONS = 1

    tried = world.send(*a_mixed_bag(), check_only=True)

    assert is_registry_empty()
    assert not TrialFact.objects.exists()
    sent = world.send(*a_mixed_bag())
    assert statuses(tried) == statuses(sent)
    assert [f for f in findings(tried) if f[1]] == [f for f in findings(sent) if f[1]]


def test_a_check_sees_what_is_already_registered(world):
    world.send(a_work())

    assert statuses(world.send(a_work(), check_only=True)) == ["DU"]
