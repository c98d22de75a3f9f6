"""The demo societies' own edits, and a little of their staff's work."""

from collections.abc import Callable
from datetime import timedelta

from django.utils import timezone
from django_scopes import scope

from cwrportal.demo.files import ALDER, BIRCH, NORTH, SOUTH
from ingest.edits.custom import CustomEdit
from ingest.edits.policy import Mode
from ingest.pipeline.inline import run_until_idle
from ingest.review import configuring, decisions
from ingest.review.queue import open_failures
from ingest.uploads.models import Submission
from works.tenants.models import Membership

Members = Callable[..., Membership]  # By tenant code and role.
_NEEDS_A_LANGUAGE = CustomEdit(
    id="",
    kind="required",
    record="NWR",
    field="language_code",
    message="We need the language of every title.",
    fix="Enter its two-letter code, such as EN.",
)


def set_up_edits(member: Members) -> None:
    north, south, now = member(NORTH), member(SOUTH), timezone.now()
    with scope(tenant=north.tenant):
        adopted = {"NWRT042": Mode.HOLD, "PWRF016": Mode.HOLD, "PWRF017": Mode.REJECT}
        configuring.set_modes(modes=adopted, by=north, at=now)
        configuring.save_added_edit(edit=_NEEDS_A_LANGUAGE, mode=Mode.HOLD, by=north, at=now)
    with scope(tenant=south.tenant):
        configuring.change_settings(
            approves_agreements_at_once=False, home_territories=[], by=south
        )


def work_the_queue(member: Members) -> None:
    reviewer, birch, now = member(NORTH, "reviewer"), member(BIRCH.code), timezone.now()
    with scope(tenant=reviewer.tenant):
        queue = open_failures()
        for submission in Submission.objects.all():  # As if each had been judged on arrival.
            submission.failures.update(created_at=submission.received_at)
        poems = queue.filter(edit="NWRT042", account__publisher__code=BIRCH.code)
        first_two = queue.filter(pk__in=[each.pk for each in poems[:2]])
        decisions.waive(
            failures=first_two,
            reason="These are poems, read aloud.",
            by=reviewer,
            at=now - timedelta(hours=5),
        )
        question = "We have no agreement of this number. Can you file it?"
        decisions.ask(
            failures=queue.filter(edit="PWRF017"),
            question=question,
            by=reviewer,
            at=now - timedelta(hours=4),
        )
        ended = queue.filter(edit="PWRF016", account__publisher__code=ALDER.code)
        decisions.assign(failures=ended, to=reviewer.user, by=reviewer)
    with scope(tenant=birch.tenant):
        text = "It was signed last week; we will enter it today."
        decisions.reply(
            failures=open_failures().filter(edit="PWRF017"),
            text=text,
            by=birch,
            at=now - timedelta(hours=2),
        )
    run_until_idle()
