"""Stored claims as the values that `works.domain` compares. Callers have checked who is asking."""

from collections.abc import Iterable, Sequence
from typing import Any

from django_scopes import scopes_disabled

from works.catalogue.models import WorkVersion
from works.catalogue.versions import load_works
from works.db.bulk import batches
from works.domain.lines import Cap, Stake
from works.domain.work import Work
from works.registry.models import Claim


def caps_from(plain: Sequence[Any] | None) -> list[Cap]:
    return [Cap.from_plain(each) for each in plain or ()]


def plain_caps(caps: Sequence[Cap]) -> list[Any] | None:
    return [cap.to_plain() for cap in caps] or None


def statements_of(version_ids: Iterable[int]) -> dict[int, Work]:
    found: dict[int, Work] = {}
    with scopes_disabled():
        for batch in batches(set(version_ids)):
            versions = list(WorkVersion.objects.filter(pk__in=batch))
            found |= zip([each.pk for each in versions], load_works(versions), strict=True)
    return found


def stakes_of(rows: Iterable[tuple[int, int, Any]]) -> dict[int, Stake]:
    """From each claim's id, version and stored caps."""
    rows = list(rows)
    works = statements_of(version for _, version, _ in rows)
    return {claim: Stake(works[version], caps_from(caps)) for claim, version, caps in rows}


def live_stakes(work_id: int) -> dict[int, Stake]:
    with scopes_disabled():
        claims = Claim.objects.filter(work=work_id).exclude(status__in=Claim.ENDED)
        return stakes_of(claims.values_list("pk", "version", "caps"))
