from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone
from django_scopes import scope

from tests.api.described import Described
from tests.people.steps import NEWCOMER, is_signed_in, mailed_link, new_token
from tests.portal.pages import queries, text_of
from tests.world import PLAN, Role, World
from works.audit.models import AuditEntry
from works.people import members
from works.provisioning.plan import InvalidPlan, read_plan
from works.provisioning.services import provision
from works.tenants.acting import acting_membership
from works.tenants.errors import Invalid, NotAllowed
from works.tenants.models import ApiToken, Membership, User

pytestmark = pytest.mark.usefixtures("unscoped")
ME = "/api/v1/me/"


def test_a_role_changes_at_once_and_removal_ends_sessions_and_tokens(world):
    admin, editor = world.browser(Role.PUBLISHER_ADMIN), world.browser(Role.EDITOR)
    member, api = world.member(Role.EDITOR), world.api(Role.EDITOR)
    Membership.objects.create(user=member.user, tenant=world.account().society, role="viewer")
    admin.post(f"/settings/members/{member.pk}/", {"role": "viewer"})
    assert (api.get(ME).json()["role"], editor.post("/upload/").status_code) == ("viewer", 403)

    admin.post(f"/settings/members/{member.pk}/remove/")
    assert (api.get(ME).status_code, is_signed_in(editor)) == (401, False)
    assert acting_membership(member.pk) is None
    log = Described(world, Role.PUBLISHER_VIEWER).listed(
        "audit-log/", by=Role.PUBLISHER_ADMIN.email
    )
    assert [(each["action"], each["after"]) for each in log] == [
        ("removed", None),
        ("role changed", {"role": "viewer"}),
    ]
    assert Described(world, Role.OTHER_PUBLISHER).listed("audit-log/", search="removed") == []


def test_the_last_admin_stays_and_a_former_admins_invitations_lapse(world):
    admin, first = world.browser(Role.SOCIETY_ADMIN), world.member(Role.SOCIETY_ADMIN)
    page = f"/admin/members/{first.pk}/"
    assert "is the last admin" in text_of(admin.post(page, {"role": "viewer"}))
    assert "is the last admin" in text_of(admin.post(f"{page}remove/", follow=True))
    demoted = [
        each | {"role": "viewer"} for each in PLAN["users"] if each["email"] == first.user.email
    ]
    with pytest.raises(InvalidPlan, match="would lose its last admin"):
        provision(read_plan({"users": demoted}))

    admin.post("/admin/members/", {"email": NEWCOMER, "role": "admin"})
    admin.post(f"/admin/members/{world.member(Role.REVIEWER).pk}/", {"role": "admin"})
    assert "You have left" in text_of(admin.post(f"{page}remove/", follow=True))
    assert Client().get(mailed_link(NEWCOMER)).status_code == 404


@pytest.mark.parametrize("whom", ["themselves", "each other"])
def test_two_admins_acting_at_once_leave_one(transactional_db, monkeypatch, whom):
    world, together = World(), Barrier(2)
    Membership.objects.filter(user__email=Role.EDITOR.email).update(role="admin")
    pair = [world.member(Role.PUBLISHER_ADMIN), world.member(Role.EDITOR)]

    def linger(user):
        """Between the check and the delete. Without the lock, both would get here."""
        with suppress(BrokenBarrierError):
            together.wait(0.2)

    monkeypatch.setattr(members, "end_sessions", linger)

    def remove(member, by):
        try:
            with scope(tenant=by.tenant):
                members.remove_member(member=member, by=by)
        except (Invalid, NotAllowed):
            return "refused"
        finally:
            connection.close()
        return "removed"

    with ThreadPoolExecutor(2) as pool:
        ends = pool.map(remove, pair, pair if whom == "themselves" else pair[::-1])
    assert sorted(ends) == ["refused", "removed"]
    assert members.admins_of(pair[0].tenant_id).count() == 1


def test_a_token_is_shown_once_and_may_be_read_only_expire_or_be_revoked(world):
    editor = world.browser(Role.EDITOR)
    secret, api = new_token(editor, access="read")
    stored = [list(each.objects.values()) for each in (ApiToken, AuditEntry)]
    assert secret not in f"{stored}{editor.get('/settings/tokens/').text}{editor.session.items()}"
    assert new_token(editor)[0] == ""  # As when the page is reloaded.

    token = ApiToken.objects.filter(name="Robot")
    assert token.get().last_used_at is None
    me = api.get(ME).json()
    assert (me["is_read_only"], me["may_upload"], bool(token.get().last_used_at)) == (
        True,
        False,
        True,
    )
    refused = api.post("/api/v1/uploads/")
    assert (refused.status_code, "read-only" in refused.text) == (403, True)
    token.update(expires_at=timezone.now())
    assert api.get(ME).status_code == 401

    token.update(expires_at=None)
    assert "Robot" not in world.browser(Role.PUBLISHER_VIEWER).get("/settings/tokens/").text
    world.browser(Role.PUBLISHER_ADMIN).post(f"/settings/tokens/{token.get().pk}/revoke/")
    assert api.get(ME).status_code == 401


def test_no_list_asks_more_as_it_grows_and_names_stay_text(world):
    admin, tenant = world.browser(Role.PUBLISHER_ADMIN), world.member(Role.EDITOR).tenant
    urls = [f"/settings/{each}" for each in ("", "members/", "tokens/", "audit-log/", "export/")]
    before = [queries(admin, url) for url in urls]
    for n in range(3):
        user = User.objects.create(email=f"{n}@example.com", name="<script>")
        Membership.objects.create(user=user, tenant=tenant, role="viewer")
        admin.post("/settings/members/", {"email": f"new{n}@example.com", "role": "viewer"})
        new_token(admin, name=f"<script>{n}")
    admin.post("/settings/export/")
    assert [queries(admin, url) for url in urls] == before
    for url in urls[1:4]:
        assert "&lt;script&gt;" in (html := admin.get(url).text)
        assert "<script>" not in html
    assert admin.get("/settings/audit-log/?q=%00").status_code == 400
    assert admin.get(f"/settings/members/{'9' * 30}/").status_code == 404
