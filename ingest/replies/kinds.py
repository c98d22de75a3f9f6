"""CWR 3.0 answers in two files: ACK1 says what the edits found, and ACK2 what the registry did.

A work that the edits stopped is not in ACK2, where it would have to pass them and bear a number.
"""

from django.db.models import Q

from ingest.formats.cwr.filenames import FileType, parts_of
from ingest.formats.cwr.versions import CWR_2, V21, V30, Version
from ingest.uploads.models import Submission
from works.domain.statuses import Status

_OF_THE_EDITS = [Status(code) for code in ("RJ", "NA", "WA", "NP", "RA", "FA")]

# Of a TransactionResult or a LaterAnswer. RJ after an event is a claim that lost a ruling.
IN_ACK2 = ~Q(status__in=_OF_THE_EDITS) | Q(status=Status.REJECTED, event__isnull=False)


def is_in_ack2(status: str, event_id: int | None) -> bool:
    return status not in _OF_THE_EDITS or (status == Status.REJECTED and event_id is not None)


def status_in_ack1(status: str, event_id: int | None) -> str:
    """RA says that it passed."""
    has_passed = is_in_ack2(status, event_id) or status == Status.REQUEST_ACCEPTED
    return Status.HELD if has_passed else status


def reply_version(submission: Submission) -> Version:
    """A file too broken to show its version is answered in the one that its name gives."""
    if submission.version:
        return Version(submission.version)
    named = (each for each in CWR_2 if submission.name.upper().endswith(each.suffix))
    return V30 if parts_of(submission.name) else next(named, V21)


def reply_types(submission: Submission) -> list[str]:
    """In the order in which they are sent. The one type of 2.x has no name."""
    return [FileType.ACK1, FileType.ACK2] if reply_version(submission) is V30 else [""]
