"""Divides what each work earned among its writers. Call these with the catalogue locked."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet

from works.catalogue.directory import name_key
from works.catalogue.models import CatalogueAgreement, CatalogueWork, Credit
from works.catalogue.selectors import current_works
from works.db.bulk import Row, delete_rows, insert_rows, update_rows
from works.domain.agreement import SPECIFIC_TYPES
from works.domain.money import divide_money
from works.domain.payouts import Rate, rate_for, weights_of
from works.domain.shares import WHOLE, Right
from works.domain.work import Work
from works.royalties.matching import find_matches
from works.royalties.models import PaidWork, WorkTotal, WriterPart
from works.tenants.scoping import unscoped

_PART = ("statement", "total", "amount", "writer", "agreement_number", "rate", "due")


def match_again(paid: Sequence[PaidWork]) -> list[int]:
    """The ids of those that went to another work, which holds in every statement."""
    before = {each.pk: each.work_id for each in paid}
    changed = find_matches(paid)
    update_rows(PaidWork, ("work", "match"), [(p.work_id, p.match, p.pk) for p in changed])
    moved = [each.pk for each in changed if each.work_id != before[each.pk]]
    share_out(unscoped(WorkTotal).filter(paid__in=moved))
    return moved


def share_out(totals: QuerySet[WorkTotal]) -> None:
    """By their works and agreements as they are now. A few hundred at a time."""
    columns = ("pk", "publisher", "statement", "right", "amount", "whose", "paid", "paid__work")
    rows = list(totals.values_list(*columns, "statement__month"))
    if not rows:
        return
    moved = [
        (work or -paid, pk) for pk, *_, whose, paid, work, _ in rows if whose != (work or -paid)
    ]
    update_rows(WorkTotal, ["whose"], moved)
    writers = _Writers({work for *_, work, _ in rows} - {None})
    parts = [
        (statement, pk, *part)
        for pk, _, statement, right, amount, _, _, work, on in rows
        for part in writers.parts(work, Right(right), amount, on)
    ]
    delete_rows(WriterPart, ["total"], [row[:1] for row in rows])
    insert_rows(WriterPart, _PART, parts, publisher=rows[0][1])


class _Writers:
    def __init__(self, work_ids: set[int]) -> None:
        rows = list(CatalogueWork.objects.filter(pk__in=work_ids).only("version"))
        self._works: dict[int | None, Work] = dict(
            zip([row.pk for row in rows], current_works(rows), strict=True)
        )
        credits = unscoped(Credit).filter(work__in=self._works, party__kind="writer")
        self._ids: dict[tuple[int | None, str], int] = {}
        for work, party, *keys in credits.values_list(
            "work", "party", "party__name_key", "party__number"
        ):
            self._ids |= {(work, key): party for key in keys}
        self._rates: dict[int | None, list[Rate]] = defaultdict(list)
        rated = CatalogueAgreement.objects.filter(assignor_party__in=set(self._ids.values()))
        for row in rated.defer("stated"):
            if row.writer_rate is not None:
                is_specific = row.agreement_type in SPECIFIC_TYPES
                self._rates[row.assignor_party_id].append(
                    Rate(row.number, row.writer_rate, is_specific, row.starts_on)
                )

    def parts(
        self, work_id: int | None, right: Right, amount: int, month: date | None
    ) -> list[Row]:
        """Each is an amount, a writer, an agreement, its rate, and what is due."""
        work = self._works.get(work_id)
        if not work or not any(weights := weights_of(work, right)):
            return [(amount, None, "", None, None)]
        parts: list[Row] = []
        on = month.replace(day=28) if month else date.max  # One that is still loading has none.
        for writer, weight, part in zip(
            work.writers, weights, divide_money(amount, weights), strict=True
        ):
            if weight:
                keys = (writer.party_number, name_key(writer.identity))
                party = next(filter(None, (self._ids.get((work_id, key)) for key in keys)), None)
                if rate := rate_for(writer, self._rates[party], on):
                    due, _ = divide_money(part, [rate.rate, WHOLE - rate.rate])
                    parts.append((part, party, rate.agreement_number, rate.rate, due))
                else:
                    parts.append((part, party, "", None, None))
        return parts
