from django.http import HttpRequest

from cwrportal.web.tenancy import membership_of
from ingest.delivery.inbox import unread

MOST_COUNTED = 99


def unread_count(request: HttpRequest) -> str:
    """Blank for none. Every page shows it, so it is read once and counting stops early."""
    if "unread_count" not in (kept := vars(request)):
        member = membership_of(request)
        count = unread(member, most=MOST_COUNTED + 1) if member else 0
        kept["unread_count"] = f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")
    return str(kept["unread_count"])
