from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.csrf import csrf_exempt

from cwrportal.api.errors import error
from cwrportal.api.reference.document import document
from cwrportal.api.reference.prose import prose
from cwrportal.api.reference.routes import PREFIX, topics_in
from cwrportal.api.reference.shapes import Shapes

View = Callable[..., HttpResponse]


def _only_read(view: View) -> View:
    """It refuses in the API's shape."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if request.method in ("GET", "HEAD"):
            return view(request, **arguments)
        response = error(405, f"This route does not take {request.method}. Use GET.")
        response["Allow"] = "GET, HEAD"
        return response

    return csrf_exempt(guarded)


@_only_read
def openapi(request: HttpRequest) -> HttpResponse:
    return JsonResponse(document())


@_only_read
def guide(request: HttpRequest) -> HttpResponse:
    described = document()
    topics = topics_in(described, Shapes(described["components"]["schemas"]))
    context = {"topics": topics, "guide": prose(described["info"]["description"])}
    return render(request, "api/guide.html", context)


@_only_read
def topic(request: HttpRequest, slug: str) -> HttpResponse:
    described = document()
    topics = topics_in(described, shapes := Shapes(described["components"]["schemas"]))
    if not (chosen := next((each for each in topics if each.slug == slug), None)):
        raise Http404
    context = {"topics": topics, "topic": chosen, "shapes": shapes, "prefix": PREFIX}
    return render(request, "api/topic.html", context | {"notes": prose(chosen.notes, raised_by=1)})
