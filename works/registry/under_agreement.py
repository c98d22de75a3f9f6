"""The claims that rest on agreements."""

from collections.abc import Sequence
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.expressions import RawSQL

from works.agreements.models import Agreement, AgreementKey
from works.catalogue.models import VersionCitation
from works.db.bulk import batches
from works.domain.citations import keys_cited_by
from works.domain.work import Work
from works.registry.models import Claim
from works.registry.selectors import claims
from works.tenants.models import Account
from works.tenants.scoping import unscoped


def _citing(account: Account, keys: QuerySet[AgreementKey]) -> Q:
    citations = unscoped(VersionCitation)  # A society has no path here.
    cited = citations.filter(publisher=account.publisher_id, key__in=keys.values("key"))
    # By id, or SQLite would rather read every claim of the account.
    citing = unscoped(Claim).filter(version__in=cited.values("version"))
    return Q(account=account, pk__in=citing.values("pk"))


def _live() -> QuerySet[Claim]:
    return claims().exclude(status__in=Claim.ENDED)


def claims_under(agreement: Agreement) -> QuerySet[Claim]:
    return _live().filter(_citing(agreement.account, agreement.keys.all()))


def agreements_behind(claims: Sequence[Claim], stated: Sequence[Work]) -> list[list[Agreement]]:
    """For each claim, those that its statement rests on, oldest first."""
    cited = [keys_cited_by(work) for work in stated]
    keys = AgreementKey.objects.filter(account__in={claim.account_id for claim in claims})
    found: dict[tuple[int, str], list[Agreement]] = {}
    for batch in batches(set[str]().union(*cited)):
        for row in keys.filter(key__in=batch).select_related("agreement"):
            found.setdefault((row.account_id, row.key), []).append(row.agreement)
    return [
        sorted(
            {each for key in its_keys for each in found.get((claim.account_id, key), ())},
            key=lambda agreement: agreement.pk,
        )
        for claim, its_keys in zip(claims, cited, strict=True)
    ]


def claims_past_their_agreement(today: date) -> QuerySet[Claim]:
    """Those that rest on an agreement whose collection has ended, with none to follow it."""
    approved = AgreementKey.objects.filter(agreement__in_force__isnull=False)
    ended = Q(agreement__collects_until__lt=today)
    renewed = approved.filter(account=OuterRef("account"), key=OuterRef("key")).exclude(ended)
    lapsed = approved.filter(ended, ~Exists(renewed))
    # One join from each lapsed key, which the ORM cannot make, since no foreign key leads there.
    # CROSS JOIN holds SQLite to this order, and "+ 0" keeps it from reading an account's claims.
    keys, parameters = lapsed.values_list("account", "key").query.sql_with_params()
    sql = f"""
        SELECT claim.id FROM ({keys}) lapsed
        CROSS JOIN works_account account
        CROSS JOIN works_versioncitation cited
        CROSS JOIN works_claim claim
        WHERE account.id = lapsed.account
            AND cited.publisher_id = account.publisher_id AND cited.key = lapsed.key
            AND claim.version_id = cited.version_id AND claim.account_id + 0 = account.id
    """
    return _live().filter(pk__in=RawSQL(sql, parameters))
