from io import BytesIO
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser


class BoundedJson(JSONParser):
    """The framework's own reads a body of any size, and falls over one that is nested deeply."""

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if len(body := stream.read(most + 1)) > most:
            raise RequestDataTooBig
        try:
            return super().parse(BytesIO(body), media_type)  # With no context, it is UTF-8.
        except RecursionError:
            raise ParseError(
                "The JSON is nested too deeply. Send only the listed fields."
            ) from None
