import re

import pytest
from django.core import mail
from django.test import Client

from tests.world import Role


@pytest.mark.parametrize(
    ("path", "field", "mails"),
    [("sign-in", "login", 0), ("reset", "email", 1), ("sign-up", "email", 1)],
)
def test_a_stranger_is_answered_alike_whether_or_not_an_address_has_an_account(
    world, path, field, mails
):
    def answers(email):
        """Up to the throttle and past it. Mail is counted, since sending it takes time."""
        seen = []
        for _ in range(6):
            mail.outbox.clear()
            form = {field: email, "password": "wrong"}
            answer = Client(REMOTE_ADDR=f"192.0.2.{len(email)}").post(f"/account/{path}/", form)
            text = re.sub(r'value="\w{64}"', "", answer.text).replace(email, "")
            seen.append((answer.status_code, answer.get("Location"), text, len(mail.outbox)))
        return seen

    known, unknown = answers(Role.EDITOR.email), answers("nobody@example.com")

    assert known == unknown
    assert (known[0][-1], known[0] != known[-1]) == (mails, True)
