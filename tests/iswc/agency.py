"""A society that acts as an agency, and what it answers."""

import json

from django.core.files.storage import default_storage
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.pipeline.inline import run_until_idle
from tests.builders import ipi_of
from tests.builders.iswc import a_party, as_json
from tests.pipeline.outcomes import replies
from tests.world import RIVAL, SOCIETY, Role
from works.domain.identifiers import iswc_from
from works.iswc.configuring import configure
from works.iswc.models import IswcCase
from works.registration.agency.cases import decide_case
from works.tenants.models import Account, Society

FIRST = 900_000_000
FOREIGN = "T0345246801"
FENNEL = a_party("FENNEL ADA")  # The writer of `a_work`.


def nth(number):
    """The block's ISWCs, from 1."""
    return iswc_from(str(FIRST + number - 1))


@scopes_disabled()
def open_agency(world, size=1000, **settings):
    Account.objects.update(may_request_iswcs=True)
    Society.objects.filter(code=SOCIETY).update(first_iswc=FIRST, last_iswc=FIRST + size - 1)
    if settings:
        configure(by=world.member(Role.SOCIETY_ADMIN), **settings)


def bytes_of(reply):
    with default_storage.open(reply.path) as file:
        return file.read()


def told(submission, which=-1):
    """For each acknowledgement its ISWC, or else its first error's number."""
    data = bytes_of(replies(submission)[which])
    if data.startswith(b"{"):
        acks = json.loads(data)["acknowledgements"]
        return [ack.get("preferredIswc") or ack["errorMessages"][0]["errorNumber"] for ack in acks]
    rows = [line.split("\t") for line in data.decode().splitlines()]
    return [cells[8] or int(cells[13].partition(":")[0]) for cells in rows]


def send(world, *submissions, written=as_json, by=Role.EDITOR, **options):
    if by is Role.OTHER_PUBLISHER:
        options |= {"name": RIVAL, "number": ipi_of(RIVAL)}
    return world.send(written(*submissions, **options), by=by)


def ask(world, *submissions, **options):
    return told(send(world, *submissions, **options))


@scopes_disabled()
def decide(world, decision, **options):
    case = IswcCase.objects.filter(closed_at=None).earliest("pk")
    by = world.member(Role.REVIEWER)
    decide_case(case=case, decision=decision, by=by, at=timezone.now(), **options)
    run_until_idle()
    return case
