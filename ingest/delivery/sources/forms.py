"""The forms of CWR 2.2 §3.3: that a file is there to be fetched, and what became of one."""

import re
from datetime import UTC, datetime
from typing import NamedTuple

from django.conf import settings
from django.core.files.storage import default_storage

from ingest.delivery.notifying import Form, one_line
from ingest.edits.findings import ER, GR
from ingest.replies.models import Reply
from ingest.uploads.models import Submission
from ingest.uploads.selectors import file_findings

NOTIFIED, REPEATED = "Notified at", "Repeat notification"  # Filled in as the mail goes.
_TRAILER = re.compile(rb"[\r\n]TRL\d{5}(\d{8})(\d{8})\s*\Z")
_GROUP = re.compile(rb"[\r\n]GRH(\w{3})")


class Contents(NamedTuple):
    transactions: int | None
    records: int | None
    is_about_iswcs: bool


def contents_of(reply: Reply) -> Contents:
    """As the file itself says. One that is not CWR answers requests for ISWCs."""
    try:
        with default_storage.open(reply.path) as file:
            head = file.read(1000)
            file.seek(max((reply.size or 0) - 100, 0))
            trailer, group = _TRAILER.search(file.read()), _GROUP.search(head)
    except FileNotFoundError:
        return Contents(None, None, False)
    if not trailer:
        return Contents(None, None, not head.startswith(b"HDR"))
    return Contents(int(trailer[1]), int(trailer[2]), bool(group and group[1] in (b"ISW", b"ISA")))


def stamp(at: datetime) -> str:
    return f"{at.astimezone(UTC):%Y%m%d %H%M%S} UTC"


def _file(
    name: str, link: str, what: str, size: int | None, at: datetime, *counts: int | None
) -> list[tuple[str, str]]:
    labels = ("Transactions", "Records")
    return [
        ("File name", one_line(name)),
        ("Location", settings.SITE_URL + link),
        ("Contents", one_line(what)),
        ("Size in bytes", str(size)),
        ("Date and time", stamp(at)),
        *((label, str(n)) for label, n in zip(labels, counts, strict=True) if n is not None),
    ]


def _as_sent(sent: Submission, link: str) -> list[tuple[str, str]]:
    what = f"CWR {sent.version} transactions" if sent.version[:1].isdigit() else "As it was sent"
    counts = sent.transaction_count, sent.record_count
    return _file(sent.name, link, what, sent.upload.size, sent.received_at, *counts)


def _transmission(entity: object, contact: str, file: list[tuple[str, str]]) -> Form:
    sender = [("Sent by", str(entity)), ("Contact", contact)]
    return Form("Notification of transmission", [*sender, *file, (NOTIFIED, ""), (REPEATED, "")])


def sent_form(sent: Submission, link: str) -> Form:
    """For the society. It sees who sent a file on the file's page too."""
    publisher = sent.account.publisher
    return _transmission(publisher, one_line(str(sent.by or publisher)), _as_sent(sent, link))


def reply_form(sent: Submission, reply: Reply, contents: Contents, link: str) -> Form:
    what, counts = f"Answers to {sent.name}", (contents.transactions, contents.records)
    file = _file(reply.name, link, what, reply.size, reply.created_at, *counts)
    return _transmission(sent.account.society, settings.DEFAULT_FROM_EMAIL, file)


def rejections_of(sent: Submission) -> list[str]:
    found = [each for each in file_findings(sent) if each.severity in (ER, GR)]
    return [one_line(f"Line {each.line}: {each.problem} {each.fix}", 400) for each in found[:5]]


def acknowledgement_form(sent: Submission, link: str, failures: list[str]) -> Form:
    """A file with rejected transactions has still been processed: its ACK names them."""
    has_failed = sent.is_rejected or sent.state == Submission.State.FAILED
    status = {
        "Received, and waiting to be processed": False,
        "Received and processed": not has_failed,
        "No longer needed, so you may delete it": not (has_failed or sent.is_test),
        "Failed, so please send it again": has_failed,
    }
    fields = [
        ("Society", str(sent.account.society)),
        ("Contact", settings.DEFAULT_FROM_EMAIL),
        *_as_sent(sent, link),
        *((label, "YES" if is_so else "NO") for label, is_so in status.items()),
        *([("Test mode, so nothing was registered", "YES")] if sent.is_test else []),
        *(("What failed", each) for each in failures),
    ]
    return Form("Acknowledgement and validation status", fields)
