"""Taking a file from a request."""

from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadhandler import TemporaryFileUploadHandler

_FORM_ALLOWANCE = 1 << 16  # Bytes of a request that are not the file.


class UploadTooLarge(RequestDataTooBig):
    def __init__(self) -> None:
        limit = settings.LIMITS.size_label
        super().__init__(f"The file is larger than the limit of {limit}. Split it into several.")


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
