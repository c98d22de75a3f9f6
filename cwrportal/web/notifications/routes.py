from collections.abc import Callable

from django.urls import URLPattern, path
from django.views.decorators.http import require_POST, require_safe

from cwrportal.web.account import forms_only
from cwrportal.web.notifications import inbox, webhooks
from cwrportal.web.refusals import View, refusing_to

_LIST: list[tuple[str, View, str]] = [
    ("notifications/", require_safe(inbox.notification_list), "notifications"),
    ("notifications/read/", require_POST(inbox.read_all), "read_notifications"),
]
_WEBHOOKS: list[tuple[str, View, str]] = [
    ("", forms_only(webhooks.webhook_list), "webhooks"),
    ("<int:pk>/", forms_only(webhooks.webhook_page), "webhook"),
    ("<int:pk>/switch/", require_POST(webhooks.switch), "switch_webhook"),
    ("<int:pk>/secret/", require_POST(webhooks.rotate), "rotate_webhook"),
    ("<int:pk>/test/", require_POST(webhooks.test), "test_webhook"),
    ("<int:pk>/replay/", require_POST(webhooks.replay), "replay_webhook"),
    ("<int:pk>/replay/<int:delivery>/", require_POST(webhooks.replay), "replay_delivery"),
    ("<int:pk>/remove/", require_POST(webhooks.remove), "remove_webhook"),
]


def notification_routes(
    settings: str, namespace: str, admit: Callable[[View], View]
) -> list[URLPattern]:
    """`settings` is the prefix of all but the list."""
    mail = admit(refusing_to(f"{namespace}:mail_choices", forms_only(inbox.mail_page)))
    return [
        *(path(address, admit(view), name=name) for address, view, name in _LIST),
        path(f"{settings}mail/", mail, name="mail_choices"),
        *(
            path(
                f"{settings}webhooks/{at}",
                admit(refusing_to(f"{namespace}:webhooks", view)),
                name=n,
            )
            for at, view, n in _WEBHOOKS
        ),
    ]
