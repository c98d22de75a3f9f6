import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from ingest.pipeline.inline import run_submissions
from ingest.pipeline.receiving import Refused, receive
from ingest.uploads.models import Submission
from tests.builders import a_file
from tests.pipeline.outcomes import replies
from tests.review.steps import NO_COMPOSER, lyrics, set_edits, told
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.tenants.models import Account


def send(world, to, name="works.V22"):
    with world.acting_as(Role.EDITOR) as editor:
        receipts = receive(
            file=ContentFile(a_file(lyrics()), name), to=to, by=editor, at=timezone.now()
        )
    run_submissions()
    return {each.submission.account.society.code: each for each in receipts}


@pytest.mark.parametrize(
    ("to", "name"), [("", "CW240001BRS_000.V22"), ("000", "a"), ("apra, 61,008", "a")]
)
def test_each_society_judges_and_answers_on_its_own(world, to, name):
    set_edits(world, **{NO_COMPOSER: "reject"})
    sent = send(world, to, name)
    assert {code: told(each.submission) for code, each in sent.items()} == {
        SOCIETY: {"W1": "RJ"},
        OTHER_SOCIETY: {"W1": "AS"},
    }
    assert [replies(each.submission)[0].name[8:11] for each in sent.values()] == list(sent)


def test_a_society_that_has_the_file_is_not_sent_it_again(world):
    send(world, SOCIETY)
    assert {code: each.is_new for code, each in send(world, "000").items()} == {
        SOCIETY: False,
        OTHER_SOCIETY: True,
    }


def test_all_societies_are_those_that_approved_the_account(world, unscoped):
    Account.objects.filter(society__code=SOCIETY).update(standing=Account.Standing.SUSPENDED)
    assert list(send(world, "000")) == [OTHER_SOCIETY]


def test_one_wrong_society_sends_it_to_none(world, unscoped):
    with pytest.raises(Refused, match="no account with PRS"):
        send(world, f"{SOCIETY},052")
    assert not Submission.objects.exists()
