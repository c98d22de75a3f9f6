from collections.abc import Iterable
from io import BytesIO
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

from ingest.formats.json.shapes import NESTING_LIMIT

_TOO_DEEP = f"The JSON is nested too deeply: the limit is {NESTING_LIMIT} levels. Flatten it."


class BoundedJson(JSONParser):
    """The framework's own reads a body of any size, and falls over one that is nested deeply."""

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if len(body := stream.read(most + 1)) > most:
            raise RequestDataTooBig
        try:
            given = super().parse(BytesIO(body), media_type)  # With no context, it is UTF-8.
        except RecursionError:
            raise ParseError(_TOO_DEEP) from None
        level = [given]
        for _ in range(NESTING_LIMIT):
            level = [inner for each in level for inner in _within(each)]
        if any(isinstance(each, dict | list) for each in level):
            raise ParseError(_TOO_DEEP)
        return given


def _within(value: Any) -> Iterable[Any]:
    return value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
