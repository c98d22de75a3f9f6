import pytest
from django.template.loader import render_to_string
from django.test import Client

from tests.portal.pages import text_of
from tests.world import PASSWORD, Role
from works.audit.models import AuditEntry
from works.tenants.models import Membership, User

pytestmark = pytest.mark.usefixtures("world", "unscoped")
NEW = "another-for-these-tests"


def sign_in(email=Role.EDITOR.email, password=PASSWORD, **options):
    form = {"login": email, "password": password}
    return Client(**options).post("/account/sign-in/", form, follow=True)


def test_signing_in_ignores_the_case_of_the_address():
    assert "Send a CWR file" in text_of(sign_in(Role.EDITOR.email.upper()))


def test_five_wrong_passwords_lock_that_user_out_from_any_address():
    for attempt in range(1, 6):
        assert "not correct" in text_of(sign_in(password="no", REMOTE_ADDR=f"127.0.0.{attempt}"))
    assert "Too many failed login attempts" in text_of(sign_in(REMOTE_ADDR="127.0.0.9"))
    assert "Send a CWR file" in text_of(sign_in(Role.PUBLISHER_ADMIN.email))


def test_a_flood_of_attempts_gets_our_own_page():
    for _ in range(31):
        response = sign_in("")
    assert response.status_code == 429
    assert "Too many attempts" in text_of(response)


def test_an_inactive_user_is_told_so():
    User.objects.update(is_active=False)
    assert "This account is switched off" in text_of(sign_in())


def test_signing_out_ends_the_session(editor):
    assert "You have signed out." in text_of(editor.post("/account/sign-out/", follow=True))
    assert editor.get("/files/").url == "/account/sign-in/?next=/files/"


def test_only_a_successful_change_of_password_is_logged(world, editor):
    form = {"oldpassword": "wrong", "password1": NEW, "password2": NEW}
    assert "Please type your current password" in text_of(editor.post("/account/password/", form))
    changed = editor.post("/account/password/", form | {"oldpassword": PASSWORD}, follow=True)
    assert "Your password has been changed." in text_of(changed)
    entry, member = AuditEntry.objects.get(action="password changed"), world.member(Role.EDITOR)
    assert (entry.by, entry.tenant, entry.after) == (member.user, member.tenant, None)
    assert "Send a CWR file" in text_of(sign_in(password=NEW))


def test_a_user_with_no_membership_is_told_what_to_do():
    client = Client()
    client.force_login(User.objects.create(email="nobody@example.com"))
    assert "You have no publisher or society yet" in text_of(client.get("/"))


def test_a_societys_member_may_switch_to_their_publisher(world):
    user, publisher = world.member(Role.REVIEWER).user, world.member(Role.EDITOR).tenant
    client = world.browser(Role.REVIEWER)
    second = Membership.objects.create(user=user, tenant=publisher, role="viewer")
    assert client.get("/").url == "/admin/"
    refused = client.get("/works/")
    assert refused.status_code == 403
    assert "Switch to BRAMBLE SONGS (viewer)" in text_of(refused)

    client.post(f"/account/switch/{second.pk}/")
    assert client.get("/works/").status_code == 200


def test_the_page_for_a_fault_of_ours_needs_no_request():
    assert "Something went wrong on our side" in render_to_string("500.html")
