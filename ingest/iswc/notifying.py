"""Later answers in CWR: an ISW file tells a publisher the ISWCs of works that it has registered."""

from collections.abc import Sequence
from dataclasses import replace

from ingest.formats.cwr.from_domain import work_records
from ingest.replies.models import Reply
from ingest.replies.services import writing
from ingest.uploads.models import Submission
from works.domain.work import Work


def write_notifications(
    submission: Submission, reply: Reply, numbered: Sequence[tuple[Work, str]]
) -> None:
    """Each work is as its publisher stated it in this file, so the file's character set holds it."""
    with writing(submission, reply) as (writer, _):
        for work, iswc in numbered:
            writer.add(work_records(replace(work, iswc=iswc), writer.version, "ISW"))
