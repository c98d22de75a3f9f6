import pytest
from django.test import Client

from tests.people.steps import code_for, is_signed_in, mailed_link, sign_in, switch_on_totp
from tests.portal.pages import text_of
from tests.world import PASSWORD, Role
from works.audit.models import AuditEntry
from works.tenants.acting import acting_membership, totp_secrets
from works.tenants.models import User

pytestmark = pytest.mark.usefixtures("world", "unscoped")
NEW, EMAIL = "another-for-these-tests", Role.SOCIETY_ADMIN.email


def test_a_reset_ends_sessions_and_does_not_go_round_the_second_step(
    outbox, django_capture_on_commit_callbacks
):
    earlier, client = sign_in(EMAIL), Client()
    switch_on_totp(earlier)
    client.post("/account/reset/", {"email": EMAIL.upper()})
    with django_capture_on_commit_callbacks(execute=True):
        client.post(client.get(mailed_link(EMAIL)).url, {"password1": NEW, "password2": NEW})
    assert outbox[-1].subject == "Your sign-in: password reset"
    assert AuditEntry.objects.filter(action="password reset").count() == 1
    assert not any(map(is_signed_in, (earlier, client, sign_in(EMAIL))))
    assert "Enter your code" in text_of(sign_in(EMAIL, NEW).get("/account/code/"))
    assert "no longer works" in text_of(client.get("/account/reset/zzzzzzzzzzzz-x/"))


def test_a_code_or_a_recovery_code_signs_in_once():
    first, elsewhere = sign_in(EMAIL), sign_in(EMAIL)
    secret, recovery = switch_on_totp(first)
    assert (is_signed_in(first), is_signed_in(elsewhere)) == (True, False)
    assert recovery[0] not in first.get("/account/recovery-codes/").text

    def admits(**form):
        client = sign_in(EMAIL)
        assert client.get("/admin/").status_code == 302
        client.post("/account/code/", form)
        return is_signed_in(client)

    code = code_for(secret, 1)
    assert [admits(), admits(code="é\0"), admits(code="١٢٣٤٥٦")] == [False] * 3
    assert [admits(code=f"{code[:3]} {code[3:]}"), admits(code=code)] == [True, False]
    assert [admits(code=recovery[0]), admits(code=recovery[0])] == [True, False]
    for _ in range(5):
        admits(code="wrong")
    assert not admits(code=recovery[1])  # Guessing is throttled.


def test_a_society_can_require_the_second_step_of_sessions_and_tokens_alike(world):
    admin, reviewer = sign_in(EMAIL), world.browser(Role.REVIEWER)
    require = {"path": "/admin/members/two-step/", "data": {"is_required": "yes"}, "follow": True}
    assert "for yourself first" in text_of(admin.post(**require))
    switch_on_totp(admin)
    assert "2 members have yet to" in text_of(admin.post(**require))
    assert "requires two-step" in text_of(admin.post("/account/two-step/off/"))

    assert "requires two-step sign-in" in text_of(reviewer.post("/admin/tokens/", follow=True))
    assert world.api(Role.REVIEWER).get("/api/v1/me/").status_code == 401
    assert acting_membership(world.member(Role.REVIEWER).pk) is None
    assert world.browser(Role.EDITOR).get("/files/").status_code == 200

    confirm = reviewer.get("/account/two-step/on/").url  # It did not sign in just now.
    reviewer.post(confirm, {"password": PASSWORD})
    switch_on_totp(reviewer)
    assert reviewer.get("/admin/members/").status_code == 200
    assert world.api(Role.REVIEWER).get("/api/v1/me/").status_code == 200


def test_an_operator_resets_a_lost_second_step_and_learns_of_no_user(world, settings):
    secret, _ = switch_on_totp(lost := sign_in(EMAIL))
    assert secret not in str(totp_secrets().get().data)
    settings.ENCRYPTION_KEYS = ["not the one that sealed it"]
    assert "is wrong" in text_of(
        sign_in(EMAIL).post("/account/code/", {"code": code_for(secret, 1)})
    )
    User.objects.filter(email=Role.EDITOR.email).update(is_operator=True)
    op = world.browser(Role.EDITOR)
    known, unknown = (
        text_of(op.post("/operator/lost-phone/", {"email": each}, follow=True))
        for each in (EMAIL, "nobody@example.com")
    )
    assert known == unknown
    assert (is_signed_in(lost), is_signed_in(sign_in(EMAIL))) == (False, True)
    assert AuditEntry.objects.get(action__contains="reset by").by.email == Role.EDITOR.email


def test_the_admin_has_no_sign_in_of_its_own():
    form = {"username": EMAIL, "password": PASSWORD}
    assert Client().post("/admin/login/", form).status_code == 404
    assert Client().get("/admin/").url.startswith("/account/sign-in/")
