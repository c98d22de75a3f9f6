"""A list's steps: read it, store it in batches, put it in use, and clear it away once replaced."""

import json
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import islice
from tempfile import TemporaryFile
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils import timezone

from ingest.parties.checking import Check
from ingest.parties.leases import MOST_ATTEMPTS, Lease, released, still_loading, wake
from ingest.parties.receiving import SENT_AS_ROWS
from ingest.uploads.outages import is_outage
from works.audit.services import log_change
from works.db.bulk import insert_rows
from works.domain import listed
from works.parties.models import ListedParty, PartyList
from works.tenants.locks import lock_registry

State = PartyList.State
_READING = 0.3  # Its part of the progress.
log = logging.getLogger(__name__)


def advance(party_list: PartyList) -> None:
    """Takes the next step, and wakes a worker for the one after, so other work gets its turn."""
    lease = Lease(party_list)
    if not lease.take():
        return
    try:
        if party_list.state != State.LOADING:
            _clear_some(party_list)
        elif party_list.attempts >= MOST_ATTEMPTS:
            _end(party_list, State.FAILED)
        elif party_list.is_read:
            _store_some(party_list)
        else:
            _read(party_list, lease)
    except Exception as error:  # It is tried again once the lease runs out.
        log.exception("Party list %d failed on attempt %d", party_list.pk, party_list.attempts + 1)
        if is_outage(error):
            lease.excuse()


def _read(party_list: PartyList, lease: Lease) -> None:
    check = Check(
        most_rows=settings.PARTY_LIST_ROWS,
        limits=settings.LIMITS,
        report=lambda done: lease.renew(done * _READING),
        added_rows=int(party_list.name == SENT_AS_ROWS),
    )
    scratch = settings.FILE_UPLOAD_TEMP_DIR
    with default_storage.open(party_list.path) as file, TemporaryFile(dir=scratch) as checked:
        check.run(file.file, party_list.size, checked, scratch)  # type: ignore[arg-type]
        found: dict[str, Any] = {"ignored_columns": check.ignored_columns}
        if check.problem_count:
            found["problems"] = [each._asdict() for each in check.problems]
            _end(party_list, State.REFUSED, problem_count=check.problem_count, **found)
            return
        default_storage.save(party_list.checked_path, File(checked))
    found |= {"is_read": True, "row_count": check.row_count, "progress": _READING}
    if still_loading(party_list).filter(is_read=False).update(**found, **released()):
        wake(party_list.pk)
    elif not still_loading(party_list).exists():  # Another run has finished it meanwhile.
        default_storage.delete(party_list.checked_path)


@contextmanager
def _short_transaction() -> Iterator[None]:
    """SQLite's waiting writers poll, so they get in only if the database is left free for a while."""
    began = time.monotonic()
    with transaction.atomic():
        yield
    if connection.vendor == "sqlite":
        time.sleep(min((time.monotonic() - began) / 3, 0.11))


def _store_some(party_list: PartyList) -> None:
    with default_storage.open(party_list.checked_path) as file:
        file.seek(party_list.stored_to)
        lines = list(islice(iter(file.readline, b""), settings.PARTY_LIST_BATCH))
        offset, size = file.tell(), file.size
    if not lines:
        _put_in_use(party_list)
        return
    rows = json.loads(b"[%b]" % b",".join(lines))
    done = {"stored_to": offset, "progress": _READING + (0.99 - _READING) * offset / size}
    with _short_transaction():
        if still_loading(party_list).filter(stored_to=party_list.stored_to).update(**done):
            columns = (*listed.ListedParty._fields, "name_key")
            insert_rows(ListedParty, columns, rows, party_list=party_list.pk)
            still_loading(party_list).update(**released())
            wake(party_list.pk)


@transaction.atomic
def _put_in_use(party_list: PartyList) -> None:
    lock_registry(party_list.society_id)  # So no chunk is judged by two lists.
    if not still_loading(party_list).select_for_update(no_key=True, of=["self"]).exists():
        return
    in_use = PartyList.objects.filter(society=party_list.society_id, state=State.CURRENT)
    old = in_use.first()
    if old and old.pk > party_list.pk:
        _end(party_list, State.REPLACED, progress=1)
        return
    # Its rows stay a little longer, for whoever has just looked up which list is in use.
    unused_at = timezone.now() + timedelta(seconds=settings.LEASE_SECONDS)
    in_use.update(state=State.REPLACED, **released() | {"due_at": unused_at})
    _end(party_list, State.CURRENT, replaced=old, progress=1)


_ACTIONS = {
    State.CURRENT: "party list put in use",
    State.REPLACED: "party list overtaken",
    State.REFUSED: "party list refused",
    State.FAILED: "party list failed",
}


@transaction.atomic
def _end(
    party_list: PartyList, state: State, replaced: PartyList | None = None, **values: Any
) -> None:
    ended = {"state": state, "finished_at": timezone.now()}
    if not still_loading(party_list).update(**ended, **released(), **values):
        return
    problems = values.get("problem_count")
    log_change(
        party_list,
        action=_ACTIONS[state],
        tenant=party_list.society,
        by=party_list.by,
        before={"list": replaced.name, "parties": replaced.row_count} if replaced else None,
        after={"problems": problems}
        if problems
        else {"list": party_list.name, "parties": party_list.row_count},
    )
    wake(party_list.pk)


def _clear_some(party_list: PartyList) -> None:
    """The file as sent is kept."""
    default_storage.delete(party_list.checked_path)
    as_read = PartyList.objects.filter(pk=party_list.pk, state=party_list.state)
    rows = ListedParty.objects.filter(party_list=party_list).order_by("name_key", "pk")
    batch = ListedParty.objects.filter(pk__in=rows.values("pk")[: settings.PARTY_LIST_BATCH])
    with _short_transaction():
        if party_list.state != State.CURRENT and batch.delete()[0]:
            as_read.update(**released())
            wake(party_list.pk)
        else:
            as_read.update(**released() | {"due_at": None})
