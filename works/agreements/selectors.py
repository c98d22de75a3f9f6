from datetime import date, timedelta

from django.db.models import Q, QuerySet, TextChoices
from django.utils.translation import gettext_lazy as _

from works.agreements.models import Agreement, AgreementVersion, Approval
from works.agreements.store import load_terms
from works.domain import agreement as domain
from works.domain.names import words

WARNING_DAYS = 90
MOST_WORDS = 12


class Standing(TextChoices):
    """They overlap: one that ends soon is in force, and may have a revision awaiting approval."""

    IN_FORCE = "in_force", _("In force")
    ENDS_SOON = "ends_soon", _("Ends soon")
    PENDING = "pending", _("Awaiting approval")
    REFUSED = "refused", _("Refused")
    POST_TERM = "post_term", _("Collecting after its term")
    ENDED = "ended", _("Ended")


def standing_is(standing: Standing, today: date) -> Q:
    approved, is_over = Q(in_force__isnull=False), Q(collects_until__lt=today)
    last = today + timedelta(days=WARNING_DAYS)
    return {
        Standing.IN_FORCE: approved & Q(starts_on__lte=today) & ~Q(ends_on__lt=today) & ~is_over,
        Standing.ENDS_SOON: approved & Q(ends_on__range=(today, last)),
        Standing.PENDING: Q(approval=Approval.PENDING),
        Standing.REFUSED: Q(approval=Approval.REFUSED),
        Standing.POST_TERM: approved & Q(ends_on__lt=today) & ~is_over,
        Standing.ENDED: approved & is_over,
    }[standing]


def matching(rows: QuerySet[Agreement], query: str) -> QuerySet[Agreement]:
    """Every word must occur in a party's name or a number, whatever the case and punctuation."""
    if query.strip() and not words(query):
        return rows.filter(submitter_number=query.strip())
    for word in words(query)[:MOST_WORDS]:
        rows = rows.filter(search_text__contains=word)
    return rows


def agreements() -> QuerySet[Agreement]:
    """With all that a list shows."""
    return Agreement.objects.select_related("account__society", "account__publisher")


def ending_soon(today: date) -> QuerySet[Agreement]:
    return agreements().filter(standing_is(Standing.ENDS_SOON, today)).order_by("ends_on", "pk")


def versions_of(agreement: Agreement) -> list[tuple[AgreementVersion, domain.Agreement]]:
    """Newest first, each with its terms."""
    versions = list(agreement.versions.select_related("by", "decided_by").order_by("-pk"))
    terms = load_terms(version.pk for version in versions)
    return [(version, terms[version.pk]) for version in versions]
