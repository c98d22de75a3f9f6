from typing import Any

from django import template
from django.utils import timezone

from cwrportal.web.display.standings import cell_of
from works.catalogue.models import CatalogueWork
from works.standings.selectors import open_offers, standings_of

register = template.Library()


@register.inclusion_tag("portal/answers/work_standings.html", takes_context=True)
def work_standings(context: template.Context, work: CatalogueWork) -> dict[str, Any]:
    """A panel for a catalogue work's page, in two queries."""
    now = timezone.now()
    return {
        "request": context.get("request"),
        "work": work,
        "cells": [cell_of(each, now) for each in standings_of([work])[work.pk].values()],
        "offers": list(open_offers().filter(work=work).order_by("pk")),
    }
