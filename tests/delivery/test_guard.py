import socket
from ipaddress import ip_network

import pytest

from ingest.delivery import guard
from works.sealing import Unreadable, seal, unseal

NOT_PUBLIC = """
    127.0.0.1 127.1 0x7f.1 2130706433 0177.0.0.1 0 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1
    100.64.0.1 192.0.0.192 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 [::1] ::ffff:127.0.0.1
    ::ffff:a01:203 ::10.1.2.3 ::ffff:0:10.1.2.3 64:ff9b::10.1.2.3 64:ff9b:1::1 2002:a01:203::1 2001::1
    2001:db8::1 fe80::1 fec0::1 fd00::1 ff0e::1
""".split()
PUBLIC = ["93.184.216.34", "2606:2800:220:1::1", "64:ff9b::5db8:d822"]


def test_no_spelling_of_a_private_address_passes():
    for host in NOT_PUBLIC:
        with pytest.raises(guard.Refused):
            guard.checked_addresses(host, 443)


def test_a_name_passes_only_if_all_its_addresses_are_public(names):
    names |= {"open.test": PUBLIC, "mixed.test": [*PUBLIC, "10.1.2.3"]}
    assert guard.checked_addresses("open.test", 443) == PUBLIC
    with pytest.raises(guard.Refused) as refusal:
        guard.checked_addresses("mixed.test", 443)
    assert "10.1.2.3" not in str(refusal.value)


def test_the_operator_allows_only_the_networks_that_are_named(settings):
    settings.PRIVATE_TARGETS = [ip_network("10.2.0.0/16")]
    assert guard.checked_addresses("::ffff:10.2.0.9", 22) == ["10.2.0.9"]
    with pytest.raises(guard.Refused):
        guard.checked_addresses("10.3.0.9", 22)


@pytest.mark.parametrize(
    ("host", "port"), [("", 1), ("a\0b", 1), ("x" * 300, 1), ("gone.test", 1), (PUBLIC[0], 2**70)]
)
def test_what_is_no_host_is_a_plain_error(host, port):
    with pytest.raises(guard.Unreachable, match="No address"):
        guard.checked_addresses(host, port)


def test_it_connects_to_the_address_it_checked_and_checks_again_next_time(
    names, listening, settings
):
    settings.PRIVATE_TARGETS = [ip_network("127.0.0.1")]
    names["shifty.test"] = iter([["127.0.0.1"], ["10.1.2.3"]]).__next__
    with socket.create_server(("127.0.0.1", 0)) as server:
        listening.add(address := server.getsockname())
        with guard.connect("shifty.test", address[1], timeout=5) as connection:
            assert connection.getpeername() == address
        with pytest.raises(guard.Refused):
            guard.connect("shifty.test", address[1], timeout=5)


def test_a_sealed_secret_is_read_with_any_key_that_the_site_still_has(settings):
    settings.ENCRYPTION_KEYS = ["old"]
    sealed = seal("pässword")
    assert "ssword" not in sealed
    settings.ENCRYPTION_KEYS = ["new", "old"]
    assert unseal(sealed) == "pässword"
    settings.ENCRYPTION_KEYS = ["new"]
    with pytest.raises(Unreadable):
        unseal(sealed)
