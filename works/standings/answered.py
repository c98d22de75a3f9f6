"""Takes societies' answers, in whatever order they come."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from operator import attrgetter
from typing import Any

from django.db import transaction

from works.catalogue.changes import mark_changes
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork
from works.db.bulk import insert_rows, update_rows
from works.db.lookups import value_in
from works.standings.models import ENDED, Outcome, Standing
from works.tenants.scoping import unscoped

MOST_MESSAGES = 30
_FIXED = ("id", "publisher")
_FIELDS = [each for each in Standing._meta.concrete_fields if each.name not in _FIXED]
_COLUMNS = [each.name for each in _FIELDS]
_values = attrgetter(*(each.attname for each in _FIELDS))


@dataclass(slots=True, kw_only=True)
class News:
    """One answer about one work."""

    work_id: int
    status: str
    outcome: Outcome
    at: datetime
    file_of: datetime  # When the file that it answers was sent.
    file_name: str = ""  # That file's, if the answer says.
    # For a file that the catalogue did not make: the digest of the work as the society now has
    # it, or a blank if the society did not take it.
    uploaded: str | None = None
    is_v30: bool = False
    messages: Sequence[tuple[str, str]] = field(default_factory=list)
    existing_work: dict[str, Any] | None = None
    society_work_number: str = ""
    answered_in: str = ""
    result_id: int | None = None
    import_id: int | None = None

    @property
    def is_on_a_live_claim(self) -> bool:
        """Such news matters even when the society has since refused a revision."""
        return self.outcome in (Outcome.IN_CONFLICT, *ENDED) or self.status == "RC"


class Heard(Enum):
    TAKEN = auto()
    KNOWN = auto()  # It changed nothing.
    OUTDATED = auto()  # A later answer stands.


@transaction.atomic
def note_answers(*, publisher_id: int, society_code: str, news: Sequence[News]) -> list[Heard]:
    """Up to a thousand or so."""
    lock_catalogue(publisher_id)
    ids = {each.work_id for each in news}
    known = unscoped(Standing).filter(value_in("work", ids), society_code=society_code)
    rows = {row.work_id: row for row in known}
    stored = {pk: _values(row) for pk, row in rows.items()}
    assumed = _assumed_digests([n for n in news if n.work_id not in rows and n.uploaded is None])
    heard = []
    for each in news:
        if not (row := rows.get(each.work_id)):
            row = rows[each.work_id] = Standing(
                work_id=each.work_id,
                society_code=society_code,
                sent_digest=assumed.get(each.work_id, ""),
            )
        heard.append(_hear(row, each))
    new = [_values(row) for row in rows.values() if not row.pk]
    insert_rows(Standing, _COLUMNS, new, publisher=publisher_id)
    changed = [rows[pk] for pk, before in stored.items() if _values(rows[pk]) != before]
    update_rows(Standing, _COLUMNS, [(*_values(row), row.pk) for row in changed])
    mark_changes(ids)
    return heard


def _assumed_digests(news: Sequence[News]) -> dict[int, str]:
    """Another system sent these. It sent them as they are, unless they have been changed here since."""
    sent = {each.work_id: each.file_of for each in news}
    rows = CatalogueWork.objects.filter(pk__in=sent)
    return {
        pk: digest
        for pk, digest, revision, at in rows.values_list("pk", "digest", "revision", "updated_at")
        if revision == 1 or at <= sent[pk]
    }


def _hear(row: Standing, news: News) -> Heard:
    said = (row.status, row.outcome, row.messages, row.society_work_number, row.is_awaited)
    if news.uploaded is not None and not (row.sent_at and news.file_of <= row.sent_at):
        row.sent_at, row.sent_in, row.is_awaited = news.file_of, news.file_name, True
    is_to_the_last = _answers_the_last_file(row, news)
    is_latest = (is_to_the_last and row.is_awaited) or _is_latest(row, news)
    if is_to_the_last:
        row.is_awaited = False
        row.sent_digest = news.uploaded or row.sent_digest
    if is_latest:
        _take(row, news, is_to_the_last)
    if news.society_work_number and (is_latest or not row.society_work_number):
        row.society_work_number = news.society_work_number
    row.was_registered |= news.outcome in (Outcome.REGISTERED, Outcome.IN_CONFLICT)
    # An outside society that has passed a work would call a second NWR a duplicate.
    has_passed = row.outcome == Outcome.PENDING and not row.result_id
    row.is_on_file = row.was_registered or has_passed
    if not is_latest:
        return Heard.OUTDATED
    says = (row.status, row.outcome, row.messages, row.society_work_number, row.is_awaited)
    return Heard.KNOWN if says == said else Heard.TAKEN


def _answers_the_last_file(row: Standing, news: News) -> bool:
    if not row.sent_at:
        return True
    if news.uploaded is not None:
        return news.file_of >= row.sent_at
    sent = row.sent_at.replace(microsecond=0)
    if news.result_id:  # Two of our own files may be made in one second.
        return news.file_name == row.sent_in or news.file_of > row.sent_at
    return news.file_of >= sent or bool(news.file_name and news.file_name == row.sent_in)


def _is_latest(row: Standing, news: News) -> bool:
    if not (row.answered_at and row.answers_file_of):
        return True
    if news.file_of < row.answers_file_of:
        return news.at > row.answered_at and news.is_on_a_live_claim
    if news.at == row.answered_at and news.file_of == row.answers_file_of:
        return news.outcome != Outcome.PENDING or row.outcome == Outcome.PENDING
    return news.at >= row.answered_at


def _take(row: Standing, news: News, is_to_the_last: bool) -> None:
    is_accepted = row.outcome not in (Outcome.REJECTED, Outcome.PENDING)
    if news.status == "DU":  # The society keeps what it had.
        if row.was_registered and is_accepted:
            return
        if is_to_the_last and row.sent_at and not row.was_registered:
            row.sent_digest = ""  # So it is due a REV.
    if row.answers_file_of and news.file_of < row.answers_file_of and not is_accepted:
        row.sent_digest = ""  # The society speaks of an earlier version: it lacks this one.
    row.status, row.outcome, row.is_v30 = news.status, news.outcome.value, news.is_v30
    row.messages = [list(each) for each in news.messages[:MOST_MESSAGES]]
    row.reason = news.messages[0][1] if news.messages else ""
    row.existing_work = news.existing_work
    row.answered_at, row.answered_in, row.answers_file_of = news.at, news.answered_in, news.file_of
    row.result_id, row.import_id = news.result_id, news.import_id
