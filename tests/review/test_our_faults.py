from ingest.review.decisions import check_again
from ingest.review.recording import SYSTEM_FAULT
from tests.pipeline.outcomes import a_revision, some_works
from tests.review.steps import decide, queue, told
from works.registry.models import Claim


def test_a_work_that_cannot_be_registered_is_held_until_staff_check_it_again(world, unscoped):
    world.send(*some_works(5))
    spoilt = Claim.objects.filter(submitter_work_number="W3")
    profile = spoilt.get().profile
    spoilt.update(profile=7)  # As a faulty upgrade might.

    submission = world.send(*(a_revision(f"W{n}", f"LANTERN W{n}") for n in range(5)))
    assert told(submission) == {"W0": "AS", "W1": "AS", "W2": "AS", "W3": "RA", "W4": "AS"}
    assert queue() == [("W3", SYSTEM_FAULT, "open")]

    spoilt.update(profile=profile)
    decide(world, check_again)
    assert (told(submission), queue()[0][2]) == ({"W3": "AS"}, "cleared")
