from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from babel import Locale

from works.domain.shares import as_percent
from works.local import writing
from works.local.choices import regional_locales
from works.local.readers import Reader, read_by

LATE = datetime(2026, 1, 5, 23, 30, tzinfo=UTC)


def written():
    texts = [
        writing.number(1234567),
        writing.amount(Decimal("-123456789012345.0001"), places=4),
        writing.percent(1250),
        writing.percent(5000),
        writing.file_size(1536),
        writing.day(LATE),
    ]
    return [" ".join(each.replace("\N{MINUS SIGN}", "-").split()) for each in texts]


@pytest.mark.parametrize(
    ("locale", "expected"),
    [
        ("en_GB", "1,234,567|-123,456,789,012,345.0001|12.50%|50%|1.5 KB|5 January 2026"),
        ("en_IN", "12,34,567|-12,34,56,78,90,12,345.0001|12.50%|50%|1.5 KB|5 January 2026"),
        ("de_DE", "1.234.567|-123.456.789.012.345,0001|12,50 %|50 %|1,5 KB|5. Januar 2026"),
        ("tr_TR", "1.234.567|-123.456.789.012.345,0001|%12,50|%50|1,5 KB|5 Ocak 2026"),
    ],
)
def test_figures_are_exact_and_written_the_readers_way(locale, expected):
    with read_by(Reader(locale=Locale.parse(locale))):
        assert written() == expected.split("|")


def test_in_english_a_share_reads_as_it_does_in_a_finding():
    shares = range(0, 110_000, 97)

    assert list(map(writing.percent, shares)) == list(map(as_percent, shares))


def test_a_moment_moves_with_the_readers_zone_and_a_date_does_not():
    with read_by(Reader(zone=ZoneInfo("Asia/Tokyo"))):
        assert writing.zoned_moment(LATE) == "6 Jan 2026, 08:30 JST"
        assert writing.short_day(date(2026, 1, 5)) == "5 Jan 2026"
    assert writing.zoned_moment(LATE) == "5 Jan 2026, 23:30 UTC"


@pytest.mark.slow
def test_every_format_on_offer_can_be_written():
    for locale in regional_locales():
        with read_by(Reader(locale=locale)):
            _, amount, share, *_ = written()
            assert (amount[-4:], "12" in share, "50" in share) == ("0001", True, True), locale
            assert all([writing.month(LATE), writing.exact_moment(LATE), writing.moment(LATE)])
