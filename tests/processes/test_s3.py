"""A real S3 server on loopback, and then web and workers that share no disk."""

import io
import json
import os
import subprocess
import zipfile
from random import Random
from urllib.parse import urlsplit

import pytest
from django.core.files.base import ContentFile

from benchmarks import catalogue
from benchmarks.services import free_port, is_listening, until
from benchmarks.site import Site, a_site
from benchmarks.suites.statements import write_statement_of
from ingest.formats.cwr.source import Source
from ingest.formats.limits import DEFAULT_LIMITS
from ingest.uploads import s3
from ingest.uploads.outages import StorageDown
from tests.builders import checked

pytestmark = [pytest.mark.processes, pytest.mark.s3]
KEY, SECRET = "invented-key", "invented-secret"


@pytest.fixture(autouse=True)
def only_our_server(monkeypatch):
    """No credentials, proxy or endpoint of this machine's is looked for, here or in a child."""
    for name in list(os.environ):
        if name.startswith("AWS_") or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("AWS_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("AWS_SHARED_CREDENTIALS_FILE", os.devnull)
    monkeypatch.setenv("AWS_ACCESS_KEY_ID", KEY)
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", SECRET)


@pytest.fixture
def server(tmp_path):
    (tmp_path / "s3" / "bucket").mkdir(parents=True)
    port = free_port()
    options = f"--addr 127.0.0.1:{port} --auth-key {KEY},{SECRET} --config {os.devnull} --quiet"
    with subprocess.Popen(["rclone", "serve", "s3", *options.split(), tmp_path / "s3"]) as process:
        try:
            until("the S3 server", lambda: is_listening(port), 20)
            process.endpoint = f"http://127.0.0.1:{port}"
            yield process
        finally:
            process.kill()


@pytest.fixture
def storage(server):
    return s3.RangedS3Storage(bucket_name="bucket", endpoint_url=server.endpoint)


def test_a_file_reads_as_on_disk_and_only_what_is_read_is_fetched(storage):
    data, fetched = Random(1).randbytes(9 << 20), []  # Enough to be sent in parts.
    storage.save("a/large", ContentFile(data))
    storage.save("a/empty", ContentFile(b"replaced"))
    storage.save("a/empty", ContentFile(b""))
    storage.connection.meta.client.meta.events.register(
        "after-call.s3.GetObject", lambda parsed, **_: fetched.append(parsed.get("ContentLength"))
    )

    with storage.open("a/large") as file:
        file.seek(-10, os.SEEK_END)
        assert (file.read(), file.tell(), file.size) == (data[-10:], len(data), len(data))
        assert fetched == [s3.WINDOW, 10]
        file.seek(s3.WINDOW - 5)
        assert file.read(10) == data[s3.WINDOW - 5 : s3.WINDOW + 5]
        assert b"".join(file.chunks()) == data
    assert max(fetched) == s3.WINDOW
    assert storage.open("a/empty").read() == b""
    storage.delete("a/empty")
    assert storage.listdir("a") == ([], ["large"])
    with pytest.raises(FileNotFoundError):
        storage.open("a/empty")


def test_an_outage_is_not_taken_for_a_damaged_zip(storage, server, monkeypatch):
    monkeypatch.setattr(s3, "WINDOW", 1 << 19)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("a.V22", b"HDR\r\n" * 200_000)
    storage.save("zip", ContentFile(packed.getvalue()))

    with storage.open("zip") as file:
        server.kill()
        server.wait()
        with pytest.raises(StorageDown):
            list(Source(file, DEFAULT_LIMITS))


def finished(site, answer, is_done=lambda found: found["job"]["state"] == "done"):
    route = urlsplit(answer["url"]).path
    return until(route, lambda: is_done(found := json.loads(site.call(route))) and found, 60, 0.2)


def test_web_and_workers_share_no_disk(server, tmp_path):
    assert os.environ.get("DATABASE_URL"), "Set DATABASE_URL and REDIS_URL."
    plain, zipped, statement = (tmp_path / name for name in ("a.V22", "a.zip", "crd.txt"))
    catalogue.main(["--works", "30", str(plain)])
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(plain, plain.name)
    write_statement_of(statement, 2)
    settings = {
        "CWRPORTAL_S3_URL": "s3://bucket/site",
        "CWRPORTAL_S3_ENDPOINT": server.endpoint,
        "CWRPORTAL_SECRET_KEY": "the same for every process, and only for this test " * 2,
        "CWRPORTAL_CHUNK_TRANSACTIONS": "10",
    }
    (tmp_path / "elsewhere").mkdir()

    with a_site(**settings) as web:
        shared = {name: web.environment[name] for name in ("DATABASE_URL", "REDIS_URL")}
        workers = Site(tmp_path / "elsewhere", settings | shared)
        try:
            web.provision(["008"])
            workers.launch("worker", "--workers", "1")
            web.start(workers=0)
            upload = web.upload(zipped, "008")
            conversion = web.send_file("/api/v1/conversions/", zipped, to="2.1")
            loaded = web.send_file("/api/v1/statements/", statement)

            ack = web.reply_to(upload)
            assert (checked(ack).findings, ack.count(b"\nACK")) == ([], 30)
            assert web.call(f"/api/v1/uploads/{upload}/file/") == zipped.read_bytes()
            finished(web, conversion)
            assert web.call(f"/api/v1/conversions/{conversion['id']}/file/").count(b"\nNWR") == 30
            finished(web, loaded, lambda found: found["state"] == "ready")

            until("the catalogue", lambda: json.loads(web.call("/api/v1/catalogue/"))["results"])
            sheet = finished(web, web.send_json("/api/v1/catalogue/sheets/", {"form": "xlsx"}))
            book = tmp_path / "works.xlsx"
            book.write_bytes(web.call(f"/api/v1/catalogue/sheets/{sheet['id']}/file/"))
            imported = web.send_file("/api/v1/catalogue/imports/", book)
            archive = web.send_json("/api/v1/archives/", {})
            finished(web, imported, lambda found: found["state"] == "preview")
            finished(web, archive, lambda found: found["state"] == "done")
            everything = web.call(f"/api/v1/archives/{archive['id']}/file/")
            with zipfile.ZipFile(io.BytesIO(everything)) as unpacked:
                assert {ack, statement.read_bytes()} <= set(map(unpacked.read, unpacked.namelist()))

            verified = workers.run("verify")
            assert verified.returncode == 0, verified.stdout + verified.stderr
            assert "worker" not in web.processes().values()
            assert [*(web.home / "files").iterdir(), *(workers.home / "files").iterdir()] == []
            assert "Traceback" not in web.log
        finally:
            workers.kill()
