from datetime import timedelta

import pytest
from django.utils import timezone

from tests.builders import SENDER
from tests.conflicts.desk import FRANCE, A, B, claim_of
from tests.staff.pages import follow, text_of
from tests.world import RIVAL
from works.conflicts.models import Conflict
from works.registry.models import ClaimEvent, Work

pytestmark = pytest.mark.usefixtures("unscoped")


def test_a_work_says_who_collects_now_and_who_did_before_the_conflict(world, clerk):
    today = timezone.localdate()
    world.send(claim_of(A))
    ClaimEvent.objects.update(at=timezone.now() - timedelta(10))
    rival = world.send(claim_of(B), by=B)
    address = f"/admin/works/{Work.objects.get().pk}/"

    def mechanical(**query):
        answer = clerk.get(address, {"country": FRANCE} | query).context["collecting"]
        rows = [each for each in answer["collectors"] if each.line.publisher]
        return {str(each.line.collector): each.amounts[1] for each in rows}

    assert mechanical() == {SENDER: (0, 10000), RIVAL: (0, 10000)}
    assert mechanical(on=today - timedelta(5)) == {SENDER: (10000, 0)}
    for query, words in [
        ({}, "The same title, writers and derivation"),
        ({"country": FRANCE}, "France, today"),
        ({"country": FRANCE}, "0% 100% held"),
        ({"country": FRANCE, "on": today - timedelta(20)}, "No claim collected in France"),
        ({"country": "2136"}, "Country: Choose one from the list"),
        ({"country": "\0", "on": "soon"}, "Enter a valid date"),
        ({"country": FRANCE, "on": "0001-01-01"}, "from 1900 to today"),
        ({"country": FRANCE, "on": today + timedelta(1)}, "from 1900 to today"),
    ]:
        assert words in text_of(clerk.get(address, query)), query

    case = f"/admin/conflicts/{Conflict.objects.get().pk}/"
    for page in (address, f"/admin/transactions/{rival.results.get().pk}/"):
        assert follow(clerk, clerk.get(page), "Rival claim").request["PATH_INFO"] == case
    publisher = clerk.get(f"/admin/publishers/{world.account().pk}/")
    assert len(follow(clerk, publisher, "1 open case").context["cl"].result_list) == 1
