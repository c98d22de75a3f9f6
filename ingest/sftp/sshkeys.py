"""SSH keys as OpenSSH writes them."""

import hashlib
import re
from base64 import b64decode, b64encode

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from works.local import writing
from works.tenants.errors import Invalid

LONGEST = 16_000
_KINDS = r"ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp[0-9]{3}|sk-[a-z0-9-]+(?<!v01)@openssh\.com"
_LINE = re.compile(rf"({_KINDS})[ \t]+([A-Za-z0-9+/]+=*)(?:[ \t]+(.*))?")
_PUTTY = re.compile(r"-+ BEGIN SSH2 PUBLIC KEY -+\n(.*)\n-+ END SSH2 PUBLIC KEY -+", re.S)
_CURE = gettext_lazy(
    "Make one with ssh-keygen -t ed25519, and paste the file whose name ends in .pub."
)


def fingerprint_of(public_key: str) -> str:
    digest = hashlib.sha256(b64decode(public_key.split()[1])).digest()
    return f"SHA256:{b64encode(digest).decode().rstrip('=')}"


def read_public_key(typed: str) -> tuple[str, str]:
    """The key as its type and its base 64, and its comment. Raises Invalid."""
    text = "\n".join(typed.strip().removeprefix("\ufeff").splitlines())
    if "PRIVATE KEY" in text or text.startswith("PuTTY-User-Key"):
        raise Invalid(
            public_key=_(
                "This is a private key, which nobody else should see. It was not kept. "
                "Paste the file whose name ends in .pub."
            )
        )
    try:
        if not (found := _LINE.fullmatch(_from_rfc_4716(text))):
            raise ValueError
        key = serialization.load_ssh_public_key(f"{found[1]} {found[2]}".encode())
        line = f"{found[1]} {b64encode(b64decode(found[2])).decode()}"
    except (ValueError, UnsupportedAlgorithm, NotImplementedError):
        raise Invalid(
            public_key=_("This is not one Ed25519, ECDSA or RSA public key. %(cure)s")
            % {"cure": _CURE}
        ) from None
    if isinstance(key, rsa.RSAPublicKey) and key.key_size < 2048:
        raise Invalid(
            public_key=_("An RSA key needs 2,048 bits; this has %(key_size)s. %(cure)s")
            % {"key_size": writing.number(key.key_size), "cure": _CURE}
        )
    return line, found[3] or ""


def _from_rfc_4716(text: str) -> str:
    """PuTTY saves a public key so."""
    if not (found := _PUTTY.fullmatch(text)):
        return text
    data = "".join(line for line in found[1].replace("\\\n", "").split("\n") if ":" not in line)
    blob = b64decode(data)
    return f"{blob[4 : 4 + int.from_bytes(blob[:4])].decode()} {data}"


def new_private_key(kind: str = "ed25519") -> str:
    key = (
        ec.generate_private_key(ec.SECP256R1())
        if kind == "ecdsa"
        else ed25519.Ed25519PrivateKey.generate()
    )
    form = (serialization.Encoding.PEM, serialization.PrivateFormat.OpenSSH)
    return key.private_bytes(*form, serialization.NoEncryption()).decode()


def public_half(private_key: str) -> str:
    """Raises Invalid."""
    load = (
        serialization.load_ssh_private_key
        if "OPENSSH" in private_key
        else serialization.load_pem_private_key
    )
    try:
        public = load(private_key.encode(), None).public_key()
        form = (serialization.Encoding.OpenSSH, serialization.PublicFormat.OpenSSH)
        return public.public_bytes(*form).decode()
    except (ValueError, TypeError, UnsupportedAlgorithm):
        raise Invalid(
            private_key=_(
                "This is not a private key in OpenSSH's or PEM form with no passphrase. "
                "Take a passphrase off a copy with ssh-keygen -p."
            )
        ) from None
