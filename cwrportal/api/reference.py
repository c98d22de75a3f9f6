"""The API's description of itself, and its answer to an address that it does not have."""

from functools import cache
from threading import Lock
from typing import Any

from django.http import HttpRequest, JsonResponse
from django.urls import resolve, reverse
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularSwaggerSplitView
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from cwrportal.api.base import IgnoreAccept, TokenView
from cwrportal.api.errors import error

_GENERATING = Lock()  # The generator changes its own classes as it goes, so threads take turns.


@cache
def _description() -> Any:
    return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


@csrf_exempt
def openapi(request: HttpRequest) -> JsonResponse:
    if request.method in ("GET", "HEAD"):
        with _GENERATING:
            description = _description()
        return JsonResponse(description)
    response = error(405, f"This route does not take {request.method}. Use GET.")
    response["Allow"] = "GET, HEAD"
    return response


class Reference(SpectacularSwaggerSplitView):
    """Its script comes in a request of its own, so the page has none inline."""

    url_name = "api:openapi"
    template_name = "api/reference.html"
    content_negotiation_class = IgnoreAccept
    http_method_names = ["get", "head"]


@extend_schema(exclude=True)
class Unknown(TokenView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if resolve(f"{request.path_info}/").view_name != "api:unknown":
            raise NotFound(f"This route ends in a slash. Use {request.path}/")
        reference = request.build_absolute_uri(reverse("api:reference"))
        raise NotFound(f"The API has no such route. All are listed at {reference}")
