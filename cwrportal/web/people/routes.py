from collections.abc import Callable

from django.urls import URLPattern, path
from django.views.decorators.http import require_POST, require_safe

from cwrportal.web.account import forms_only
from cwrportal.web.people import archives, members, tokens
from cwrportal.web.refusals import View, refusing_to

_BY_PAGE: dict[str, list[tuple[str, View, str]]] = {
    "members": [
        ("members/", forms_only(members.member_list), "members"),
        ("members/<int:pk>/", forms_only(members.member_page), "member"),
        ("members/<int:pk>/remove/", require_POST(members.remove), "remove_member"),
        ("members/two-step/", require_POST(members.require_totp), "require_totp"),
        (
            "invitations/<int:pk>/withdraw/",
            require_POST(members.withdraw_invitation),
            "withdraw_invitation",
        ),
    ],
    "tokens": [
        ("tokens/", forms_only(tokens.token_list), "tokens"),
        ("tokens/<int:pk>/revoke/", require_POST(tokens.revoke), "revoke_token"),
    ],
    "archives": [
        ("export/", forms_only(archives.archive_list), "archives"),
        ("export/<int:pk>/", require_safe(archives.download), "archive_file"),
    ],
}


def people_routes(prefix: str, namespace: str, admit: Callable[[View], View]) -> list[URLPattern]:
    return [
        path(prefix + address, admit(refusing_to(f"{namespace}:{page}", view)), name=name)
        for page, routes in _BY_PAGE.items()
        for address, view, name in routes
    ]
