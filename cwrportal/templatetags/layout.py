"""The frames that portal pages are built from. Each wraps its own content."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import template
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.utils.html import format_html
from django.utils.safestring import SafeString

from cwrportal.web.display.own_cases import pending_cases
from cwrportal.web.notifications.counting import MOST_COUNTED, unread_count
from ingest.review.for_publishers import still_open

register = template.Library()
register.simple_tag(unread_count)


def _counted(rows: QuerySet[Any]) -> str:
    """Every page shows it, so counting stops early."""
    count = rows[: MOST_COUNTED + 1].count()
    return f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")


@register.simple_tag
def count_to_fix() -> str:
    return _counted(still_open())


@register.simple_tag
def count_conflicts() -> str:
    return _counted(pending_cases())


@register.filter
def pairs(given: Mapping[str, Any]) -> Iterable[tuple[str, Any]]:
    """In a template, `.items` would find a user's own key of that name first."""
    return list(given.items())


@register.simple_tag
def icon(name: str) -> SafeString:
    """One of the symbols in icons.svg. It is decoration: the words beside it carry the meaning."""
    sprite = static("cwrportal/icons.svg")
    return format_html(
        '<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', sprite, name
    )


@register.simple_block_tag
def page_header(content: str, title: str, **options: Any) -> SafeString:
    """The content goes under the title. `up` and `up_url` make a link to the page above."""
    context = {"content": content, "title": title} | options
    return render_to_string("layout/page_header.html", context)


@register.simple_block_tag
def empty_state(content: str, title: str, icon: str = "search") -> SafeString:
    """The content says what to do next."""
    return render_to_string("layout/empty.html", {"content": content, "title": title, "icon": icon})


@register.simple_block_tag
def table(content: str, label: str, *headings: str) -> SafeString:
    """The content is the rows. On a phone each stacks, and a cell shows its `data-label`."""
    context = {"content": content, "label": label, "headings": headings}
    return render_to_string("layout/table.html", context)
