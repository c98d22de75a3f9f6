import json
from datetime import timedelta
from io import BytesIO
from zipfile import ZipFile

from django.apps import apps
from django.core.files.storage import default_storage
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.archives import services, tables, writing
from ingest.jobs import running
from ingest.jobs.models import Job
from ingest.pipeline.inline import run_until_idle
from tests.api.described import Described
from tests.builders import a_work, ipi_of
from tests.world import OTHER_SOCIETY, RIVAL, Role
from works.conflicts.models import Conflict, Entry
from works.tenants.models import ApiToken, User


def exported(world, role):
    """Each entry's text, by name."""
    api = Described(world, role)
    archive = api.post("archives/", 202)
    assert api.post("archives/", 202)["id"] == archive["id"]
    assert api.client.get(archive["file_url"]).status_code == 404
    run_until_idle()
    assert api.get(f"archives/{archive['id']}/")["state"] == "done"
    with ZipFile(BytesIO(api.client.get(archive["file_url"]).getvalue())) as file:
        return {name: file.read(name).decode("latin-1") for name in file.namelist()}


def rows(entries, table):
    return [json.loads(line) for line in entries[f"tables/{table}.jsonl"].splitlines()]


def test_an_archive_holds_all_that_is_the_tenants_and_nothing_else(world, monkeypatch):
    monkeypatch.setattr(writing, "KEYS_IN_A_PART", 2)
    monkeypatch.setattr(running, "TURN_SECONDS", 0.02)
    sent = world.send(
        *(a_work(f"OWN{n}", title) for n, title in enumerate(("ASH", "ELM", "OAK"))), name="a b.V22"
    )
    world.send(a_work("ELSEWHERE", "FOR ANOTHER SOCIETY"), to=OTHER_SOCIETY)
    world.send(a_work("DRAFT", "ONLY CHECKED"), check_only=True)
    rivals = a_work("RIVALNUMBER", "ASH").set("SPU", name=RIVAL, ipi_name_number=ipi_of(RIVAL))
    world.send(rivals.set("PWR", publisher_name=RIVAL), by=Role.OTHER_PUBLISHER)
    run_until_idle()
    with scopes_disabled():
        Entry.of(Conflict.objects.get(), "note", "STAFFNOTE", at=timezone.now()).save()
        secrets = [*ApiToken.objects.values_list("digest"), *User.objects.values_list("password")]

    own, societys = exported(world, Role.PUBLISHER_ADMIN), exported(world, Role.SOCIETY_ADMIN)

    own_text, societys_text = "".join(own.values()), "".join(societys.values())
    assert not any(each in own_text + societys_text for (each,) in secrets)
    private = ("ELSEWHERE", "ONLY CHECKED", Role.PUBLISHER_VIEWER.email)
    assert [(each in own_text, each in societys_text) for each in private] == [(True, False)] * 3
    private = ("RIVALNUMBER", "STAFFNOTE", Role.REVIEWER.email)
    assert [(each in own_text, each in societys_text) for each in private] == [(False, True)] * 3
    assert "priority" not in rows(own, "works.conflict")[0]

    claims = rows(societys, "works.claim")
    assert len({each["id"] for each in claims}) == len(claims) == 4
    writers = {each["version_id"] for each in rows(societys, "works.versionwriter")}
    assert writers == {each["version_id"] for each in claims}
    for entries in (own, societys):
        with default_storage.open(sent.upload.path) as file:
            assert entries[f"files/ingest.upload/{sent.upload_id}"] == file.read().decode("latin-1")
        counts = json.loads(entries["manifest.json"])["rows"]
        assert all(len(rows(entries, name)) == count for name, count in counts.items() if count)
        assert sum("files/ingest.reply/" in name for name in entries) == counts["ingest.reply"]

    with scopes_disabled():
        folder = writing.folder_of(Job.objects.filter(kind=services.KIND).first())
        services.remove_old_archives(timezone.now() + timedelta(6))
        assert default_storage.exists(folder)
        services.remove_old_archives(timezone.now() + timedelta(7))
    assert not default_storage.exists(folder)
    assert Described(world, Role.PUBLISHER_ADMIN).listed("archives/") == []


def test_every_model_is_exported_to_someone_or_left_out_by_name(world):
    found = set()
    for role in (Role.EDITOR, Role.REVIEWER):
        with world.acting_as(role) as member:
            found |= {each.model for each in tables.tables_of(member.tenant)}
    ours = (each for each in apps.get_models() if each._meta.app_label in ("works", "ingest"))
    missed = {each._meta.model_name for each in ours if each not in found and not each._meta.proxy}
    assert missed - set(tables.LEFT_OUT) == {"tenant"}, "Give it tenant_paths, or leave it out."
