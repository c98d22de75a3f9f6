"""Tells a database or Redis that is away from a fault of ours, since only the first passes."""

import sqlite3
import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults
from redis import RedisError

RETRY_SECONDS = 10
# PostgreSQL's codes: the connection failed, it has too many, or it is starting or stopping.
_AWAY = ("08", "53300", "57P")


def is_outage(error: BaseException | None) -> bool:
    if not isinstance(error, OperationalError | InterfaceError):
        return isinstance(error, RedisError)
    if isinstance(cause := error.__cause__, sqlite3.Error):
        return getattr(cause, "sqlite_errorname", "").startswith("SQLITE_BUSY")
    code = getattr(cause, "sqlstate", None)  # None if no server answered.
    return code is None or code.startswith(_AWAY)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's handler500. It also gets what middleware raises, as when a session cannot be read."""
    if not is_outage(sys.exception()):
        return defaults.server_error(request)
    page = render_to_string("503.html")  # With no request, so that nothing asks the database.
    return HttpResponse(page, status=503, headers={"Retry-After": str(RETRY_SECONDS)})
