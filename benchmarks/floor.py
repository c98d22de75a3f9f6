"""The least that Python can do with a CWR file. Nothing is converted, checked or kept."""

from operator import itemgetter
from pathlib import Path

from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V22

_CUTTERS = {
    kind: itemgetter(slice(0, 3), *(field.span for field in layout.fields.values()))
    for kind, layout in LAYOUTS[V22].items()
}


def slice_records(path: Path) -> int:
    """Cut every record into its fields, and trim them."""
    cutters, records = _CUTTERS, 0
    with path.open(encoding="latin-1") as file:
        for line in file:
            tuple(map(str.strip, cutters[line[:3]](line)))
            records += 1
    return records
