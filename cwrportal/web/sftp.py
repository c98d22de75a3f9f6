"""What a publisher needs to reach our SFTP server."""

from typing import Any

from django.conf import settings

from cwrportal.web.host_keys import shown_host_keys
from ingest.sftp.access import user_name
from works.tenants.models import Account
from works.tenants.selectors import accounts


def how_to_connect() -> dict[str, Any]:
    is_on = bool(settings.SFTP_PORT)
    usable = [a for a in accounts() if a.standing == Account.Standing.APPROVED and a.sender_code]
    return {
        "is_on": is_on,
        "host": settings.SFTP_PUBLIC_HOST,
        "port": (settings.SFTP_PUBLIC_PORT or settings.SFTP_PORT) if is_on else None,
        "host_keys": shown_host_keys() if is_on else [],
        "sign_ins": [
            {"username": user_name(each), "society": each.society, "is_test": each.is_test}
            for each in usable
        ],
    }
