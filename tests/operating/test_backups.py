import io
import json
import tarfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection

from cwrportal.backups import saving
from cwrportal.backups.archive import END, HEAD, Refused, members, writing
from cwrportal.backups.restoring import restore
from cwrportal.backups.saving import back_up
from cwrportal.backups.stored import stored_files
from cwrportal.backups.tables import tables_in
from ingest.jobs.models import Job
from ingest.uploads.models import Submission
from ingest.verifying.checks import CHECKS
from tests.builders import a_work, an_agreement
from tests.world import Role

pytestmark = pytest.mark.usefixtures("unscoped")
AWKWARD = 'Tab\t, line\n, \\N, "quote", \u2028 and Żółć'


def contents():
    rows = {name: list(table.lines()) for name, table in tables_in(apps).items()}
    return rows, {name: default_storage.open(name).read() for name in stored_files()}


def backed_up(path, **options):
    with path.open("wb") as out:
        back_up(out, **options)
    return path


def rewritten(path, change=lambda name, data: data, **more):
    """With a checksum that is right."""
    with (other := path.with_suffix(".other")).open("wb") as out, writing(out) as archive:
        for member in members(path):
            archive.add(member.name, io.BytesIO(change(member.name, member.read())))
        for name, data in more.items():
            archive.add(name, io.BytesIO(data))
    return other


def with_head(path, **values):
    return rewritten(
        path,
        lambda name, data: json.dumps(json.loads(data) | values).encode() if name == HEAD else data,
    )


@pytest.mark.django_db(transaction=True)
def test_a_backup_holds_one_moment_and_restores_whole(world, settings, tmp_path, monkeypatch):
    settings.HOME = tmp_path
    (tmp_path / "secret-key").write_text(key := settings.ENCRYPTION_KEYS[-1])
    world.send(an_agreement("A1"), a_work("W1"), a_work("W2", "OTHER", iswc="T1231231233"))
    tenant = world.member(Role.EDITOR).tenant
    Job.objects.create(tenant=tenant, state="done", label=AWKWARD, result={"text": AWKWARD})
    gone = Job.objects.create(tenant=tenant).pk
    Job.objects.filter(pk=gone).delete()
    default_storage.save("notes/changing", ContentFile(b"first"))
    moment, copy_rows, one_moment = [], saving._copy_rows, saving.one_moment

    def elsewhere(work):
        with ThreadPoolExecutor(1) as other:
            other.submit(lambda: (work(), connection.close())).result()

    def after_more_work():
        world.send(a_work("W3", "AFTER THE FIRST COPY OF THE FILES"))
        default_storage.save("notes/changing", ContentFile(b"second"))
        moment.append(contents())
        return one_moment()

    def during_more_work(archive, table):
        if table.name == "ingest_submission":
            elsewhere(lambda: world.send(a_work("W4", "TOO LATE")))
        return copy_rows(archive, table)

    monkeypatch.setattr(saving, "one_moment", after_more_work)
    monkeypatch.setattr(saving, "_copy_rows", during_more_work)
    path = backed_up(tmp_path / "backup.tar")
    assert Submission.objects.count() == 3

    with pytest.raises(Refused, match="has tenants or users"):
        restore(path)
    call_command("flush", interactive=False)
    with pytest.raises(Refused, match="the storage holds chunks/"):
        restore(path)
    settings.MEDIA_ROOT, settings.ENCRYPTION_KEYS = tmp_path / "new", ["a new installation's"]
    orphans = rewritten(path, lambda name, data: b"" if "/works_tenant/" in name else data)
    with pytest.raises(Refused, match="does not take a foreign key"):
        restore(orphans)
    (tmp_path / "secret-key").write_text("a new installation's")
    restored = restore(path)  # Over the files that the refused one left.

    assert contents() == moment[0]
    assert (restored.has_its_key, (tmp_path / "secret-key").read_text()) == (True, key)
    assert Job.objects.get(label=AWKWARD).result == {"text": AWKWARD}
    assert Job.objects.create(tenant=tenant).pk > gone
    assert world.send(a_work("W1"), a_work("W5", "NEW")).counts == {"DU": 1, "AS": 1}
    assert [each.problems for check in CHECKS for each in check.batches() if each.problems] == []


@pytest.fixture
def small(db, settings, tmp_path):
    """Of an installation with one file and no rows."""
    settings.MEDIA_ROOT = tmp_path / "files"
    columns = {name: each.columns for name, each in tables_in(apps).items()}
    with (path := tmp_path / "small.tar").open("wb") as out, writing(out) as archive:
        archive.add_json(
            HEAD, {"format": 1, "version": "9.0", "migrations": [], "columns": columns}
        )
        archive.add("files/uploads/1", io.BytesIO(b"HDRPB" * 300))
        archive.add_json(END, {"rows": {}})
    return path


def test_a_backup_that_is_cut_short_or_altered_anywhere_is_refused(small):
    whole = small.read_bytes()
    with tarfile.open(small) as tar:
        places = [each + 5 for entry in tar for each in (entry.offset, entry.offset_data)]
    cut = [whole[:at] for at in (0, *places)]
    altered = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in places]

    for data in (*cut, *altered, b"CW240001", b"\x1f\x8b" + whole):
        small.write_bytes(data)
        with pytest.raises(Refused, match="damaged"):
            restore(small)

    assert list(stored_files()) == []


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ({"format": 2}, r"newer cwrportal \(9.0\)"),
        ({"migrations": [["works", "0999_yet_to_come"]]}, r"newer cwrportal \(9.0\)"),
        ({"columns": {}}, "the very build that made it"),
    ],
)
def test_a_backup_of_another_version_is_refused(small, head, message):
    with pytest.raises(Refused, match=message):
        restore(with_head(small, **head))


@pytest.mark.parametrize(
    "name", ["files/../beside", "files//beside", "keys/cwrportal.sqlite3", "x"]
)
def test_a_backup_writes_nothing_outside_the_storage_but_keys(small, name):
    with pytest.raises(Refused, match="it holds"):
        restore(rewritten(small, **{name: b"stray"}))


def test_every_kind_of_column_has_a_form_that_both_databases_take():
    known = (
        "Auto Integer Char Text Boolean Date DateTime Time Decimal Float JSON Binary UUID".split()
    )
    kinds = {
        field.get_internal_type()
        for model in apps.get_models()
        for field in model._meta.concrete_fields
        if not field.is_relation
    }

    assert {
        each for each in kinds if not each.removesuffix("Field").endswith(tuple(known))
    } == set()
