"""/healthz, /readyz and /metrics. They come before the check of the Host header and the redirect to
HTTPS, since load balancers and Prometheus ask by address."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils.cache import add_never_cache_headers
from django.utils.crypto import constant_time_compare

from cwrportal.monitoring.metrics import exposition
from cwrportal.monitoring.readiness import database, if_it_answers, readiness
from cwrportal.web.tenancy import Handler


def _health(request: HttpRequest) -> HttpResponse:
    if not if_it_answers(database):
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ok"})


def _readiness(request: HttpRequest) -> HttpResponse:
    found = readiness()
    parts = {name: "ok" if is_up else "down" for name, is_up in found.parts.items()}
    word, status = ("ok", 200) if found.is_ready else ("not ready", 503)
    return JsonResponse({"status": word} | parts, status=status)


def _metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return JsonResponse({"status": "off until CWRPORTAL_METRICS_TOKEN is set"}, status=404)
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(token, settings.METRICS_TOKEN):
        cure = {"status": "send the header `Authorization: Bearer CWRPORTAL_METRICS_TOKEN`"}
        return JsonResponse(cure, status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(exposition(), content_type="text/plain; version=0.0.4; charset=utf-8")


_CHECKS = {"/healthz": _health, "/readyz": _readiness, "/metrics": _metrics}


def answer_health_checks(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if not (check := _CHECKS.get(request.path)):
            return get_response(request)
        add_never_cache_headers(response := check(request))
        response._has_been_logged = True  # type: ignore[attr-defined]  # A 503 is no new fault.
        return response

    return middleware
