"""Which work or agreement an outside society's answer is about."""

from collections import Counter
from collections.abc import Sequence

from django.db.models import Q

from ingest.formats.cwr.answers import Answer
from ingest.sending.models import Export, ExportItem
from works.catalogue.models import CatalogueWork
from works.standings.models import Standing


class Finder:
    """For one batch of one society's answers."""

    def __init__(self, society_code: str, answers: Sequence[Answer]) -> None:
        numbers = {answer.number for answer in answers} - {""}
        spellings = numbers | {number.upper() for number in numbers}
        works = CatalogueWork.objects.filter(number__in=spellings)
        self._by_number = dict(works.values_list("number", "pk"))
        unnamed = [answer for answer in answers if not answer.number]
        theirs = {answer.society_number for answer in unnamed} - {""}
        standings = Standing.objects.filter(society_code=society_code)
        pairs = list(
            standings.filter(society_work_number__in=theirs).values_list(
                "society_work_number", "work"
            )
        )
        uses = Counter(number for number, _ in pairs)
        self._by_society_number = {number: pk for number, pk in pairs if uses[number] == 1}
        days = {answer.creation_date for answer in answers} - {""}
        exports = Export.objects.filter(recipient__code=society_code, creation_date__in=days)
        self._exports = {
            (each.creation_date, each.creation_time): each
            for each in exports.select_related("dispatch")
        }
        cited = ExportItem.objects.filter(export__in=self._exports.values(), sequence__isnull=False)
        agreements = {answer.number for answer in answers if answer.answers == "AGR"}
        wanted = Q(sequence__in={answer.sequence for answer in unnamed})
        wanted |= Q(work=None, number__in=agreements)
        items = list(cited.filter(wanted))
        self._by_place = {(i.export_id, i.record_type, i.sequence): i for i in items}
        self._agreements = {(i.export_id, i.number): i for i in items if i.record_type == "AGR"}

    def _export_of(self, answer: Answer) -> Export | None:
        return self._exports.get((answer.creation_date, answer.creation_time))

    def work_of(self, answer: Answer) -> int | None:
        """By our number. Only an answer without one is found by its place, or the society's number."""
        if answer.number:
            return self._by_number.get(answer.number) or self._by_number.get(answer.number.upper())
        export = self._export_of(answer)
        if export and 0 < answer.group_id <= len(export.groups):
            place = export.pk, export.groups[answer.group_id - 1], answer.sequence
            if item := self._by_place.get(place):
                return item.work_id
        return self._by_society_number.get(answer.society_number)

    def agreement_sent(self, answer: Answer) -> ExportItem | None:
        export = self._export_of(answer)
        return self._agreements.get((export.pk, answer.number)) if export else None

    def answers_a_withdrawal(self, answer: Answer) -> bool:
        """Before CWR 3.0 a withdrawal is a REV, and is answered as any other."""
        export = self._export_of(answer)
        return bool(export and export.dispatch.retraction_reason)
