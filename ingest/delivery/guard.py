"""Keeps addresses that tenants type from reaching this machine or its network.

A name is resolved once, and the caller connects to an address that was checked, never to the name:
a second look-up could give another answer. Ask again for every connection and every redirect.
"""

import socket
import time
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from django.conf import settings
from django.utils.translation import gettext as _

Address = IPv4Address | IPv6Address

_NAT64 = ip_network("64:ff9b::/96")
_UNICAST_V6 = ip_network("2000::/3")
# `is_global` passes these in some releases of Python. The first is Azure's host, inside a machine.
_SPECIAL = [
    ip_network(each)
    for each in "168.63.129.16 192.0.0.0/24 192.88.99.0/24 2001::/23 2002::/16 3fff::/20".split()
]


class Unreachable(OSError):
    """Its message is for the tenant, and tells nothing of our network."""


class Refused(Unreachable):
    """The host is private, and the operator has not allowed it."""


def resolve(host: str, port: int) -> list[str]:
    """The only look-up. It also reads numbers in their odd spellings, such as 0x7f.1."""
    return [str(each[4][0]) for each in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]


def _is_public(address: Address) -> bool:
    if isinstance(address, IPv6Address):
        if address in _NAT64:
            return _is_public(IPv4Address(int(address) & 0xFFFFFFFF))
        if address not in _UNICAST_V6:
            return False
    is_special = address.is_multicast or any(address in each for each in _SPECIAL)
    return address.is_global and not is_special


def _plain(text: str) -> Address:
    address = ip_address(text)
    return (address.ipv4_mapped if isinstance(address, IPv6Address) else None) or address


def is_allowed(text: str) -> bool:
    address = _plain(text)
    return _is_public(address) or any(address in each for each in settings.PRIVATE_TARGETS)


def checked_addresses(host: str, port: int) -> list[str]:
    """Numeric, best first. A name with any private address is refused whole."""
    host = host.removeprefix("[").removesuffix("]")
    try:
        found = resolve(host, port) if host and host.isprintable() and 0 < port < 65536 else []
    except (OSError, ValueError):
        found = []
    if not found:
        raise Unreachable(
            _("No address was found for %(host)r. Check its spelling and its port.")
            % {"host": host}
        )
    if not all(map(is_allowed, found)):
        raise Refused(
            _(
                "%(host)s is not a public address. Use one that is, or ask whoever runs this site "
                "to allow it in CWRPORTAL_PRIVATE_TARGETS."
            )
            % {"host": host}
        )
    return list(dict.fromkeys(str(_plain(each)) for each in found))


def connect(host: str, port: int, *, timeout: float) -> socket.socket:
    """To the first checked address that answers. No proxy is used, whatever the environment says."""
    until = time.monotonic() + timeout
    *others, last = checked_addresses(host, port)[:4]
    for tried, address in enumerate(others):
        try:
            return _open(address, port, (until - time.monotonic()) / (len(others) + 1 - tried))
        except OSError:
            continue
    return _open(last, port, until - time.monotonic())


def _open(address: str, port: int, seconds: float) -> socket.socket:
    if seconds <= 0:
        raise TimeoutError
    return socket.create_connection((address, port), seconds)
