"""Pieces of a list's rows. Whatever goes in as text is escaped."""

from datetime import datetime
from typing import Any

from django.db.models import Model
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from works.local import writing


def address_of(row: Model) -> str:
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])


def link_to(address: str, text: object) -> SafeString:
    return format_html('<a class="staff-link" href="{}">{}</a>', address, text)


def link(row: Model, text: str = "") -> SafeString:
    return link_to(address_of(row), text or row)


def link_in_queue(row: Any, text: str = "") -> SafeString:
    """From a row of a list to its page, which keeps to the list's filters."""
    return link_to(address_of(row) + row.kept_filters, text or row)


def with_note(first: object, note: object) -> SafeString:
    return format_html('<div class="staff-cell">{}<p class="cwr-note">{}</p></div>', first, note)


def identifier(text: str) -> SafeString:
    return format_html('<span class="cwr-id">{}</span>', text)


def moment(at: datetime) -> SafeString:
    shown = writing.moment(at)
    return format_html('<time class="staff-time" datetime="{}">{}</time>', at.isoformat(), shown)


def badge(context: dict[str, Any]) -> SafeString:
    """From what one of the `cwr` badge tags returns."""
    return render_to_string("components/badge.html", context)


def stacked(first: object, second: object) -> SafeString:
    return format_html('<div class="staff-cell staff-stacked">{}{}</div>', first, second)
