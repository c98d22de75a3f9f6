"""The SFTP server's own keys, which the portal and the API show as fingerprints."""

from functools import partial

from django.conf import settings

from cwrportal.home import kept_secret
from ingest.sftp.sshkeys import fingerprint_of, new_private_key, public_half

_KINDS = {"ed25519": "Ed25519", "ecdsa": "ECDSA"}  # Older clients know only the second.


def host_keys() -> list[str]:
    """Made once, and readable by their owner alone."""
    folder = settings.SFTP_HOST_KEYS
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return [
        kept_secret(folder / f"host_{kind}_key", partial(new_private_key, kind)) for kind in _KINDS
    ]


def shown_host_keys() -> list[dict[str, str]]:
    return [
        {"kind": kind, "public_key": key, "fingerprint": fingerprint_of(key)}
        for kind, key in zip(_KINDS.values(), map(public_half, host_keys()), strict=True)
    ]
