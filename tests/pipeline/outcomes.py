"""What became of a submission, in forms that are easy to compare."""

from django.core.files.storage import default_storage
from django_scopes import scopes_disabled

from ingest.replies.selectors import written_replies
from tests.builders import a_work, an_agreement, checked
from works.agreements.models import Agreement, AgreementVersion
from works.catalogue.models import WorkVersion
from works.registry.models import Claim, ClaimEvent, Party, Work

REGISTRY = (Work, Claim, ClaimEvent, WorkVersion, Party, Agreement, AgreementVersion)
ISWC = "T0345246801"


def a_revision(number="W1", title="PAPER LANTERNS", **header):
    return a_work(number, title, "REV", **header)


def a_withdrawal(number="W1"):
    return a_revision(number).with_publisher(controlled=False).with_writer(controlled=False)


def overshared(work):
    return work.set("SPU", pr_share=9000)


def some_works(count, prefix="W"):
    return [a_work(f"{prefix}{n}", f"LANTERN {prefix}{n}") for n in range(count)]


def a_mixed_bag():
    """Transactions whose answers depend on those before them."""
    another = a_work("W5", "NEW MOSS").with_writer("SORREL", party_number="N1")
    recorded = {"submitter_recording_id": "TAKE1", "recording_title": "FIRST TAKE"}
    return [
        an_agreement(),
        a_work("W1", iswc=ISWC).add("REC", **recorded),
        overshared(a_work("W2", "TOO MUCH")),
        a_work("W3", "BAD CODE", iswc="T0000000001"),
        a_work("W4", "OLD MOSS").with_writer("YARROW", party_number="N1"),
        another,
        a_work("W6", "SECOND TAKE").add("REC", **recorded | {"recording_title": "OTHER TAKE"}),
        a_work("W1", "SENT TWICE"),
        a_revision("W3", "GOOD CODE"),
        a_revision("W9", "NEVER SENT"),
        a_revision("W8", "SAME CODE", iswc=ISWC),
        a_withdrawal("W1"),
    ]


@scopes_disabled()
def statuses(submission):
    return list(submission.results.order_by("position").values_list("status", flat=True))


@scopes_disabled()
def findings(submission):
    return sorted(submission.findings.values_list("line", "edit", "severity", "problem"))


def edits(submission):
    return [edit for _, edit, _, _ in findings(submission)]


@scopes_disabled()
def registry_size():
    return {model.__name__: model.objects.count() for model in REGISTRY}


def is_registry_empty():
    return not any(registry_size().values())


@scopes_disabled()
def replies(submission):
    return list(written_replies().filter(submission=submission))


def ack_bytes(submission):
    with default_storage.open(replies(submission)[-1].path) as file:
        return file.read()


def ack_lines(submission, encoding="utf-8"):
    """The latest ACK, which must pass `check`."""
    data = ack_bytes(submission)
    faults = [(each.edit, each.line, each.problem) for each in checked(data).findings]
    assert faults == []
    return data.decode(encoding).split("\r\n")[:-1]


def answers(submission):
    """The ACK without what depends on the day or the society."""
    lines = ack_lines(submission)[1:]
    return [line[:149] + line[157:] if line.startswith("ACK") else line for line in lines]
