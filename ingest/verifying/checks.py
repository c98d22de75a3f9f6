"""The checks, and taking them a batch of rows at a time. Use them with scopes disabled."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Now

from ingest.conversions.models import Document
from ingest.formats.cwr.filenames import FileType
from ingest.replies.models import LaterAnswer, Reply
from ingest.sending.models import Export
from ingest.sheets.models import SheetExport, SheetImport
from ingest.uploads.models import Chunk, Submission, Upload
from ingest.verifying import answers, files, registry
from works.conflicts.models import Evidence
from works.parties.models import PartyList
from works.registry.models import Claim, Work
from works.royalties.models import Statement
from works.tenants.locks import lock_registry

MOST_FOR_A_ROW = 20
Examine = Callable[[Sequence[Any]], Iterable[tuple[Any, str]]]


class Problem(NamedTuple):
    subject: str
    text: str


class Batch(NamedTuple):
    size: int
    last: int  # The id to go on after.
    problems: list[Problem]


@dataclass(frozen=True)
class Check:
    name: str
    rows: Callable[[], QuerySet[Any]]
    examine: Examine
    at_a_time: int = 1
    society: str = ""  # The lookup to the society under whose lock the rows change.

    def batches(self, after: int = 0) -> Iterator[Batch]:
        while rows := list(self.rows().filter(pk__gt=after).order_by("pk")[: self.at_a_time]):
            after = rows[-1].pk
            suspects = {row.pk for row, _ in self.examine(rows)}
            yield Batch(len(rows), after, self._confirmed(suspects) if suspects else [])

    def _confirmed(self, suspects: set[int]) -> list[Problem]:
        """The site is running, so a row may only have been caught changing, or being deleted."""
        rows = self.rows().filter(pk__in=suspects).order_by("pk")
        if not self.society:
            return self._problems(rows)
        by_society = defaultdict(list)
        for pk, society_id in rows.values_list("pk", self.society):
            by_society[society_id].append(pk)
        problems = []
        for society_id, ids in by_society.items():
            with transaction.atomic():
                lock_registry(society_id)
                problems += self._problems(rows.filter(pk__in=ids))
        return problems

    def _problems(self, rows: QuerySet[Any]) -> list[Problem]:
        found = self.examine(list(rows))
        return [Problem(_named(row), text) for row, text in found]


def _named(row: Any) -> str:
    name = "".join(filter(str.isprintable, str(row)))
    return f"{row._meta.verbose_name} {row.pk} ({name})"


def _each(examine: Callable[[Any], Iterator[str]]) -> Examine:
    return lambda rows: [
        (row, text) for row in rows for text in islice(examine(row), MOST_FOR_A_ROW)
    ]


def _chunks() -> QuerySet[Chunk]:
    """Not those of an earlier run, which the scan is about to replace."""
    chunks = Chunk.objects.exclude(submission__stage=Submission.Stage.SCAN)
    return chunks.select_related("submission").defer("verdicts", "late_findings")


def _replies_to_compare() -> QuerySet[Reply]:
    """ACKs, and not an ISWC agency's files. The results that an earlier run's told of are gone."""
    is_later = Exists(LaterAnswer.objects.filter(reply=OuterRef("pk")))
    written = Reply.objects.filter(is_later | Q(run=F("submission__run")), size__isnull=False)
    acks = written.filter(submission__iswc_form="").exclude(file_type=FileType.ISA)
    return acks.select_related("submission")


_checksum, _presence = _each(files.against_checksum), _each(files.is_present)
_KEPT = (Statement.State.LOADING, Statement.State.READY)
CHECKS = [
    Check("Files as received", lambda: Upload.objects.all(), _checksum),
    Check("ACKs and other replies", lambda: Reply.objects.exclude(size=None), _checksum),
    Check("Exports", lambda: Export.objects.exclude(sha256=""), _checksum),
    Check("Royalty statements", lambda: Statement.objects.filter(state__in=_KEPT), _checksum),
    Check("Lists of parties", lambda: PartyList.objects.exclude(sha256=""), _checksum),
    Check("Evidence", lambda: Evidence.objects.all(), _checksum),
    Check("Imported sheets", lambda: SheetImport.objects.exclude(path=""), _presence),
    Check("Exported sheets", lambda: SheetExport.objects.exclude(path=""), _presence),
    Check(
        "Files in the viewer",
        lambda: Document.objects.filter(size__isnull=False, expires_at__gt=Now()),
        _presence,
    ),
    Check(
        "Chunks against their results",
        _chunks,
        _each(answers.results_of_chunk),
        society="submission__account__society",
    ),
    Check(
        "Submissions against their totals",
        lambda: Submission.objects.filter(state=Submission.State.DONE),
        _each(answers.totals_of_submission),
    ),
    Check("ACKs against their results", _replies_to_compare, _each(answers.answers_in_reply)),
    Check(
        "Claims against their histories",
        lambda: Claim.objects.defer("profile", "search_text"),
        registry.histories,
        at_a_time=1000,
        society="account__society",
    ),
    Check(
        "Conflicts against their works' claims",
        lambda: Work.objects.all(),
        registry.conflicts,
        at_a_time=500,
        society="society",
    ),
]
