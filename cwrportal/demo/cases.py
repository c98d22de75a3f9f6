"""A little of what the sides and the staff do about the demo's conflicts."""

from datetime import timedelta

from django.core.files.base import ContentFile
from django.utils import timezone
from django_scopes import scope

from cwrportal.demo.files import ALDER, BIRCH, NORTH
from cwrportal.demo.review import Members
from ingest.pipeline.inline import run_until_idle
from works.conflicts import casework
from works.conflicts.selectors import queue
from works.registration.rulings import rule

_LETTER = b"An invented letter of direction. It is part of the demo, and binds nobody.\n"


def work_the_cases(member: Members) -> None:
    reviewer, now = member(NORTH, "reviewer"), timezone.now()
    with scope(tenant=reviewer.tenant):
        _, argued, ruled, urgent, *_ = queue().order_by("pk")
    for code, text in (
        (ALDER.code, "We have published this writer since 2019, and the agreement still runs."),
        (BIRCH.code, "The writer signed with us in March. The letter of direction is attached."),
    ):
        side = member(code)
        with scope(tenant=side.tenant):
            casework.post_message(conflict=argued, text=text, by=side, at=now)
    with scope(tenant=side.tenant):
        letter = ContentFile(_LETTER, "letter-of-direction.txt")
        casework.attach_evidence(
            conflict=argued, file=letter, description="Letter of direction", by=side, at=now
        )
    with scope(tenant=reviewer.tenant):
        casework.assign(conflict=argued, assignee=reviewer.user, by=reviewer, at=now)
        casework.add_note(conflict=argued, text="Check the retention period.", by=reviewer, at=now)
        casework.set_deadline(
            conflict=urgent, deadline=now + timedelta(days=3), by=reviewer, at=now
        )
        rule(
            conflict=ruled,
            decision="uphold",
            reason="The earlier agreement is in force.",
            by=reviewer,
            at=now,
        )
    run_until_idle()
