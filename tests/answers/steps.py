"""Importing files as an editor would, and reading where works then stand."""

from django.core.files.base import ContentFile
from django.utils import timezone

from ingest.answers.receiving import receive_answers, receive_works
from ingest.pipeline.inline import run_until_idle
from tests.builders import a_transmission, a_work, an_ack
from tests.world import Role
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import catalogue_works
from works.domain.identifiers import iswc_from
from works.standings.models import Standing

OUTSIDE = "080"
ISWC, OTHER_ISWC, THIRD_ISWC = (iswc_from(f"90000000{n}") for n in range(3))


def ack(number, status="AS", **values):
    return an_ack(a_work(number), status, **values)


def isw(number, iswc):
    return a_work(number, record_type="ISW", iswc=iswc)


def from_a_society(*drafts, made="20240310", **header):
    sender = {"sender_type": "SO", "sender_id": OUTSIDE.zfill(9), "sender_name": "A Society"}
    return a_transmission(*drafts, creation_date=made, **sender | header)


def _imported(world, receive, data, name, **options):
    with world.acting_as(Role.EDITOR) as editor:
        imported = receive(file=ContentFile(data, name), by=editor, at=timezone.now(), **options)
        run_until_idle()
        imported.refresh_from_db()
        assert imported.job.is_finished, imported.job.fault
        imported.listed = list(imported.items.order_by("pk"))
        return imported


def import_answers(world, file, name="answer.V22", **options):
    data = file if isinstance(file, bytes) else file.as_bytes()
    return _imported(world, lambda **given: receive_answers(**given)[0], data, name, **options)


def import_works(world, data, name="works.V22", **options):
    return _imported(world, receive_works, data, name, **options)


def upload(world, *drafts, **options):
    submission = world.send(*drafts, **options)
    run_until_idle()
    return submission


def fates(imported):
    return [(item.number, item.fate) for item in imported.listed]


def titles(world):
    with world.acting_as(Role.EDITOR):
        return dict(catalogue_works().values_list("number", "title"))


def work(world, number="W1"):
    with world.acting_as(Role.EDITOR):
        return CatalogueWork.objects.get(number=number)


def standing(world, number="W1", society=OUTSIDE):
    with world.acting_as(Role.EDITOR):
        rows = Standing.objects.select_related("work")
        return rows.get(work__number=number, society_code=society)
