import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.fields import NOT_A_NUMBER, as_date, as_seconds
from ingest.formats.cwr.layout import DoesNotFit
from ingest.formats.cwr.records import LAYOUTS, read_record, write_record
from ingest.formats.cwr.versions import CWR_2, V21, V22
from tests.builders import line_of
from tests.pure.formats.strategies import records_of, seeded


@pytest.mark.parametrize("version", CWR_2)
@pytest.mark.parametrize("record_type", LAYOUTS[V22])
@seeded(6)
@given(data=st.data())
def test_a_record_reads_back_as_it_was_written(record_type, version, data):
    record = data.draw(records_of(record_type, version))

    text = write_record(record, version)

    assert len(text) == LAYOUTS[version][record_type].length
    assert read_record(text, version) == record
    assert read_record(text.rstrip(), version) == record


def test_fields_follow_one_another_without_overlap():
    for layout in LAYOUTS[V22].values():
        spans = [slice(0, 3), *(field.span for field in layout.fields.values())]
        assert all(spans[n].stop <= span.start for n, span in enumerate(spans[1:])), layout.kind


def test_a_line_is_cut_at_its_columns():
    record = read_record("SPT0000000700000002P17            025000500010000I0826N003", line=9)

    assert (record.line, record.transaction_sequence, record.record_sequence) == (9, 7, 2)
    assert (record.party_number, record.shares) == ("P17", (2500, 5000, 10000))
    assert (record.inclusion_indicator, record.tis_code, record.sequence_number) == ("I", "0826", 3)


def test_records_are_equal_by_type_and_values_wherever_they_stand():
    record = read_record(line_of("SPU"), line=3)

    assert record == read_record(line_of("SPU").rstrip(), line=8)
    assert record != read_record(line_of("OPU"))
    assert record != read_record(line_of("SPU", usa_license_indicator="A"))


def test_changing_a_record_does_not_change_the_next_one_read_from_the_same_text():
    text = line_of("SWR", pr_share=5000)
    read_record(text).pr_share = 0

    assert read_record(text).pr_share == 5000


def test_fields_of_2_2_are_neither_read_nor_written_in_2_1():
    text = line_of("PWR", publisher_sequence=4)

    assert read_record(text, V22).publisher_sequence == 4
    assert read_record(text, V21).publisher_sequence == 0
    assert write_record(read_record(text, V22), V21) == text[:-2]


@pytest.mark.parametrize("share", ["HALF", "50.00", "-5000", "50   ", "5_000", "\u0665" * 5])
def test_a_share_that_is_not_plain_digits_is_never_taken_for_a_number(share):
    assert read_record(line_of("SPU", pr_share=share)).pr_share == NOT_A_NUMBER


@pytest.mark.parametrize("values", [{"name": "X" * 46}, {"pr_share": 100_000}, {"pr_share": -1}])
def test_a_value_that_does_not_fit_is_refused_rather_than_cut(values):
    with pytest.raises(DoesNotFit, match=f"SPU {next(iter(values))} is"):
        write_record(cwr.Publisher(**values))


def test_a_line_break_in_a_value_cannot_start_a_record():
    text = write_record(cwr.AlternateTitle(title="ONE\r\nTWO\u2028THREE", title_type="AT"))

    assert read_record(text).title == "ONE  TWO THREE"


def test_only_real_dates_and_durations_are_read():
    assert str(as_date("20240229")) == "2024-02-29"
    assert [as_date(text) for text in ("20230229", "2024W011", "240229", "")] == [None] * 4
    assert [as_seconds(text) for text in ("990101", "000060", "0345")] == [356_461, 0, 0]
