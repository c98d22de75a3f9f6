"""Gives each answer of an outside society to its work or agreement. Call it in a transaction."""

from collections.abc import Sequence
from dataclasses import replace

from django.db.models import Count
from django.utils import timezone

from ingest.answers.finding import Finder
from ingest.answers.models import Fate, FileImport, ImportItem
from ingest.answers.moments import END_OF_DAY, moment_of
from ingest.answers.selectors import items_of
from ingest.formats.cwr.answers import Answer
from ingest.formats.cwr.fields import as_date
from ingest.sending.models import ExportItem
from works.catalogue.agreements import note_society_numbers
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueAgreement
from works.catalogue.storing import Origin
from works.db.bulk import batches, update_rows
from works.domain.identifiers import printed_iswc
from works.standings.answered import Heard, News, note_answers
from works.standings.iswcs import Landing, offer_iswcs
from works.standings.models import OUTCOMES, Outcome, Standing

Listed = tuple[ImportItem, Answer]
_FATES = {Heard.TAKEN: Fate.CHANGED, Heard.KNOWN: Fate.UNCHANGED, Heard.OUTDATED: Fate.OUTDATED}
_OF_THE_FILE = ("HDR", "TRL", "GRH", "GRT")
_UNKNOWN = "Your catalogue has no {what}. Add it, and import this file again."


def apply_answers(imported: FileImport, items: Sequence[ImportItem]) -> None:
    lock_catalogue(imported.publisher_id)
    listed = [(item, _answer_in(item)) for item in items]
    finder = Finder(imported.society_code, [answer for _, answer in listed])
    of_works, of_agreements = [], []
    for item, answer in listed:
        item.fate, item.notes = Fate.UNCHANGED, []
        if answer.answers in _OF_THE_FILE and not answer.number:
            _answer_the_file(imported, item, answer)
        elif answer.answers == "AGR":
            of_agreements.append((item, answer))
        elif work_id := finder.work_of(answer):
            item.work_id = work_id
            of_works.append((item, answer))
        else:
            what = f"work {answer.number}" if answer.number else "work that this could be about"
            _mark(item, Fate.UNKNOWN, _UNKNOWN.format(what=what))
    _note_statuses(imported, finder, of_works)
    _offer_iswcs(imported, [item for item, _ in of_works if item.iswc])
    _answer_agreements(imported, finder, of_agreements)
    rows = [(item.work_id, str(item.fate), item.notes, item.pk) for item in items]
    update_rows(ImportItem, ("work", "fate", "notes"), rows)


def _answer_in(item: ImportItem) -> Answer:
    columns = {name: getattr(item, name) for name in ImportItem.OF_AN_ANSWER}
    return Answer(**columns, **item.answer or {})


def _mark(item: ImportItem, fate: Fate, note: str) -> None:
    item.fate = fate
    item.notes.append(note)


def _news(imported: FileImport, answer: Answer, work_id: int) -> News:
    at = imported.made_at or moment_of(answer.processing_date, "") or imported.received_at
    if processed := as_date(answer.processing_date):  # It orders answers of the same second.
        at = at.replace(microsecond=min(processed.toordinal(), 999_999))
    # A file with no time is taken for the last of its day.
    sent = moment_of(answer.creation_date, answer.creation_time, otherwise=END_OF_DAY)
    return News(
        work_id=work_id,
        status=answer.status,
        outcome=OUTCOMES[answer.status],
        at=at,
        file_of=sent or at,
        file_name=answer.file_name,
        is_v30=imported.is_v30,
        messages=answer.messages,
        existing_work=answer.existing_work,
        society_work_number=answer.society_number,
        answered_in=imported.name,
        import_id=imported.pk,
    )


def _note(imported: FileImport, news: Sequence[News]) -> list[Heard]:
    code = imported.society_code
    return note_answers(publisher_id=imported.publisher_id, society_code=code, news=news)


def _note_statuses(imported: FileImport, finder: Finder, listed: Sequence[Listed]) -> None:
    items, news = [], []
    for item, answer in listed:
        if answer.record_type == "EXC":  # Alone, it is word of a conflict.
            answer.status = "CO"
        if answer.record_type in ("ISW", "ISA") or answer.answers == "ISR":
            if not item.iswc:  # Its status is the request's, not the work's.
                _mark(item, Fate.TO_READ, "It gives no ISWC that is in use.")
        elif answer.status not in OUTCOMES:
            _mark(item, Fate.TO_READ, f'The status "{answer.status}" is none of CWR\'s.')
        else:
            each = _news(imported, answer, item.work_id or 0)
            if each.outcome == Outcome.REGISTERED and finder.answers_a_withdrawal(answer):
                each.outcome = Outcome.WITHDRAWN
            items.append(item)
            news.append(each)
    for item, heard in zip(items, _note(imported, news), strict=True):
        item.fate = _FATES[heard]


def _offer_iswcs(imported: FileImport, items: Sequence[ImportItem]) -> None:
    offered = offer_iswcs(
        publisher_id=imported.publisher_id,
        iswcs=[(item.work_id or 0, item.iswc) for item in items],
        origin=Origin(f"ISWC from {imported.society}", imported.by_id, timezone.now()),
        society_code=imported.society_code,
        contested=_contested(imported, items),
        titles={(item.work_id or 0, item.iswc): item.title for item in items},
    )
    for item, (landing, doubt) in zip(items, offered, strict=True):
        if landing is Landing.SET:
            item.fate = Fate.CHANGED if item.fate != Fate.TO_READ else item.fate
            item.notes.append(f"The work was given the ISWC {printed_iswc(item.iswc)}.")
        elif doubt:
            shown = item.iswc if landing is Landing.INVALID else printed_iswc(item.iswc)
            _mark(item, Fate.ISWC_NOT_SET, f"The ISWC {shown} was not set. {doubt}")


def _contested(imported: FileImport, items: Sequence[ImportItem]) -> set[str]:
    """ISWCs that the file, anywhere, gives to two works or beside another."""
    giving = items_of(imported).exclude(iswc="").exclude(number="").order_by()

    def repeated(key: str, other: str) -> set[str]:
        alike = giving.filter(**{f"{key}__in": {getattr(item, key) for item in items}}).values(key)
        twice = alike.annotate(others=Count(other, distinct=True)).filter(others__gt=1)
        return set(twice.values_list(key, flat=True))

    numbers = repeated("number", "iswc")
    return repeated("iswc", "number") | {item.iswc for item in items if item.number in numbers}


def _answer_agreements(imported: FileImport, finder: Finder, listed: Sequence[Listed]) -> None:
    if not listed:
        return
    rows = CatalogueAgreement.objects.filter(number__in={answer.number for _, answer in listed})
    known = dict(rows.values_list("number", "society_numbers"))
    code, numbers, statuses = imported.society_code, {}, []
    for item, answer in listed:
        if answer.number not in known:
            _mark(item, Fate.UNKNOWN, _UNKNOWN.format(what=f"agreement {answer.number}"))
            continue
        sent = finder.agreement_sent(answer)
        if sent and sent.status != answer.status and (answer.status != "RA" or not sent.status):
            item.fate = Fate.CHANGED
            statuses.append((answer.status, sent.pk))
        had = known[answer.number].get(code)
        if OUTCOMES.get(answer.status) not in (Outcome.REGISTERED, Outcome.PENDING):
            _mark(item, Fate.TO_READ, "The society did not take this agreement.")
        elif answer.society_number and not had:
            item.fate, numbers[answer.number] = Fate.CHANGED, answer.society_number
        elif answer.society_number not in ("", had):
            note = f"The society's number for this agreement is {had} here, and was left so."
            _mark(item, Fate.TO_READ, note)
    update_rows(ExportItem, ["status"], statuses)
    note_society_numbers(publisher_id=imported.publisher_id, society_code=code, numbers=numbers)


def _answer_the_file(imported: FileImport, item: ImportItem, answer: Answer) -> None:
    """A file that was rejected whole is the answer to every work that was waiting in it."""
    is_whole = answer.rejects_the_file or (answer.answers in ("HDR", "TRL") and not answer.messages)
    sent = moment_of(answer.creation_date, answer.creation_time)
    if OUTCOMES.get(answer.status) != Outcome.REJECTED or not is_whole or not sent:
        _mark(item, Fate.TO_READ, "This is about a file or a group, not about one work.")
        return
    waiting = Standing.objects.filter(
        society_code=imported.society_code, is_awaited=True, sent_at=sent
    )
    news, ids = _news(imported, answer, 0), list(waiting.values_list("work", flat=True))
    for batch in batches(ids, 1000):
        _note(imported, [replace(news, work_id=pk) for pk in batch])
    which = f"{len(ids):,} work{'s' * (len(ids) != 1)}" if ids else "No work here"
    _mark(item, Fate.TO_READ, f"The society rejected a whole file. {which} had been waiting on it.")
