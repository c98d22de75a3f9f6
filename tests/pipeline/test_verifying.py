"""Each check is shown a sound installation, and then one with the thing broken."""

from datetime import timedelta
from hashlib import sha256

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from cwrportal.cli.verify import report
from ingest.conversions.models import Document
from ingest.replies.models import LaterAnswer, Reply
from ingest.sending.models import Dispatch, Export, Recipient
from ingest.sheets.models import SheetExport, SheetImport
from ingest.uploads.chunks import path_of
from ingest.uploads.models import Chunk, Submission, TransactionResult, Upload
from ingest.verifying.checks import CHECKS, Check
from ingest.verifying.models import Verification
from ingest.verifying.selectors import last_verification, verification_under_way
from ingest.verifying.services import verify_a_slice
from tests.builders import a_work
from tests.pipeline.outcomes import a_mixed_bag
from tests.world import RIVAL, Role
from works.conflicts.models import Conflict, Entry, Evidence, Side
from works.parties.models import PartyList
from works.registry.models import Claim, ClaimEvent
from works.royalties.models import Statement

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def sound(world, settings):
    settings.CHUNK_TRANSACTIONS = 5
    world.send(*a_mixed_bag(), a_work("W20", "DISPUTED"))
    world.send(a_work("N1", "DISPUTED").with_publisher(RIVAL), by=Role.OTHER_PUBLISHER)
    world.send(b"Not CWR at all")
    assert (Conflict.objects.count(), LaterAnswer.objects.count()) == (1, 1)
    return world


def problems(name=""):
    checks = [check for check in CHECKS if name in ("", check.name)]
    return [text for check in checks for batch in check.batches() for _, text in batch.problems]


def contents(path):
    with default_storage.open(path) as file:
        return file.read()


def rewrite(path, change):
    default_storage.save(path, ContentFile(change(contents(path))))


def rewrite_ack(reply, change):
    """With a checksum to match, as if it had been written wrongly."""
    rewrite(reply.path, lambda data: b"".join(change(data.splitlines(keepends=True))))
    data = contents(reply.path)
    Reply.objects.filter(pk=reply.pk).update(size=len(data), sha256=sha256(data).hexdigest())


def without_an_answer(lines):
    lines.remove(next(line for line in lines if line.startswith(b"ACK")))
    return lines


def with_an_answer_twice(lines):
    return [*lines, next(line for line in reversed(lines) if line.startswith(b"ACK"))]


def again(row):
    row.pk = None
    row.save()


def disputed():
    return Claim.objects.filter(status="in_conflict")


def on_its_own():
    return Claim.objects.filter(submitter_work_number="W4")


def lone_result():
    return TransactionResult.objects.filter(number="W2")


def first_ack():
    return Reply.objects.first()


BREAKAGES = {
    "Files as received": [
        (
            "is missing from the storage",
            lambda: default_storage.delete(Upload.objects.first().path),
        ),
        ("its SHA-256 is no longer", lambda: rewrite(Upload.objects.first().path, bytes.lower)),
    ],
    "ACKs and other replies": [
        ("it has 9 bytes, and had", lambda: rewrite(first_ack().path, lambda data: data[:9])),
    ],
    "Chunks against their results": [
        ("0.json.gz is missing", lambda: default_storage.delete(path_of(Chunk.objects.first()))),
        ("does not unpack", lambda: rewrite(path_of(Chunk.objects.first()), bytes.lower)),
        ("has no result", lambda: lone_result().update(position=99)),
        ("has a result too many", lambda: Chunk.objects.filter(index=1).update(step=2)),
    ],
    "Submissions against their totals": [
        ("only 2 of its 3 chunks", lambda: Chunk.objects.filter(index=1).update(step=2)),
        ("14 transactions, and 13", lambda: Submission.objects.update(transaction_count=14)),
        ("Its totals say", lambda: Submission.objects.update(counts={"AS": 1})),
        ("has no ACK", lambda: Reply.objects.filter(run=1).update(size=None)),
        ("more than once", lambda: again(LaterAnswer.objects.get())),
    ],
    "ACKs against their results": [
        ("is not in it", lambda: rewrite_ack(first_ack(), without_an_answer)),
        ("is not in it", lambda: rewrite_ack(Reply.objects.get(run=None), without_an_answer)),
        ("an answer too many", lambda: rewrite_ack(first_ack(), with_an_answer_twice)),
        ("cannot be read as an ACK", lambda: rewrite_ack(first_ack(), lambda _: [b"\0"])),
        ("with RJ, and not AS", lambda: lone_result().update(status="AS")),
    ],
    "Claims against their histories": [
        ("by 0 transactions", lambda: again(ClaimEvent.objects.filter(kind="registered").first())),
        ("as its last event left it", lambda: on_its_own().update(version=disputed()[0].version)),
    ],
    "Conflicts against their works' claims": [
        ("W20, N1 overlap, and have no open case", lambda: Conflict.objects.update(state="closed")),
        ("no claim is marked as in conflict", lambda: disputed().update(status="registered")),
        ("its claims do not overlap", lambda: disputed().update(version=disputed()[0].version)),
        ("overlap in: size", lambda: Conflict.objects.update(size=F("size") + 1)),
        ("are not the claims that overlap", lambda: Side.objects.update(has_left=True)),
        ("exactly one newcomer", lambda: Side.objects.update(is_newcomer=False)),
        ("W4 is marked in_conflict", lambda: on_its_own().update(status="in_conflict")),
    ],
}


def test_each_thing_that_is_broken_is_reported(sound):
    paths = [*(each.path for each in (*Upload.objects.all(), *Reply.objects.all()))]
    stored = {path: contents(path) for path in (*paths, *map(path_of, Chunk.objects.all()))}
    assert problems() == []

    for name, expected, break_it in [(n, *each) for n in BREAKAGES for each in BREAKAGES[n]]:
        with transaction.atomic():
            break_it()
            assert expected in "\n".join(problems(name))
            transaction.set_rollback(True)
        for path, data in stored.items():
            default_storage.save(path, ContentFile(data))

    assert problems() == []


def test_every_other_kind_of_stored_file_is_looked_for(sound):
    member, now = sound.member(Role.EDITOR), timezone.now()
    sums = {"sha256": sha256(b"kept").hexdigest(), "size": 4}
    ours = {"publisher_id": member.tenant_id, "by": member.user}
    sent = {
        "dispatch": Dispatch.objects.create(choice={}, only_changed=False, created_at=now, **ours),
        "recipient": Recipient.objects.create(publisher_id=member.tenant_id),
    }
    with_sums = [
        Statement.objects.create(received_at=now, **ours, **sums),
        PartyList.objects.create(society=sound.account().society, **sums),
        Evidence.objects.create(entry=Entry.objects.first(), path="evidence/1", **sums),
        Export.objects.create(is_hosted=False, publisher_id=member.tenant_id, **sent, **sums),
    ]
    others = [
        Document.objects.create(size=4, **ours),
        SheetImport.objects.create(path="sheets/1", received_at=now, **ours),
        SheetExport.objects.create(path="sheets/2", asked_at=now, publisher_id=member.tenant_id),
    ]
    paths = [row.path for row in (*with_sums, *others)]

    assert sorted(text.split()[0] for text in problems()) == sorted(paths)
    for path in paths:
        default_storage.save(path, ContentFile(b"kept"))
    assert problems() == []
    for path in paths:
        rewrite(path, bytes.upper)
    assert sum("SHA-256" in text for text in problems()) == len(with_sums)


def test_a_row_caught_changing_is_no_problem(world):
    world.receive(a_work())
    looks = iter([True, False])
    check = Check("Uploads", Upload.objects.all, lambda rows: [(rows[0], "Odd")] * next(looks))

    assert [batch.problems for batch in check.batches()] == [[]]


def test_the_command_and_the_schedules_slices_find_the_same(sound, capsys):
    assert report() == 0
    assert capsys.readouterr().out.endswith("All is in order.\n")
    upload, at = Upload.objects.last(), timezone.now()
    default_storage.delete(upload.path)

    assert report() == 1
    verify_a_slice(seconds=0, at=at)
    assert verification_under_way().counts == {"Files as received": [1, 0]}
    while not last_verification():
        verify_a_slice(seconds=0, at=at)

    said, kept = capsys.readouterr().out, last_verification()
    (problem,) = kept.problems
    assert f"  ! {problem['subject']}: {upload.path} is missing" in said
    assert said.endswith("Found 1 problem.\n")
    for name, (examined, _) in kept.counts.items():
        assert f"{name:<40}{examined:>12,}" in said
    assert (len(kept.counts), kept.problem_count) == (len(CHECKS), 1)
    verify_a_slice(seconds=9, at=at + timedelta(hours=23))
    assert Verification.objects.count() == 1
    verify_a_slice(seconds=9, at=at + timedelta(hours=24))
    assert last_verification().number == 2
