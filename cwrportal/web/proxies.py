"""Who the client is. Only a trusted proxy's word is taken for it."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponseBadRequest, HttpResponseBase

from cwrportal.web.tenancy import Handler

Address = IPv4Address | IPv6Address


def _address(text: str) -> Address | None:
    """Some proxies add the port: 192.0.2.1:4711, [2001:db8::1]:4711."""
    text = text.strip()
    if text.startswith("[") or text.count(":") == 1:
        text = text[1:].partition("]")[0] if text.startswith("[") else text.partition(":")[0]
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_trusted(address: Address) -> bool:
    return any(address in network for network in settings.TRUSTED_PROXIES)


def _client(peer: Address, forwarded_for: str) -> Address:
    """Each proxy appends its own peer. What stands left of the last trusted one's is hearsay."""
    for entry in reversed(forwarded_for.split(",")):
        if not _is_trusted(peer) or not (earlier := _address(entry)):
            break
        peer = earlier
    return peer


def believe_trusted_proxies(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        peer = _address(request.META.get("REMOTE_ADDR", ""))
        forwarded_for = request.META.pop("HTTP_X_FORWARDED_FOR", "")
        if peer and _is_trusted(peer):
            request.META["REMOTE_ADDR"] = str(_client(peer, forwarded_for))
        elif request.META.pop("HTTP_X_FORWARDED_PROTO", "") == "https" and settings.HTTPS:
            # A redirect to HTTPS would only come round again.
            return HttpResponseBadRequest(
                f"The proxy at {peer} is not trusted. The operator can add it to "
                "CWRPORTAL_TRUSTED_PROXIES.",
                content_type="text/plain",
            )
        return get_response(request)

    return middleware
