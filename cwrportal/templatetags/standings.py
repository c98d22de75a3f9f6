from typing import Any

from django import template
from django.utils import timezone

from cwrportal.web.display.standings import cell_of
from works.catalogue.models import CatalogueWork
from works.standings.models import Standing
from works.standings.selectors import open_offers, standings_of
from works.tenants.selectors import hosted_names

register = template.Library()


@register.simple_tag(takes_context=True)
def society_of(context: template.Context, standing: Standing) -> str:
    """One that is hosted here goes by the name it chose, as on the board, and not by CISAC's."""
    kept = context.render_context
    if "hosted" not in kept:
        kept["hosted"] = hosted_names()
    return str(kept["hosted"].get(standing.society_code, standing.society))


@register.inclusion_tag("portal/answers/work_standings.html", takes_context=True)
def work_standings(context: template.Context, work: CatalogueWork) -> dict[str, Any]:
    """A panel for a catalogue work's page, in three queries."""
    now = timezone.now()
    return {
        "request": context.get("request"),
        "work": work,
        "cells": [cell_of(each, now) for each in standings_of([work])[work.pk].values()],
        "offers": list(open_offers().filter(work=work).order_by("pk")),
    }
