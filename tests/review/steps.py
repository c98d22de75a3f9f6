"""What staff and publishers do, as the tests say it."""

from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.edits.policy import Mode
from ingest.pipeline.inline import run_until_idle
from ingest.review import configuring
from ingest.review.agreements import decide_agreements
from ingest.review.models import EditFailure
from tests.builders import a_work
from tests.pipeline.outcomes import ack_lines
from tests.world import Role
from works.agreements.models import Agreement
from works.domain.listed import name_key
from works.parties.models import ListedParty, PartyList
from works.registry.models import Claim

NO_COMPOSER = "NWRT042"  # SIAE's, which the tests' society adopts.


def lyrics(number="W1", title="PAPER LANTERNS", record_type="NWR", **header):
    """A work that fails NO_COMPOSER and nothing else."""
    return a_work(number, title, record_type, **header).with_writer(designation="A")


def set_edits(world, **modes):
    with world.acting_as(Role.SOCIETY_ADMIN) as admin:
        modes = {edit: Mode(mode) for edit, mode in modes.items()}
        configuring.set_modes(modes=modes, by=admin, at=timezone.now())


def approve_by_hand(world):
    with world.acting_as(Role.SOCIETY_ADMIN) as admin:
        configuring.change_settings(
            approves_agreements_at_once=False, home_territories=[], by=admin
        )


def decide(world, decision, by=Role.REVIEWER, where=None, run=True, **words):
    with world.acting_as(by) as member:
        failures = EditFailure.objects.filter(**where or {})
        action = decision(failures=failures, by=member, at=timezone.now(), **words)
    if run:
        run_until_idle()
    return action


def settle(world, by=Role.REVIEWER, **decision):
    with world.acting_as(by) as member:
        decide_agreements(
            agreements=Agreement.objects.all(), by=member, at=timezone.now(), **decision
        )
    run_until_idle()


def load_list(world, *parties):
    rows = PartyList.objects.create(society=world.account().society, state=PartyList.State.CURRENT)
    for party in parties:
        key = name_key(party.last_name, party.first_name)
        ListedParty.objects.create(party_list=rows, name_key=key, **party._asdict())


@scopes_disabled()
def queue():
    return list(EditFailure.objects.order_by("pk").values_list("number", "edit", "state"))


@scopes_disabled()
def registered():
    return dict(Claim.objects.values_list("submitter_work_number", "version__title"))


def told(submission):
    """The statuses in its latest ACK, by number."""
    return {
        line[109:129].strip(): line[157:159] for line in ack_lines(submission) if line[:3] == "ACK"
    }


def messages(submission):
    return [line[35:].strip() for line in ack_lines(submission) if line[:3] == "MSG"]
