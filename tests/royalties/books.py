"""A publisher with a catalogue, and statements to load."""

from django.core.files.base import ContentFile
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from ingest.statements.receiving import receive_statement
from tests.builders import SENDER
from tests.builders.statements import a_statement, paid
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works
from tests.world import Role
from works.standings.models import Standing

ISWC = "T1231231233"
JULY = a_statement(
    paid("100.0001"),
    paid("20", kind="AVI"),
    paid("-0.0003", kind="MCH", territory_code="DE", territory_name="Germany"),
    paid("50", "KILN SONG", "200002BB", iswc=ISWC),
    paid("-5", "KILN SONG", ISWC, "ADJ"),
    paid("7", "PAPER COMPASS (LIVE)", "300003CC"),
    paid("9", "=UNKNOWN()", "400004DD"),
)


def furnish(world):
    """Harbour Lights is known by its tunecode, Kiln Song by its ISWC, and Paper Compass by neither."""
    add_agreements(
        world, a_deal("D1", "OG", ("Sorrel", 50, 0, 0), (SENDER, 50, 100, 100)), writer_rate=7500
    )
    writers = (
        a_writer("Sorrel", 33.34),
        a_writer("Tansy", 33.33),
        a_writer("Yarrow", 33.33, controlled=False),
    )
    works = add_works(
        world,
        a_typed_work("Harbour Lights", *writers),
        a_typed_work("Kiln Song", iswc=ISWC),
        a_typed_work("Paper Compass"),
    )
    stand(world, works[0], "registered", society_work_number="100001AA")
    return works


def stand(world, work, outcome, society="052", **more):
    with world.acting_as(Role.EDITOR) as by:
        place = {"publisher_id": by.tenant_id, "work_id": work.id, "society_code": society}
        Standing.objects.update_or_create(**place, defaults={"outcome": outcome, **more})


def load(world, data, name="statement.txt"):
    with world.acting_as(Role.EDITOR) as by:
        statement, _ = receive_statement(file=ContentFile(data, name), by=by, at=timezone.now())
        run_until_idle()
        statement.refresh_from_db()
    return statement
