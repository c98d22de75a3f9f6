"""Taking a file from a request."""

from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.http import HttpRequest
from django.utils.translation import gettext as _

from ingest.pipeline.receiving import TooLarge

_FORM_ALLOWANCE = 1 << 16  # Bytes of a request that are not the file.


def is_plainly_over(request: HttpRequest, most: int) -> bool:
    """Whether its file has more bytes than that, as far as is known before the body is read."""
    length = request.headers.get("Content-Length", "")[:30]
    return length.isdecimal() and int(length) > most + _FORM_ALLOWANCE


class UploadTooLarge(RequestDataTooBig):
    def __init__(self) -> None:
        super().__init__(str(TooLarge()))


class LimitedUploadHandler(TemporaryFileUploadHandler):
    """Streams to disk, and refuses a request that is plainly too large before reading any of it."""

    def handle_raw_input(
        self,
        input_data: Any,
        META: Any,  # noqa: N803
        content_length: int,
        boundary: Any,
        encoding: Any = None,
    ) -> None:
        if content_length > settings.LIMITS.file_size + _FORM_ALLOWANCE:
            raise UploadTooLarge
        # The check against forgery reads a form before any view can turn a stranger away.
        user = getattr(self.request, "user", None)
        if content_length > _FORM_ALLOWANCE and user is not None and not user.is_authenticated:
            raise PermissionDenied(_("You are not signed in. Sign in, and send the file again."))
