from datetime import date, timedelta

from django.db.models import QuerySet

from works.agreements.models import Agreement, AgreementVersion
from works.agreements.store import load_terms
from works.domain import agreement as domain

WARNING_DAYS = 90


def agreements() -> QuerySet[Agreement]:
    """With all that a list shows."""
    return Agreement.objects.select_related("account__society", "account__publisher")


def ending_soon(today: date) -> QuerySet[Agreement]:
    last = today + timedelta(days=WARNING_DAYS)
    return (
        agreements()
        .filter(in_force__isnull=False, ends_on__range=(today, last))
        .order_by("ends_on", "pk")
    )


def versions_of(agreement: Agreement) -> list[tuple[AgreementVersion, domain.Agreement]]:
    """Newest first, each with its terms."""
    versions = list(agreement.versions.select_related("by", "decided_by").order_by("-pk"))
    terms = load_terms(version.pk for version in versions)
    return [(version, terms[version.pk]) for version in versions]
