"""Agreements, for the portal and the admin alike. They need only cwrportal/components.css."""

from typing import Any

from django import template
from django.utils import timezone

from cwrportal.web.display.agreements import APPROVALS, badges_of, terms_of
from works.agreements.models import Agreement
from works.domain import agreement as domain

register = template.Library()


@register.inclusion_tag("components/agreement_terms.html")
def agreement_terms(terms: domain.Agreement) -> dict[str, Any]:
    """It has no frame and no heading: put it in a panel."""
    return terms_of(terms)


@register.inclusion_tag("components/badges.html")
def agreement_badge(agreement: Agreement) -> dict[str, Any]:
    return {"badges": badges_of(agreement, timezone.localdate())}


@register.inclusion_tag("components/badge.html")
def approval_badge(approval: str) -> dict[str, Any]:
    """What the society made of one version."""
    return {"badge": APPROVALS[approval]}
