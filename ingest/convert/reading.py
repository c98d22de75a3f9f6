"""Opens any file of works."""

from typing import IO

from ingest.convert.cwr_file import CwrFile
from ingest.convert.entries import WorksFile
from ingest.convert.json_file import JsonFile
from ingest.convert.unofficial_file import UnofficialFile
from ingest.formats.cwr.source import Unreadable
from ingest.formats.detect import Format, format_of
from ingest.formats.limits import DEFAULT_LIMITS, Limits

_OTHERS = {
    Format.CRD: "a royalty statement (CRD)",
    Format.ISWC_FLAT: "a file of the ISWC system",
    Format.ISWC_JSON: 'JSON with no list of "works" or "agreements"',
}


def read_works(stream: IO[bytes], *, limits: Limits = DEFAULT_LIMITS) -> WorksFile:
    """CWR 2.1, 2.2 or 3.0, JSON or the unofficial layout; plain or zipped.

    Raises Unreadable for a file of another known format. Any other trouble is in `faults`.
    """
    match format_of(stream, limits):
        case Format.CWR:
            return CwrFile(stream, limits)
        case Format.JSON:
            return JsonFile(stream, limits)
        case Format.UNOFFICIAL:
            return UnofficialFile(stream, limits)
        case other:
            problem = f"The file is {_OTHERS[other]}, not a file of works."
            raise Unreadable(problem, "Choose a CWR file, or JSON that was converted from one.")
