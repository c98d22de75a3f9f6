from cwrportal.settings.environment import Topic, describe, read
from ingest.formats.limits import DEFAULT_LIMITS, Limits

LIMITS = Limits.from_environment()  # `check` and `convert` read these too.
for _name, _meaning in {
    "file_size": "Bytes of an upload, and of a zip's content. `check` reads a plain file of any size",
    "line_length": "Characters in a line",
    "transaction_records": "Records in one transaction",
    "transaction_findings": "Findings kept for one transaction. The rest are counted, and take effect",
}.items():
    describe(
        Topic.LIMITS, f"CWRPORTAL_MAX_{_name.upper()}", getattr(DEFAULT_LIMITS, _name), _meaning
    )

MAX_EVIDENCE_SIZE = read(
    Topic.LIMITS,
    "CWRPORTAL_MAX_EVIDENCE_SIZE",
    25 << 20,
    "Bytes of one file attached to a conflict",
)
SHEET_ROWS = read(
    Topic.LIMITS, "CWRPORTAL_MAX_SHEET_ROWS", 500_000, "Rows in a spreadsheet of works"
)
SHEET_SIZE = read(Topic.LIMITS, "CWRPORTAL_MAX_SHEET_SIZE", 256 << 20, "Bytes of that spreadsheet")
PARTY_LIST_ROWS = read(
    Topic.LIMITS, "CWRPORTAL_MAX_PARTY_LIST_ROWS", 5_000_000, "Rows in a list of interested parties"
)
DOCUMENT_DAYS = read(
    Topic.LIMITS,
    "CWRPORTAL_DOCUMENT_DAYS",
    30,
    "How long a file stays in [the viewer](converting.md#the-viewer) after it was last opened",
)
