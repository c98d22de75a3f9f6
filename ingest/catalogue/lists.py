"""The catalogue's writers, publishers and recordings as tables."""

from collections.abc import Iterator
from typing import IO

from django.conf import settings

from ingest.formats.sheet.writing import Cell, write_sheet
from works.catalogue.models import CatalogueParty
from works.catalogue.selectors import catalogue_parties, catalogue_works, in_batches
from works.domain.societies import society_name

LISTS = ("writers", "publishers", "recordings")
_PARTY = {
    "Number": 12,
    "Name": 30,
    "First name": 20,
    "IPI name number": 18,
    "IPI base number": 18,
    "Performing society": 20,
    "Mechanical society": 20,
    "Synchronisation society": 24,
    "Controlled": 12,
}
_RECORDING = {
    "Work number": 16,
    "Work title": 36,
    "ISWC": 14,
    "ISRC": 16,
    "Recording title": 36,
    "Version": 20,
    "Artist": 26,
    "Label": 22,
    "Release date": 14,
    "Seconds": 10,
    "Album": 30,
    "Catalogue number": 18,
    "EAN": 16,
}


def write_list(name: str, out: IO[bytes], format: str) -> None:
    headings = _RECORDING if name == "recordings" else _PARTY
    rows = _recordings() if name == "recordings" else _parties(name.removesuffix("s"))
    tmpdir = settings.FILE_UPLOAD_TEMP_DIR
    write_sheet(out, headings, rows, format=format, name=name.capitalize(), tmpdir=tmpdir)


def _parties(kind: str) -> Iterator[list[Cell]]:
    columns = ("number", *CatalogueParty.DESCRIPTION, "controlled")
    for row in catalogue_parties(kind).order_by("name_key", "pk").values_list(*columns).iterator():
        yield [*row[:-4], *map(society_name, row[-4:-1]), row[-1]]


def _recordings() -> Iterator[list[Cell]]:
    for batch in in_batches(catalogue_works().filter(has_recordings=True)):
        for row, work in batch:
            for each in work.recordings:
                yield [
                    *(row.number, row.title, row.iswc, each.isrc),
                    *(each.recording_title, each.version_title, each.display_artist),
                    each.record_label or each.album_label,
                    *(each.release_date, each.release_duration or None, each.album_title),
                    *(each.release_catalogue_number, each.ean),
                ]
