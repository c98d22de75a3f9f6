"""The answer to an address that the API does not have."""

from typing import Any

from django.urls import resolve, reverse
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from cwrportal.api.base import TokenView


@extend_schema(exclude=True)
class Unknown(TokenView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if resolve(f"{request.path_info}/").view_name != "api:unknown":
            raise NotFound(f"This route ends in a slash. Use {request.path}/")
        reference = request.build_absolute_uri(reverse("api:reference"))
        raise NotFound(f"The API has no such route. All are listed at {reference}")
