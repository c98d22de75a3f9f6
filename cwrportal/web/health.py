from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponseBase, JsonResponse

from cwrportal.web.tenancy import Handler


def answer_health_checks(get_response: Handler) -> Handler:
    """/healthz comes before the check of the Host header, since load balancers ask by address."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path != "/healthz":
            return get_response(request)
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1")
        except DatabaseError:
            return JsonResponse({"status": "the database does not answer"}, status=503)
        return JsonResponse({"status": "ok"})

    return middleware
