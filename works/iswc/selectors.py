from collections.abc import Iterable

from django.db.models import QuerySet
from django_scopes import scopes_disabled

from works.db.bulk import batches, rows_with
from works.db.text_index import containing
from works.domain.candidates import iswc_key
from works.domain.identifiers import is_iswc
from works.domain.matching import Profile
from works.domain.names import normalised
from works.domain.searching import terms_in
from works.iswc.models import Description, IswcCase, IswcPolicy, WithdrawnKey
from works.registry.models import Claim, MatchKey, Work


@scopes_disabled()  # A publisher's requests are answered by it.
def iswc_policy_of(society_id: int) -> IswcPolicy:
    return IswcPolicy.objects.filter(society=society_id).first() or IswcPolicy(
        society_id=society_id
    )


def holders_of(society_id: int, iswcs: Iterable[str]) -> dict[str, int]:
    """The Work that answers to each, whether or not it is that Work's preferred ISWC."""
    found: dict[str, int] = {}
    for batch in batches(set(iswcs) - {""}):
        keys = {iswc_key(society_id, each): each for each in batch}
        found |= _left_by_withdrawals(keys)
        stated = {claim: keys[key] for key, claim in rows_with(MatchKey, ("key", "claim"), keys)}
        for ids in batches(stated):
            claims = Claim.objects.filter(pk__in=ids).values_list("pk", "work")
            found |= {stated[pk]: work for pk, work in claims}
        described = Description.objects.filter(society=society_id, iswc__in=batch)
        found |= dict(described.values_list("iswc", "work"))
        preferring = Work.objects.filter(society=society_id, iswc__in=batch)
        found |= {iswc or "": pk for iswc, pk in preferring.values_list("iswc", "pk")}
    return found


def _left_by_withdrawals(keys: dict[int, str]) -> dict[str, int]:
    left = {claim for _, claim in rows_with(WithdrawnKey, ("key", "claim"), keys)}
    found, wanted = dict[str, int](), set(keys.values())
    for ids in batches(sorted(left)):
        claims = Claim.objects.filter(pk__in=ids, status=Claim.Status.WITHDRAWN).order_by("pk")
        for profile, work in claims.values_list("profile", "work"):
            if (iswc := Profile.from_plain(profile).iswc) in wanted:
                found[iswc] = work
    return found


def work_with(society_id: int, typed: str) -> Work | None:
    """An ISWC as people write it gives its Work."""
    iswc = normalised(typed)
    found = holders_of(society_id, [iswc] * is_iswc(iswc))
    return Work.objects.filter(pk__in=found.values()).first()


def iswc_cases() -> QuerySet[IswcCase]:
    return IswcCase.objects.select_related("account__publisher", "work", "by")


def descriptions_by_work(work_ids: Iterable[int]) -> dict[int, list[Description]]:
    """Oldest first."""
    found: dict[int, list[Description]] = {pk: [] for pk in work_ids}
    rows = Description.objects.filter(work__in=list(found)).select_related("account__publisher")
    for row in rows.order_by("pk"):
        found[row.work_id].append(row)
    return found


def descriptions_matching(query: str) -> QuerySet[Description]:
    """Every word must occur, as for claims."""
    if terms := terms_in(query):
        return containing(Description.objects.all(), terms)
    return Description.objects.filter(work__title=" ".join(query.replace("\0", "").split()))
