from datetime import timedelta

import pytest
from django.utils import timezone

from tests.builders import SENDER, a_work
from tests.staff.pages import follow, listed, text_of
from tests.world import OTHER_SOCIETY, RIVAL, Role
from works.registry.models import Work

pytestmark = pytest.mark.usefixtures("unscoped")


def test_chosen_claims_and_then_the_rest_change_hands_once_confirmed(world, clerk):
    world.send(a_work("W1", "FIRST"), a_work("W2", "SECOND"), a_work("W3", "THIRD"))
    reviewer, today = world.browser(Role.REVIEWER), timezone.localdate()
    seller, buyer = world.account(), world.account(Role.OTHER_PUBLISHER)
    home, sale = f"/admin/publishers/{seller.pk}/", {"target": buyer.pk, "as_of": today}
    sale["reason"] = "Sold."
    assert "Transfer all" not in clerk.get(home).text
    assert 'name="row"' not in reviewer.get("/admin/works/").text
    assert 'name="row"' in follow(reviewer, reviewer.get(home), "Choose claims").text

    some = f"/admin/works/transfer/?publisher={seller.pk}"
    ticked = sale | {"row": Work.objects.get(title="SECOND").pk}
    abroad = world.account(society=OTHER_SOCIETY).pk
    for wrong, words in [
        ({"target": seller.pk}, "Choose another publisher"),
        ({"target": abroad}, "Choose another publisher"),
        ({"target": "9" * 30}, "Choose another publisher"),
        ({"as_of": today + timedelta(1)}, "in the future"),
        ({"reason": " "}, "required"),
        ({"confirmed": "2-2"}, "changed since they were counted"),
        ({"row": 0}, "no live claim on these works"),
    ]:
        assert words in text_of(reviewer.post(some, ticked | wrong, follow=True)), wrong
    foreign = reviewer.post(f"/admin/works/transfer/?publisher={abroad}", ticked, follow=True)
    assert "Filter the list by the publisher" in text_of(foreign)

    asked = reviewer.post(some, ticked)
    assert f"1 claim from {SENDER} to {RIVAL}" in text_of(asked)
    assert listed(clerk, "works", publisher=buyer.pk) == []
    reviewer.post(some, ticked | {"confirmed": asked.context["seen"]})
    assert listed(clerk, "works", publisher=buyer.pk) == ["SECOND"]
    assert listed(clerk, "works", status="transferred") == ["SECOND"]
    assert "Staff transferred it" in text_of(clerk.get(f"/admin/works/{ticked['row']}/"))

    seen = reviewer.post(f"{home}transfer/", sale).context["seen"]
    done = reviewer.post(f"{home}transfer/", sale | {"confirmed": seen}, follow=True)
    assert f"2 claims transferred to {RIVAL}" in text_of(done)
    assert "0 live claims" in text_of(done)
    assert "nothing to transfer" in text_of(reviewer.get(f"{home}transfer/", follow=True))
