"""Loads a statement whole or not at all: its rows count only once it is marked as ready."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from ingest.formats.crd import reading
from ingest.formats.crd.faults import Fault
from ingest.jobs.running import Refused, Turn, job
from ingest.statements.receiving import CLEAR, LOAD, SHARE, note_rivals
from ingest.statements.rows import Rows
from works.catalogue.locks import lock_catalogue
from works.db.bulk import batches, delete_rows
from works.domain.societies import society_name
from works.royalties.models import Line, PaidWork, Statement, Subtotal, WorkTotal, WriterPart
from works.royalties.selectors import ready_statements
from works.royalties.sharing import match_again, share_out
from works.royalties.societies import MCPS, PRS
from works.tenants.scoping import unscoped

State = Statement.State
LINES_AT_ONCE, WORKS_AT_ONCE = 10_000, 500


class _Removed(Exception):
    pass


@contextmanager
def _step(turn: Turn, statement: Statement) -> Iterator[None]:
    """One short transaction, unless the statement has been removed or another worker has it."""
    with transaction.atomic():
        lock_catalogue(statement.publisher_id)
        turn.remember()
        if not Statement.objects.filter(pk=statement.pk, state=statement.state).exists():
            raise _Removed
        yield


@job(LOAD)
def load(turn: Turn, id: int) -> None:
    statement = Statement.objects.get(pk=id)
    try:
        if statement.state == State.LOADING:
            _clear(turn, statement)  # Of an earlier attempt.
            _load(turn, statement)
    except _Removed:
        return
    except (Fault, Refused) as fault:
        Statement.objects.filter(pk=id, state=State.LOADING).update(
            state=State.REFUSED, problem=str(fault)
        )
        statement.refresh_from_db()
    if statement.state == State.REFUSED:
        clear(turn, id)
        raise Refused(statement.problem)


def _load(turn: Turn, statement: Statement) -> None:
    with default_storage.open(statement.path) as file:
        read = reading.Statement(file, settings.LIMITS)
        rows = Rows(statement, read.header["society_code"], read.decimals)
        for batch in batches(read, LINES_AT_ONCE):
            turn.job.done, turn.job.total = file.tell() * 8 // 10, statement.size
            with _step(turn, statement):
                rows.add(batch)
    _describe(statement, read, rows)
    _refuse_a_repeat(statement)
    with _step(turn, statement):
        rows.write_totals()
        statement.save()
    _share(turn, statement)
    with _step(turn, statement):
        _refuse_a_repeat(statement)  # Its twin may have been loading at the same time.
        Statement.objects.filter(pk=statement.pk).update(state=State.READY)
        note_rivals(statement)


def _describe(statement: Statement, read: reading.Statement, rows: Rows) -> None:
    header, code = read.header, rows.distribution.strip()
    statement.digest, statement.line_count = read.digest, sum(read.counts.values())
    statement.society_code, statement.currency = header["society_code"], header["currency"]
    is_usual = statement.society_code in (PRS, MCPS) or not header["society_name"]
    statement.society_name = (
        society_name(header["society_code"]) if is_usual else header["society_name"]
    )
    statement.recipient, statement.distribution = header["recipient_name"], code
    made = header["creation_date"] or statement.received_at.date()
    found = re.match("((?:19|20)[0-9]{2})(0[1-9]|1[0-2])", code)
    statement.month = date(int(found[1]), int(found[2]), 1) if found else made.replace(day=1)
    for name, units in zip(
        ("gross", "commission", "tax", "net", "adjustments"), read.units.values(), strict=True
    ):
        setattr(statement, name, rows.rescaled(units, statement.line_count + 2))
    statement.warnings = [each.message for each in read.warnings]
    ipi, addressee = statement.publisher.ipi_name_number, header["recipient_code"].strip()
    if addressee.zfill(9) not in (ipi[:9], ipi[2:]):
        statement.warnings.append(
            f"It is addressed to {statement.recipient} ({addressee}), which is not your IPI number. "
            "Remove it if it is not yours."
        )


def _refuse_a_repeat(statement: Statement) -> None:
    if twin := ready_statements().filter(digest=statement.digest).first():
        raise Refused(
            f"You have this statement already, as {twin.name} ({twin}). It is counted once."
        )


def _share(turn: Turn, statement: Statement) -> None:
    totals = unscoped(WorkTotal).filter(statement=statement)
    ids, began = sorted(totals.values_list("pk", flat=True)), turn.job.done
    for n, batch in enumerate(batches(ids, WORKS_AT_ONCE)):
        turn.job.total = statement.size
        turn.job.done = began + (statement.size - began) * n * WORKS_AT_ONCE // len(ids)
        with _step(turn, statement):
            own = unscoped(WorkTotal).filter(pk__in=batch)
            paid = list(unscoped(PaidWork).filter(pk__in=own.values("paid")))
            share_out(own.exclude(paid__in=match_again(paid)))
    Statement.objects.filter(pk=statement.pk).update(shared_at=timezone.now())


@job(SHARE)
def share(turn: Turn, id: int) -> None:
    if statement := ready_statements().filter(pk=id).first():
        with suppress(_Removed):
            _share(turn, statement)


@job(CLEAR)
def clear(turn: Turn, id: int) -> None:
    statement = Statement.objects.get(pk=id)
    with suppress(_Removed):
        _clear(turn, statement)
    default_storage.delete(statement.path)


def _clear(turn: Turn, statement: Statement) -> None:
    own: list[QuerySet[Any]] = [
        *(unscoped(model).filter(statement=statement) for model in (WorkTotal, Subtotal)),
        unscoped(Line).filter(pk__range=statement.line_ids),
    ]
    for rows in own:
        while ids := list(rows.values_list("pk")[:LINES_AT_ONCE]):
            with _step(turn, statement):
                if rows.model is WorkTotal:
                    delete_rows(WriterPart, ["total"], ids)
                delete_rows(rows.model, ["id"], ids)
