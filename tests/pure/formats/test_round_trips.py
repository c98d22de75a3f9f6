"""Works and agreements, written as CWR and read again."""

import io
import json
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.formats.cwr.from_domain import agreement_records, work_records
from ingest.formats.cwr.to_domain import to_agreement, to_work
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import CWR_2, V21, V22
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from tests.builders import SENDER, SENDER_IPI, a_file, a_work, edits_broken_by, inspected
from tests.pure.formats.strategies import any_agreement, seeded, works_in
from tests.pure.specimens import a_full_agreement, a_full_work, records_in
from works.domain.plain import from_plain, to_plain

WORKS = {version: works_in(version) for version in CWR_2}


def file_of(records, version):
    header = transmission_header(
        sender_type="PB",
        sender_id=SENDER_IPI,
        sender_name=SENDER,
        created=datetime(2024, 3, 1),
        character_set="UTF-8",
    )
    out = io.BytesIO()
    writer = TransmissionWriter(out, header, version)
    writer.add(records)
    writer.finish()
    return out.getvalue()


def read_again(records, version):
    (transaction,) = records_in(file_of(records, version))
    return Transaction(transaction, version)


def through_json(value):
    return from_plain(type(value), json.loads(json.dumps(to_plain(value))))


@pytest.mark.parametrize("version", CWR_2)
class TestInEachVersion:
    @seeded(12)
    @given(data=st.data())
    def test_any_work_comes_back_the_same(self, version, data):
        work = data.draw(WORKS[version])

        assert to_work(read_again(work_records(work, version), version)) == work
        assert through_json(work) == work

    @seeded(12)
    @given(agreement=any_agreement())
    def test_any_agreement_comes_back_the_same(self, version, agreement):
        assert to_agreement(read_again(agreement_records(agreement), version)) == agreement
        assert through_json(agreement) == agreement

    def test_a_work_keeps_every_record_that_was_sent(self, version):
        sent = a_full_work(version=version)
        assert edits_broken_by(sent, version) == []

        written = file_of(
            work_records(to_work(inspected(sent, version).transaction), version), version
        )

        assert records_in(written) == records_in(a_file(sent, version=version))

    def test_an_agreement_keeps_every_record_that_was_sent(self, version):
        sent = a_full_agreement()
        assert edits_broken_by(sent, version) == []

        agreement = to_agreement(inspected(sent, version).transaction)

        written = file_of(agreement_records(agreement), version)
        assert records_in(written) == records_in(a_file(sent, version=version))


def test_shares_and_territories_stay_with_their_own_party():
    work = to_work(inspected(a_full_work()).transaction)

    def summary(party):
        where = [each.inclusion_indicator + each.tis_code for each in party.territories]
        return party.identity.last_name, party.controlled, party.shares, *where

    assert list(map(summary, work.parties)) == [
        ("BRAMBLE SONGS", True, (2500, 5000, 5000), "I2136", "E0276"),
        ("HASEL VERLAG", True, (0, 0, 0), "I0276"),
        ("TEASEL MUSIC", False, (2500, 5000, 5000), "I2136"),
        ("FENNEL", True, (2500, 0, 0), "I2136"),
        ("SORREL", False, (2500, 0, 0), "I2136"),
    ]


def test_a_link_in_2_1_finds_its_chain_by_the_publishers_number():
    sent = (
        a_work()
        .with_publisher(pr=25, mr=50, sr=50)
        .with_publisher("TEASEL MUSIC", pr=25, mr=50, sr=50)
        .with_writer(chains=(2, 1))
    )

    (writer,) = to_work(inspected(sent, V21).transaction).writers

    assert [link.publisher_sequence for link in writer.publishers] == [2, 1]


def test_a_work_written_as_2_1_leaves_out_what_2_1_cannot_hold():
    work = to_work(inspected(a_full_work()).transaction)

    written = file_of(work_records(work, V21), V21)

    assert records_in(written) == records_in(a_file(a_full_work(version=V21), version=V21))


def test_instruments_sent_without_a_summary_are_written_without_one():
    sent = a_work().add("IND")

    written = file_of(work_records(to_work(inspected(sent).transaction), V22), V22)

    assert records_in(written) == records_in(a_file(sent))
