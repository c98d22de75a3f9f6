from collections import Counter
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from cwrportal.web.display.facts import right_in_words
from cwrportal.web.display.money import in_full
from ingest.statements.rows import period_label
from works.catalogue.models import CatalogueWork
from works.domain.shares import Right
from works.royalties.selectors import earnings_of, ready_statements

MOST_LISTED = 6
register = template.Library()
register.filter("period", period_label)


@register.filter
def money(units: int) -> SafeString:
    """The last two decimals are small, since few readers want them."""
    text = in_full(units)
    return format_html('<span class="money">{}<span>{}</span></span>', text[:-2], text[-2:])


@register.filter
def right_name(right: int) -> str:
    return right_in_words(Right(right)).capitalize()


@register.inclusion_tag("portal/royalties/earnings.html")
def work_earnings(work: CatalogueWork) -> dict[str, Any]:
    """A panel for a catalogue work's page, in two queries."""
    earnings, totals = earnings_of(work), Counter[str]()
    for statement, amount in earnings:
        totals[statement.currency] += amount
    return {"work": work, "totals": list(totals.items()), "earnings": earnings[:MOST_LISTED]}


@register.inclusion_tag("portal/royalties/by_earnings.html")
def by_earnings(show: str) -> dict[str, Any]:
    """A link to rejections or conflicts in order of what their works earn, if anything is known."""
    return {"show": show, "has_statements": ready_statements().exists()}
