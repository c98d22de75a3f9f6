"""What every route of the API does before and after its own work."""

from contextlib import ExitStack
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django_scopes import scope
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.exceptions import PermissionDenied
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.views import APIView
from structlog.contextvars import bind_contextvars

from cwrportal.api.authentication import BearerToken
from cwrportal.api.errors import ErrorSerializer, LengthRequired
from cwrportal.api.inputs import Input
from cwrportal.api.parsers import BoundedJson
from cwrportal.api.throttling import TokenThrottle
from cwrportal.web.paging import LARGEST_ID
from works.tenants.models import Membership

_MEANINGS = {
    400: "A field or query parameter is wrong.",
    401: "There is no valid token.",
    403: "The token's role may not do this, or the token is read-only.",
    404: "There is no such thing, or it is another tenant's.",
    409: "Someone has decided or revised it already.",
    411: "The request has no Content-Length.",
    413: "The file or body is over the size limit.",
    415: "The body is of the wrong type.",
    429: "Too many requests. Wait for the seconds in Retry-After.",
    503: "The site's database, cache or storage is out of service. Wait for Retry-After.",
}
_RETRY_AFTER = {"Retry-After": {"description": "Seconds.", "schema": {"type": "integer"}}}


def refusals(*statuses: int) -> dict[Any, Any]:
    """For the OpenAPI description: these, and those of any route. `describe_refusals` adds the rest."""
    return {
        status: OpenApiResponse(ErrorSerializer, _MEANINGS[status])
        for status in sorted({401, 429, 503, *statuses})
    }


def download(
    tag: str, operation: str, summary: str, media_type: str = "application/octet-stream"
) -> Any:
    """Describes a route that answers with a file."""
    responses = {(200, media_type): OpenApiTypes.BINARY} | refusals()
    return extend_schema(operation_id=operation, summary=summary, tags=[tag], responses=responses)


def describe_refusals(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Adds those that follow from a route's method and shape. A read-only token writes nowhere."""
    error = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for route, operations in result["paths"].items():
        for method, operation in operations.items():
            if "401" in (responses := operation["responses"]):
                statuses = [403] * (method != "get") + [404] * ("{" in route)
                statuses += [400] * any(p["in"] == "query" for p in operation.get("parameters", ()))
                statuses += [400, 411, 413, 415] * ("requestBody" in operation)
                usual = {str(s): {"content": error, "description": _MEANINGS[s]} for s in statuses}
                operation["responses"] = dict(sorted((usual | responses).items()))
                for status in ("429", "503"):
                    responses[status]["headers"] = _RETRY_AFTER
    return result


class IgnoreAccept(DefaultContentNegotiation):
    """A route has one kind of answer, and a client that asks for a file still gets its errors."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class TokenView(APIView):
    """Acts as the token's membership, in that tenant's scope, whoever is signed in besides."""

    authentication_classes = [BearerToken]
    permission_classes = []  # BearerToken lets no stranger through.
    throttle_classes = [TokenThrottle]
    content_negotiation_class = IgnoreAccept
    http_method_names = ["get", "post", "put", "patch", "delete", "head"]
    membership: Membership

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with scope(tenant=None), ExitStack() as self._until_answered:
            response = super().dispatch(request, *args, **kwargs)
        add_never_cache_headers(response)
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.membership = request.auth.membership  # type: ignore[union-attr]
        bind_contextvars(tenant=self.membership.tenant.handle, user=self.membership.user_id)
        self._until_answered.enter_context(scope(tenant=self.membership.tenant))
        if kwargs.get("id", 0) > LARGEST_ID:
            raise Http404

    @property
    def context(self) -> dict[str, Any]:
        return {"request": self.request, "view": self, "membership": self.membership}

    def require_sender(self, to_do: str) -> None:
        if not self.membership.may_send:
            raise PermissionDenied(
                f"Only a publisher's admins and editors may {to_do}. Use a token of theirs."
            )

    def require_staff(self, to_do: str) -> None:
        if not self.membership.tenant.is_society:
            raise PermissionDenied(f"Only a society's staff may {to_do}. Use a token of theirs.")

    def require_decider(self) -> None:
        if not self.membership.may_decide:
            raise PermissionDenied(
                "Only a society's admins and reviewers may decide this. Use a token of theirs."
            )

    def body(self, shape: type[Input]) -> dict[str, Any]:
        headers = self.request.headers
        if "Transfer-Encoding" in headers and not headers.get("Content-Length"):
            raise LengthRequired
        Input.read(self.request.query_params)  # Ignoring ?check_only=true would register works.
        return shape.read(self.request.data)


class ActionView(TokenView):
    """Takes JSON or a form."""

    parser_classes = [BoundedJson, FormParser, MultiPartParser]

    @property
    def acting(self) -> dict[str, Any]:
        """Who and when, as services take them."""
        return {"by": self.membership, "at": timezone.now()}
