"""A service that is away gets a 503 and not a 500, since trying again will help."""

import sys

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults
from redis import RedisError

from ingest.uploads.outages import is_outage

RETRY_SECONDS = 10


def will_pass(error: BaseException | None) -> bool:
    return isinstance(error, RedisError) or is_outage(error)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's handler500. It also gets what middleware raises, as when a session cannot be read."""
    if not will_pass(sys.exception()):
        return defaults.server_error(request)
    page = render_to_string("503.html")  # With no request, so that nothing asks the database.
    return HttpResponse(page, status=503, headers={"Retry-After": str(RETRY_SECONDS)})
