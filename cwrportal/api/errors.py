"""Every refusal and every fault, in one shape."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.http import Http404, JsonResponse, UnreadablePostError
from rest_framework import exceptions, serializers
from rest_framework.settings import api_settings

from cwrportal.web.outages import RETRY_SECONDS, will_pass
from cwrportal.web.uploads import UploadTooLarge
from ingest.pipeline.receiving import Refused, TooLarge
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed

log = logging.getLogger(__name__)

CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "conflict",
    411: "length_required",
    413: "too_large",
    415: "unsupported_media_type",
    429: "throttled",
    500: "server_error",
    503: "unavailable",
}


class ProblemSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text=f"For programs: {', '.join(CODES.values())}.")
    message = serializers.CharField(help_text="For people: what is wrong, and what to do.")

    def get_fields(self) -> dict[str, Any]:
        faults = serializers.DictField(
            child=serializers.ListField(child=serializers.CharField()),
            help_text="The faults of each field or query parameter, if any.",
        )
        return super().get_fields() | {"fields": faults}  # The name is taken on the class.


class ErrorSerializer(serializers.Serializer[Any]):
    error = ProblemSerializer()


class LengthRequired(exceptions.APIException):
    status_code = 411
    default_detail = "The request has no Content-Length. Send it whole, not in chunks."


def error(status: int, message: str, fields: dict[str, list[str]] | None = None) -> JsonResponse:
    problem = {"code": CODES.get(status, "invalid"), "message": message, "fields": fields or {}}
    return JsonResponse({"error": problem}, status=status)


def _messages(detail: Any) -> list[str]:
    if isinstance(detail, dict):
        detail = list(detail.values())
    if isinstance(detail, list):
        return [message for each in detail for message in _messages(each)]
    return [str(detail)]


def _by_place(place: str, detail: Any) -> dict[str, list[str]]:
    """A fault inside an object is named by its path: terms.parties.0.shares.pr."""
    inner = dict(enumerate(detail)) if isinstance(detail, list) else detail
    if not isinstance(inner, dict) or not any(
        isinstance(name, str) or isinstance(each, dict) for name, each in inner.items()
    ):
        return {place: _messages(detail)}
    faults: dict[str, list[str]] = {}
    for name, each in inner.items():
        if each:
            is_of_the_whole = name == api_settings.NON_FIELD_ERRORS_KEY
            faults |= _by_place(place if is_of_the_whole else f"{place}.{name}", each)
    return faults


def faults_by_place(detail: Mapping[str, Any]) -> dict[str, list[str]]:
    found = (_by_place(name, faults) for name, faults in detail.items())
    return {place: faults for each in found for place, faults in each.items()}


def _invalid(detail: Any) -> JsonResponse:
    if not isinstance(detail, dict):
        return error(400, " ".join(_messages(detail)))
    fields = faults_by_place(detail)
    of_the_whole = fields.pop("", [])
    named = [f"{name}: {' '.join(faults)}" for name, faults in fields.items()]
    return error(400, " ".join([*of_the_whole, *named]), fields)


@contextmanager
def faults_named(**names: str) -> Iterator[None]:
    """Gives a service's faults the names that its arguments have in the request."""
    try:
        yield
    except Invalid as invalid:
        renamed = {names.get(name, name): found for name, found in invalid.problems.items()}
        raise Invalid(**renamed) from invalid


def answer_exception(exception: Exception, context: dict[str, Any]) -> JsonResponse:
    request, view = context["request"], context["view"]
    match exception:
        case TooLarge() | UploadTooLarge():
            return error(413, str(exception), {"file": [str(exception)]})
        case Refused():
            return _invalid({exception.field: str(exception)})
        case Invalid():
            return _invalid(exception.problems)
        case NotAllowed():
            return error(403, str(exception))
        case AlreadyDecided():
            return error(409, str(exception))
        case exceptions.ValidationError():
            return _invalid(exception.detail)
        case Http404():
            return error(404, "Nothing that this token may see has that id. Check both.")
        case exceptions.NotAuthenticated() | exceptions.AuthenticationFailed():
            response = error(401, str(exception.detail))
            response["WWW-Authenticate"] = "Bearer"
            return response
        case exceptions.MethodNotAllowed():
            allowed = ", ".join(view.allowed_methods)
            return error(405, f"This route does not take {request.method}. Use one of {allowed}.")
        case exceptions.UnsupportedMediaType():
            wanted = " or ".join(parser.media_type for parser in view.parser_classes)
            return error(415, f"This route cannot read that kind of body. Send {wanted}.")
        case exceptions.Throttled():
            wait = str(exception.wait)  # type: ignore[attr-defined]
            limit = f"{settings.API_REQUESTS_A_MINUTE:,} requests a minute"
            response = error(429, f"A token may make {limit}. Try again in {wait} s.")
            response["Retry-After"] = wait
            return response
        case exceptions.APIException():
            return error(exception.status_code, " ".join(_messages(exception.detail)))
        case RequestDataTooBig():
            limit = f"the limit of {settings.DATA_UPLOAD_MAX_MEMORY_SIZE:,} bytes"
            cure = "Send less, or a file as a file part."
            return error(413, f"The request's fields are larger than {limit}. {cure}")
        case SuspiciousOperation():
            return error(400, "The request has too many parts, or a malformed one. Send fewer.")
        case UnreadablePostError():
            return error(400, "The request broke off before its end. Send it again.")
    log.error("%s %r failed", request.method, request.path, exc_info=exception)
    if will_pass(exception):
        cause = "The site's database, cache or storage is out of service."
        response = error(503, f"{cause} Try again in {RETRY_SECONDS} s.")
        response["Retry-After"] = str(RETRY_SECONDS)
        return response
    return error(500, "A fault of ours, which has been logged. Try again, or tell the operator.")
