import io
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.formats.sheet.catalogue.entries import Layout
from ingest.formats.sheet.catalogue.fields import PARTS, WORK, Place, place_named
from ingest.formats.sheet.catalogue.grouping import Pile
from ingest.formats.sheet.catalogue.headings import Body, find_headings, is_recognised, suggest
from ingest.formats.sheet.catalogue.questions import Survey
from ingest.formats.sheet.catalogue.template import write_template
from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.rows import Row

PLACES = [Place(p.name, 2 * (p is not WORK), name) for p in PARTS.values() for name in p.fields]


def column(heading, *cells, **answers):
    """Its values, or the answers on offer if it must be asked about."""
    mapping = suggest(["Title", heading])
    survey, rows = Survey(["Title", heading], mapping), [Row("", 2, ["A", c]) for c in cells]
    for row in rows:
        survey.note(row)
    asked = [each for each in survey.questions({}, has_fractions=False) if each.example]
    given = {each.key: answers.get(each.key.partition(":")[2], each.answer) for each in asked}
    if not all(given.values()):
        return {name for each in asked for name in each.options}
    layout, (part, number, name) = Layout(mapping, given), mapping[1]
    return [layout.item(row, part, number).get(name, "wrong") for row in rows]


@pytest.mark.parametrize(
    ("heading", "value", "spellings"),
    [
        ("Share", 5000, "50%|50 %|50|50,00|50.0%|1/2|½|%50|5e1"),
        ("Share", 3333, "33.333|33,33 %|1/3|33 1/3%"),
        ("Share", "wrong", "half|-5|101|1e99|50%%"),
        ("Released", date(2024, 2, 13), "2024-02-13|13/02/2024|2/13/24|13.2.2024|20240213|45335"),
        ("Released", date(2024, 2, 13), "13-Feb-24|February 13th, 2024|13 févr. 2024|2024/2/13"),
        ("Released", date(2024, 2, 13), "2024-02-13T00:00:00Z|Tue, 13 Feb 2024|2/13/2024 12:00 AM"),
        ("Released", "wrong", "2024|31/02/2024|soon|Feb 2024"),
        ("Duration", 210, "3:30|03:30|0:03:30|00:03:30.2|3m30s|3 min 30 sec|3'30\"|PT3M30S|210s"),
        ("Duration", "wrong", "3:75|long|-1"),
        ("Role", "CA", "ca|Composer & Lyricist|CA \u2013 Composer&Lyricist|composer/author"),
        ("Role", "wrong", "C - Lyricist|drummer"),
        ("PRO", "010", "10|010|10.0|ascap|10 \u2013 ASCAP|ASCAP (10)"),
        ("IPI", "00000000199", '199|199.0|\'00000000199|="00000000199"'),
        ("Controlled", True, "Yes|y|TRUE|1|x|General"),
        ("Work number", "wrong", "1.23E+11|#REF!"),
    ],
)
def test_a_cell_reads_the_same_however_it_is_spelt(heading, value, spellings):
    found = {each: column(heading, each) for each in spellings.split("|")}
    assert found == {each: [value] for each in found}


def test_an_ambiguous_column_is_asked_about_unless_one_of_its_cells_decides():
    assert column("Share", "0.5", "1") == {"percent", "fraction"}
    assert column("Share", "0.5", "99.5") == [50, 9950]
    assert column("Share", "0.5", "25%", shares="fraction") == [5000, 2500]
    assert column("Released", "1/2/2024") == {"day_first", "month_first"}
    assert column("Released", "1/2/2024", "1/13/2024") == [date(2024, 1, 2), date(2024, 1, 13)]
    assert column("Released", "13/1/2024", "1/13/2024") == {"day_first", "month_first"}
    assert column("Duration", "3:30:00", "0:03:30") == {"minutes", "hours"}
    assert column("Duration", "3:30:00", "4:10", times="minutes") == [210, 250]
    assert {"seconds", "digits"} <= column("Duration", "210")
    assert column("Duration", "3.3", "000330", lengths="digits") == [210, 210]
    assert column("Writer", "Fennel, Ivy", "Solo") == [("Fennel", "Ivy"), ("Solo", "")]
    assert column("Writer", "Ivy Fennel") == {"first_last", "last_first", "whole"}


@settings(max_examples=200, deadline=None)
@given(st.sampled_from(PLACES[1:]), st.text("0123456789:.,/-%eE' m²\0½", min_size=1, max_size=12))
def test_any_cell_is_read_or_reported(place, text):
    assert column(place.heading if place.name != "title" else "ISWC", text)


def test_each_heading_that_we_write_is_known_again():
    assert suggest([place.heading for place in PLACES]) == PLACES
    assert [place_named(str(place)) for place in PLACES] == PLACES


@pytest.mark.parametrize("format", ["xlsx", "csv"])
def test_the_template_needs_no_mapping(format):
    write_template(out := io.BytesIO(), format)
    headings = find_headings(read_rows(out)).cells
    assert is_recognised(headings, suggest(headings))


def test_headings_are_numbered_when_they_repeat():
    found = suggest(["SONG_TITLE*", "Composer", "Share (%)", "Composer", "Share (%)", "Writer 3 %"])
    assert [each.heading for each in found] == [
        *("Title", "Writer 1 full name", "Writer 1 share"),
        *("Writer 2 full name", "Writer 2 share", "Writer 3 share"),
    ]


def test_the_table_is_found_under_titles_and_on_every_sheet_that_has_it():
    top = ["Title", "ISWC", "Share"]
    sheets = {
        "Notes": [["Read", "me"]],
        "A": [["Works"], top, ["1"], top, ["2"]],
        "B": [top, ["3"]],
    }
    rows = [Row(s, n, cells) for s, some in sheets.items() for n, cells in enumerate(some, 1)]
    body = Body(find_headings(rows))
    assert [row.cells for row in body.read(rows)] == [["1"], ["2"], ["3"]]
    assert body.other_sheets == ["Notes"]


def test_the_rows_of_a_work_are_gathered_and_namesakes_kept_apart(tmp_path):
    layout = Layout(suggest(["Work number", "Title", "Last name", "Share", "ISRC"]), {})
    given = [
        *("1,One,A,50%", ",Intro,A,50%", ",,B,50%", "1,Other,B,50%", ",Intro,C,100%"),
        *(",Twice,A,100%,GBAAA2500001", ",Twice,A,100%,GBAAA2500002"),
    ]
    pile = Pile(tmp_path / "rows")
    pile.add(Row("", n, each.split(",")) for n, each in enumerate(given, 1))
    works = list(pile.works(layout))
    pile.close()
    assert [[row.number for row in rows] for rows in works] == [[1, 4], [2, 3], [5], [6, 7]]
    assert [fault[1:4] for fault in layout.entry(works[0]).faults] == [(4, 1, "Other")]
    assert {part: len(some) for part, some in layout.entry(works[3]).lists.items()} == {
        "writer": 1,
        "recording": 2,
    }
