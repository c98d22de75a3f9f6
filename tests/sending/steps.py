"""Checking and sending as an editor would, and reading what was sent."""

from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from ingest.sending.recipients import add_recipient
from ingest.sending.selectors import exports
from ingest.sending.services import check_works, send_exports
from tests.world import Role
from works.catalogue.choosing import Choice

OUTSIDE = "080"  # It has no edits of its own.


def add(world, code=OUTSIDE, at=None, **settings):
    with world.acting_as(Role.EDITOR) as editor:
        return add_recipient(code=code, **settings, by=editor, at=at or timezone.now())


def check(world, *to, works=(), at=None, **options):
    with world.acting_as(Role.EDITOR) as editor:
        choice = Choice(work=[each.id for each in works])
        dispatch = check_works(choice=choice, to=to, **options, by=editor, at=at or timezone.now())
    run_until_idle()
    return dispatch


def exports_of(world, dispatch):
    with world.acting_as(Role.EDITOR):
        return list(exports().filter(dispatch=dispatch).order_by("pk"))


def send(world, dispatch, at=None, run=True):
    with world.acting_as(Role.EDITOR) as editor:
        send_exports(dispatch=dispatch, by=editor, at=at or timezone.now())
    if run:
        run_until_idle()
    return exports_of(world, dispatch)


def sent(world, to, at=None, **options):
    return send(world, check(world, to, at=at, **options), at=at)[0]


def bytes_of(export):
    with default_storage.open(export.path) as file:
        return file.read()


def lines_of(export, *record_types):
    lines = bytes_of(export).decode().splitlines()
    return [text for text in lines if text[:3] in record_types]


def edits_failed(world, export):
    with world.acting_as(Role.EDITOR):
        items = export.items.exclude(findings=None)
        return {item.number: [each.edit or each.message for each in item.found] for item in items}
