"""Lists of invented parties, and loading them as a society's admin does."""

import csv
import io

from django.core.files.base import ContentFile
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.parties.receiving import receive_list
from ingest.parties.recovery import load_until_idle
from tests.builders import ipi_of
from tests.world import Role
from works.domain.listed import PUBLISHER, WRITER, ListedParty


def writer(last_name, first_name="", base="", number=""):
    return ListedParty(number or ipi_of(last_name), base, last_name, first_name, WRITER, "052")


def publisher(name, base=""):
    return ListedParty(ipi_of(name), base, name, "", PUBLISHER, "052", "044", "044")


def a_list(*parties):
    text = io.StringIO()
    csv.writer(text).writerows([ListedParty._fields, *parties])
    return text.getvalue().encode()


def receive(world, data, name="list.csv", by=Role.SOCIETY_ADMIN):
    with world.acting_as(by) as admin:
        return receive_list(file=ContentFile(data, name), by=admin, at=timezone.now())


@scopes_disabled()
def load(world, data, **options):
    party_list = receive(world, data, **options)
    load_until_idle()
    party_list.refresh_from_db()
    return party_list
