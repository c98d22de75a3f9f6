"""Divides what each work earned among its writers. Call these with the catalogue locked."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet

from works.catalogue.directory import Directory, name_key
from works.catalogue.locks import catalogue_of
from works.catalogue.models import CatalogueAgreement, CatalogueParty, CatalogueWork, Credit
from works.catalogue.selectors import current_works
from works.db.bulk import Row, delete_rows, insert_rows, update_rows
from works.domain.agreement import SPECIFIC_TYPES
from works.domain.money import divide_money
from works.domain.payouts import Rate, rate_for, weights_of
from works.domain.shares import RIGHTS, WHOLE, Right
from works.domain.work import Work
from works.royalties.matching import FOLLOWING, alike, find_matches
from works.royalties.models import PaidWork, WorkTotal, WriterPart
from works.tenants.scoping import unscoped

_PART = ("statement", "total", "amount", "writer", "agreement_number", "rate", "due")


def match_again(paid: Sequence[PaidWork], had: dict[int, int | None] | None = None) -> list[int]:
    """The ids of those that went to another work, which holds in every statement.

    Those that only follow others with their numbers go with them. `had` gives the earlier work
    of any that the caller has changed.
    """
    before = {each.pk: each.work_id for each in paid} | (had or {})
    followers = list(alike(_rematched(paid)).filter(match__in=FOLLOWING))
    before = {each.pk: each.work_id for each in followers} | before
    _rematched(followers)
    after = {each.pk: each.work_id for each in (*paid, *followers)}
    moved = [pk for pk, work in after.items() if work != before[pk]]
    share_out(unscoped(WorkTotal).filter(paid__in=moved))
    return moved


def _rematched(paid: Sequence[PaidWork]) -> list[PaidWork]:
    changed = find_matches(paid)
    update_rows(PaidWork, ("work", "match"), [(p.work_id, p.match, p.pk) for p in changed])
    return changed


def share_out(totals: QuerySet[WorkTotal]) -> None:
    """By their works and agreements as they are now. A few hundred at a time."""
    columns = ("pk", "publisher", "statement", "right", "amount", "whose", "paid", "paid__work")
    rows = list(totals.values_list(*columns, "statement__month", "statement__society_code"))
    if not rows:
        return
    moved = [
        (work or -paid, pk) for pk, *_, whose, paid, work, _, _ in rows if whose != (work or -paid)
    ]
    update_rows(WorkTotal, ["whose"], moved)
    writers = _Writers(rows[0][1], {work for *_, work, _, _ in rows} - {None})
    parts = [
        (statement, pk, *part)
        for pk, _, statement, right, amount, _, _, work, on, society in rows
        for part in writers.parts(work, Right(right), amount, on, society)
    ]
    delete_rows(WriterPart, ["total"], [row[:1] for row in rows])
    insert_rows(WriterPart, _PART, parts, publisher=rows[0][1])


class _Writers:
    def __init__(self, publisher_id: int, work_ids: set[int]) -> None:
        rows = list(CatalogueWork.objects.filter(pk__in=work_ids).only("version", "is_removed"))
        self._works: dict[int | None, Work] = dict(
            zip([row.pk for row in rows], current_works(rows), strict=True)
        )
        credits = unscoped(Credit).filter(work__in=self._works, party__kind="writer")
        self._ids: dict[tuple[int | None, str], int] = {}
        for work, party, *keys in credits.values_list(
            "work", "party", "party__name_key", "party__number"
        ):
            self._ids |= {(work, key): party for key in keys}
        if removed := [row.pk for row in rows if row.is_removed]:
            self._find_uncredited(publisher_id, removed)
        agreements = defaultdict(list)
        for row in CatalogueAgreement.objects.filter(assignor_party__in=set(self._ids.values())):
            agreements[row.assignor_party_id].append(row)
        self._rates: dict[int | None, list[Rate]] = {
            party: [_rate_of(row, is_alone=len(own) == 1) for row in own]
            for party, own in agreements.items()
        }

    def _find_uncredited(self, publisher_id: int, removed: list[int]) -> None:
        """A removed work credits nobody, but what it earns is still its writers'."""
        directory = Directory(catalogue_of(publisher_id))
        directory.read(self._works[pk] for pk in removed)
        for pk in removed:
            for writer in self._works[pk].writers:
                if party := directory.known(CatalogueParty.Kind.WRITER, writer):
                    self._ids[pk, writer.party_number or name_key(writer.identity)] = party.pk

    def parts(
        self, work_id: int | None, right: Right, amount: int, month: date | None, society: str
    ) -> list[Row]:
        """Each is an amount, a writer, an agreement, its rate, and what is due."""
        work = self._works.get(work_id)
        if not work or not any(weights := weights_of(work, right, society)):
            return [(amount, None, "", None, None)]
        parts: list[Row] = []
        on = month.replace(day=28) if month else date.max  # One that is still loading has none.
        for writer, weight, part in zip(
            work.writers, weights, divide_money(amount, weights), strict=True
        ):
            if weight:
                keys = (writer.party_number, name_key(writer.identity))
                party = next(filter(None, (self._ids.get((work_id, key)) for key in keys)), None)
                rate = rate_for(writer, work, self._rates.get(party, ()), right, on)
                if rate and rate.rate is not None:
                    due, _ = divide_money(part, [rate.rate, WHOLE - rate.rate])
                    parts.append((part, party, rate.agreement_number, rate.rate, due))
                else:
                    parts.append((part, party, rate.agreement_number if rate else "", None, None))
        return parts


def _rate_of(row: CatalogueAgreement, *, is_alone: bool) -> Rate:
    """The terms are slow to read, and matter only in choosing between agreements."""
    rate = Rate(row.number, row.writer_rate, row.agreement_type in SPECIFIC_TYPES, row.starts_on)
    if is_alone:
        return rate
    acquirers = row.terms.acquirers
    return rate._replace(rights=tuple(r for r in RIGHTS if any(p.shares[r] for p in acquirers)))
