"""Imports an outside society's answers: all are listed first, and then taken a batch at a time."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields
from itertools import islice
from typing import Any

from django.conf import settings
from django.db import transaction

from ingest.answers.applying import apply_answers
from ingest.answers.models import Fate, FileImport, ImportItem
from ingest.answers.moments import moment_of
from ingest.answers.progress import MOST_WARNINGS, reading, sum_up, warning
from ingest.answers.receiving import JOBS, society_in_header
from ingest.answers.selectors import iswc_answers_in, items_of
from ingest.edits.findings import ER
from ingest.edits.report import FileCheck
from ingest.formats.cwr.answers import Answer, AnswerFile
from ingest.formats.cwr.source import Unreadable
from ingest.jobs.running import NotFinished, Turn, job, start_job
from works.db.bulk import batches, insert_rows
from works.domain.societies import society_name
from works.standings.models import OUTCOMES, Outcome

AT_A_TIME = 500
NOTE_ISWC_ANSWERS = "note_iswc_answers"
_COLUMNS = ImportItem.OF_AN_ANSWER
_REST = [each.name for each in fields(Answer) if each.name not in _COLUMNS]
_ENDS = ("GRTF002", "GRTF003", "TRLF001", "TRLF002", "TRLF003", "FILE004", "FILE005")
_INCOMPLETE = "The file may be incomplete; what it holds was imported."
_TAKE_NO_ISWC = (Outcome.REJECTED, Outcome.NO_INTEREST, Outcome.WITHDRAWN)


@job(JOBS[FileImport.Kind.ANSWERS])
def import_answers(turn: Turn, *, import_id: int) -> None:
    imported = FileImport.objects.select_related("upload").get(pk=import_id)
    if not imported.format:
        _list(imported, turn)
    due = items_of(imported).filter(fate__in=(Fate.WAITING, Fate.UNKNOWN)).order_by("pk")
    total = turn.job.result.get("total") or due.count()
    while items := list(due.filter(pk__gt=turn.job.result.get("after", 0))[:AT_A_TIME]):
        done = turn.job.result.get("done", 0) + len(items)
        turn.job.done, turn.job.total = 500 + 500 * done // total, 1000
        with transaction.atomic():
            apply_answers(imported, items)
            turn.remember(after=items[-1].pk, done=done, total=total)
        if turn.is_over:
            raise NotFinished
    if iswc_answers_in(imported).exists():
        label = f"Noting the answers of {imported.name} on your requests for ISWCs"
        start_job(NOTE_ISWC_ANSWERS, label=label, by=imported.publisher, import_id=imported.pk)
    sum_up(imported)


def _list(imported: FileImport, turn: Turn) -> None:
    with reading(imported, turn, range(200)) as stream:
        answers = AnswerFile(stream, settings.LIMITS)
        unlisted = islice(_until_unreadable(answers), items_of(imported).count(), None)
        for rows in batches(map(_row, unlisted), 2000):
            with transaction.atomic():
                same = {"file": imported.pk, "fate": Fate.WAITING.value, "notes": []}
                insert_rows(ImportItem, (*_COLUMNS, "answer"), rows, **same)
                turn.remember()
    warnings = _about_its_sender(imported, answers)
    with reading(imported, turn, range(200, 500)) as stream:
        check = FileCheck(stream, limits=settings.LIMITS)
        warnings += _failed_edits(check)
    if header := answers.header:
        imported.made_at = moment_of(header.creation_date, header.creation_time)
    imported.format = f"CWR {'3.0' if answers.source.is_v30 else check.version or '2.1'}"
    imported.warnings = warnings[:MOST_WARNINGS]
    imported.save(update_fields=["made_at", "format", "warnings"])


def _until_unreadable(answers: AnswerFile) -> Iterator[Answer]:
    with suppress(Unreadable):  # The edits report it.
        yield from answers


def _row(answer: Answer) -> tuple[Any, ...]:
    if answer.answers != "ISR" and OUTCOMES.get(answer.status) in _TAKE_NO_ISWC:
        answer.iswc = ""  # Its echo is only what was sent.
    rest = {name: held for name in _REST if (held := getattr(answer, name))}
    return *(getattr(answer, name) for name in _COLUMNS), rest


def _about_its_sender(imported: FileImport, answers: AnswerFile) -> list[dict[str, Any]]:
    stated = society_in_header(answers)
    if stated == imported.society_code:
        return []
    found = f"names {society_name(stated)}" if stated else "names no society as its sender"
    return [warning(f"The header {found}. The answers were taken as {imported.society}'s.", line=1)]


def _failed_edits(check: FileCheck) -> list[dict[str, Any]]:
    """Each once, with a count, and without its cure: the file is not the publisher's to mend."""
    found: dict[str, dict[str, Any]] = {}
    for finding in check:
        if finding.edit in found:
            found[finding.edit]["count"] += finding.count
            continue
        is_cut = finding.edit in _ENDS or (finding.edit == "FILE001" and finding.severity is ER)
        message = f"{finding.problem} {_INCOMPLETE}" if is_cut else finding.problem
        found[finding.edit] = warning(
            message, line=finding.line, edit=finding.edit, count=finding.count
        )
    return sorted(found.values(), key=lambda each: each["line"])
