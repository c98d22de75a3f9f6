"""Pages follow the user's choice of language, formats and time zone, or else the browser's."""

from django.http import HttpRequest, HttpResponseBase
from django.utils.cache import patch_vary_headers
from django.utils.translation.trans_real import parse_accept_lang_header

from cwrportal.web.tenancy import Handler
from works.local.choices import BRITISH, language_among, locale_named, zone_named
from works.local.readers import Reader, read_by

ZONE_COOKIE = "time_zone"  # zone.js sets it.
_MOST_TAGS = 8


def reader_in_browser(request: HttpRequest) -> Reader:
    ranked = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    tags = [tag for tag, weight in ranked[:_MOST_TAGS] if weight]
    return Reader(
        language_among(tags),
        next(filter(None, map(locale_named, tags)), BRITISH),
        zone_named(request.COOKIES.get(ZONE_COOKIE, "")),
    )


def follow_reader(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path_info.startswith("/api/"):  # It answers every program alike.
            return get_response(request)
        reader = reader_in_browser(request)
        with read_by(reader.preferring(request.user) if request.user.is_authenticated else reader):
            response = get_response(request)
        patch_vary_headers(response, ["Accept-Language"])
        return response

    return middleware
