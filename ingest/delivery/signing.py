"""A webhook's body and signature, by the Standard Webhooks scheme."""

import hmac
import json
from base64 import b64decode, b64encode
from datetime import datetime
from secrets import token_bytes

from django.conf import settings

from ingest.delivery.models import Notification, Webhook
from works.sealing import unseal

_PREFIX = "whsec_"


def new_secret() -> str:
    return _PREFIX + b64encode(token_bytes(32)).decode()


def payload_of(told: Notification) -> dict[str, object]:
    return {
        "id": str(told.uid),
        "type": told.kind,
        "timestamp": told.created_at.isoformat(timespec="seconds"),
        "title": told.title,
        "text": told.text,
        "url": settings.SITE_URL + told.link,
        "data": told.data,
    }


def signed(webhook: Webhook, told: Notification, at: datetime) -> tuple[bytes, dict[str, str]]:
    """Each attempt has its own time, so that a receiver can refuse an old request."""
    body, time = json.dumps(payload_of(told)).encode(), str(int(at.timestamp()))
    sealed = [webhook.sealed_secret]
    if webhook.old_secret_ends_at and at < webhook.old_secret_ends_at:
        sealed.append(webhook.sealed_old_secret)
    keys = [b64decode(unseal(each).removeprefix(_PREFIX)) for each in sealed]
    digests = [hmac.digest(key, f"{told.uid}.{time}.".encode() + body, "sha256") for key in keys]
    return body, {
        "Content-Type": "application/json",
        "User-Agent": "cwrportal",
        "Webhook-Id": str(told.uid),
        "Webhook-Timestamp": time,
        "Webhook-Signature": " ".join(f"v1,{b64encode(each).decode()}" for each in digests),
    }
