"""A society's block of ISWCs, which is used up in order."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from django.db.models import Max
from django_scopes import scopes_disabled

from works.db.bulk import insert_rows
from works.domain.identifiers import iswc_from
from works.domain.iswc_errors import Error, Fault
from works.iswc.models import Allocation, IswcCase
from works.iswc.selectors import holders_of, iswc_policy_of
from works.registry.models import Work
from works.tenants.models import Society, Tenant

AT_A_TIME = 500


def lock_blocks() -> None:
    """Changes of any society's block take turns. Call it before locking a registry.

    The first society's tenant row stands for them all, so no registry has to wait.
    """
    societies = Tenant.objects.filter(kind=Tenant.Kind.SOCIETY).order_by("pk")
    societies.select_for_update(no_key=True).first()


def society_holding(first: int, last: int, *, besides: Society) -> Society | None:
    """Another whose block has any of these numbers."""
    others = Society.objects.exclude(pk=besides.pk)
    return others.filter(first_iswc__lte=last, last_iswc__gte=first).first()


@scopes_disabled()  # Two societies may have been given the same numbers by mistake.
def stems_left(society: Society) -> range:
    first, last = society.first_iswc, society.last_iswc
    if first is None or last is None:
        return range(0)
    issued = Allocation.objects.filter(stem__range=(first, last))
    return range(issued.aggregate(last=Max("stem", default=first - 1))["last"] + 1, last + 1)


class Block:
    """Use it inside the transaction that locked `society`, with scopes disabled, and save it once."""

    def __init__(self, society: Society) -> None:
        self._society, self._free = society, self._unused()
        self._taken: list[str] = []

    def take(self) -> str | Fault:
        if iswc := next(self._free, ""):
            self._taken.append(iswc)
            return iswc
        lack = "has no block of ISWCs" if self._society.first_iswc is None else "has no ISWCs left"
        return Fault(
            Error.NO_BLOCK,
            f"{self._society} {lack}, so it cannot allocate one.",
            "Tell the society. Once it has a block, ask again in a new file.",
        )

    def _unused(self) -> Iterator[str]:
        """It passes over any that a registration has brought, which someone must have issued."""
        stems, pk = stems_left(self._society), self._society.pk
        for start in range(0, len(stems), AT_A_TIME):
            batch = [iswc_from(f"{stem:09d}") for stem in stems[start : start + AT_A_TIME]]
            anywhere = Work.objects.filter(society__in=Society.objects.all(), iswc__in=batch)
            in_question = IswcCase.objects.filter(society=pk, stated_iswc__in=batch)
            used = {
                *holders_of(pk, batch),
                *anywhere.values_list("iswc", flat=True),
                *in_question.values_list("stated_iswc", flat=True),
            }
            yield from (iswc for iswc in batch if iswc not in used)

    def save(self, at: datetime) -> None:
        stems = [(int(iswc[1:10]),) for iswc in self._taken]
        insert_rows(Allocation, ["stem"], stems, society=self._society.pk, at=at)


class BlockState(NamedTuple):
    first: str  # Blank if there is no block.
    last: str
    size: int
    left: int  # At most: some may turn out to be in use.
    is_low: bool
    is_real: bool


def block_state(society: Society) -> BlockState:
    first, last, policy = society.first_iswc, society.last_iswc, iswc_policy_of(society.pk)
    if first is None or last is None:
        return BlockState("", "", 0, 0, False, True)
    left = len(stems_left(society))
    ends = iswc_from(f"{first:09d}"), iswc_from(f"{last:09d}")
    is_low = left < max(policy.warn_below, 1)
    return BlockState(*ends, last - first + 1, left, is_low, policy.is_block_real)
