"""The names that other programs may rely on. None of them needs Django, a server or a database."""

from ingest.convert.checking import check
from ingest.convert.converting import Options, convert, write_works
from ingest.convert.entries import Entry, WorksFile
from ingest.convert.fitting import fit
from ingest.convert.notes import Kind, Note
from ingest.convert.reading import read_works
from ingest.convert.report import Report
from ingest.edits.findings import Finding, Severity
from ingest.formats.cwr.source import Unreadable
from ingest.formats.cwr.versions import Version
from ingest.formats.envelope import Envelope
from ingest.formats.json.schema import file_schema
from ingest.formats.limits import Limits
from works.domain.agreement import Agreement
from works.domain.work import Publisher, PublisherLink, TerritoryShare, Title, Work, Writer

__all__ = [
    "Agreement",
    "Entry",
    "Envelope",
    "Finding",
    "Kind",
    "Limits",
    "Note",
    "Options",
    "Publisher",
    "PublisherLink",
    "Report",
    "Severity",
    "TerritoryShare",
    "Title",
    "Unreadable",
    "Version",
    "Work",
    "WorksFile",
    "Writer",
    "check",
    "convert",
    "file_schema",
    "fit",
    "read_works",
    "write_works",
]
