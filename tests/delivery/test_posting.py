import ssl
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from ingest.delivery import posting
from tests.delivery.receiver import TRICKLE, Receiver


def post(url, seconds=20):
    return posting.post(url, b"{}", {}, seconds=seconds)


def test_a_redirect_is_checked_as_the_first_address_was(receiver, names, monkeypatch):
    monkeypatch.setenv("http_proxy", "http://proxy.test")
    names["inside.test"] = ["10.1.2.3"]
    receiver.answers = [(307, "/moved?é"), 200, (308, "http://inside.test/"), (307, "file:///x")]
    assert post(receiver.url) == (200, "")
    assert [each.path for each in receiver.received] == ["/hook", "/moved?%C3%A9"]
    assert receiver.received[0].headers["Host"] == f"hooks.test:{receiver.server_port}"
    assert "not a public address" in post(receiver.url).problem
    assert "not valid" in post(receiver.url).problem


def test_other_redirects_and_endless_ones_are_failures(receiver):
    receiver.answers, receiver.usual_answer = [(302, "/sign-in")], (307, "/again")
    assert "answered 302" in post(receiver.url).problem
    assert "more than 3" in post(receiver.url).problem


def test_an_answer_that_never_ends_is_cut_off(receiver):
    receiver.answers = [TRICKLE]
    assert post(receiver.url, seconds=0.2).problem == "It did not answer within 0.2 seconds."


@pytest.mark.parametrize(
    "url",
    [
        "ftp://a.test",
        "http://u:p@a.test",
        "http://a.test:0",
        "http://[",
        "http://a\r\nb",
        "http://a..b",
    ],
)
def test_only_plain_web_addresses_are_targets(url):
    assert posting.target_of(url) is None


@pytest.fixture
def certificate(tmp_path):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=hooks.test")
    made = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(1))
    made = made.add_extension(x509.SubjectAlternativeName([x509.DNSName("hooks.test")]), False)
    pem, path = serialization.Encoding.PEM, tmp_path / "both.pem"
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path.write_bytes(made.sign(key, hashes.SHA256()).public_bytes(pem) + private)
    return path


def test_https_needs_a_certificate_for_the_name_and_never_falls_back_to_http(
    receiver, certificate, names, listening, monkeypatch
):
    names["other.test"] = ["127.0.0.1"]
    serving = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    serving.load_cert_chain(certificate)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    monkeypatch.setattr(posting, "_tls", posting._tls.__wrapped__)
    with Receiver(tls=serving) as secure:
        listening.add(secure.server_address)
        secure.answers = [200, (307, receiver.url)]
        assert post(f"https://hooks.test:{secure.server_port}") == (200, "")
        assert "not https" in post(f"https://hooks.test:{secure.server_port}").problem
        assert "not trusted" in post(f"https://other.test:{secure.server_port}").problem
    assert receiver.received == []
