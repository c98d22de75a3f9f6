"""What a change of role or tenant must not leave behind."""

import re

import pytest
from django.test import Client
from django.utils import timezone

from ingest.delivery.models import Webhook
from ingest.review.models import EditFailure
from tests.conflicts.desk import Desk
from tests.people.steps import NEWCOMER
from tests.portal.pages import text_of
from tests.review.steps import NO_COMPOSER, lyrics, set_edits
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.conflicts.models import Conflict
from works.people.models import Invitation
from works.people.typed import email_from
from works.provisioning.plan import read_plan
from works.provisioning.services import provision
from works.tenants.errors import Invalid
from works.tenants.models import Membership, Society

pytestmark = pytest.mark.usefixtures("unscoped")


def test_staff_who_can_no_longer_decide_are_taken_off_their_work(world):
    Desk(world).rivals()
    set_edits(world, **{NO_COMPOSER: "hold"})
    world.send(lyrics("W9", "ANOTHER SONG"))
    admin, member = world.browser(Role.SOCIETY_ADMIN), world.member(Role.REVIEWER)
    page, planned = f"/admin/members/{member.pk}/", {"email": member.user.email, "society": SOCIETY}
    Membership.objects.create(
        user=member.user, tenant=Society.objects.get(code=OTHER_SOCIETY), role="viewer"
    )
    elsewhere = planned | {"society": OTHER_SOCIETY, "role": "viewer"}
    for change, stays in [
        (lambda: admin.post(page, {"role": "admin"}), True),
        (lambda: provision(read_plan({"users": [elsewhere]})), True),
        (lambda: admin.post(page, {"role": "viewer"}), False),
        (lambda: provision(read_plan({"users": [planned | {"role": "viewer"}]})), False),
        (lambda: admin.post(f"{page}remove/"), False),
    ]:
        assert all(each.objects.update(assignee=member.user) for each in (Conflict, EditFailure))
        change()
        for model in (Conflict, EditFailure):
            assert model.objects.filter(assignee=member.user).exists() is stays


def test_whoever_removes_a_member_is_shown_the_webhooks_they_added(world):
    member = world.member(Role.EDITOR)
    Webhook.objects.create(
        tenant=member.tenant, url="https://own.example/x", by=member.user, created_at=timezone.now()
    )
    page = f"/settings/members/{member.pk}/"
    assert "own.example" in text_of(world.browser(Role.PUBLISHER_ADMIN).get(page))
    assert "own.example" not in text_of(world.browser(Role.EDITOR).get(page))


def test_a_form_opened_for_one_tenant_does_not_act_on_the_next(world):
    first = world.member(Role.PUBLISHER_ADMIN)
    rival = world.member(Role.OTHER_PUBLISHER).tenant
    second = Membership.objects.create(user=first.user, tenant=rival, role="admin")
    client = Client(enforce_csrf_checks=True)
    client.force_login(first.user)

    def opened():
        token = re.search(r'middlewaretoken" value="(\w+)', client.get("/settings/members/").text)
        return {"csrfmiddlewaretoken": token[1], "email": NEWCOMER, "role": "admin"}

    form = opened()
    for member in (first, second):  # Choosing the one in use expires nothing.
        assert client.post(f"/account/switch/{member.pk}/", form).status_code == 302
    assert "switching to another" in text_of(client.post("/settings/members/", form))
    client.post("/settings/members/", opened())
    assert Invitation.objects.get().tenant_id == rival.pk


def test_an_address_that_only_turns_into_anothers_in_lower_case_is_refused():
    assert email_from(" Kim@Example.com") == "kim@example.com"
    with pytest.raises(Invalid):
        email_from("\N{KELVIN SIGN}im@example.com")
