"""From asking to send a whole catalogue to the last byte of its file, against its upload."""

import json
import re
import time
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

from benchmarks.bench import MARKED_WORKS, Bench, Figure
from benchmarks.services import until
from benchmarks.site import Site, a_site

HOSTED, OUTSIDE = "008", "080"


def _export_once(site: Site, path: str, state: str, patience: float) -> Any:
    def reached() -> Any:
        (export,) = json.loads(site.call(path))["exports"]
        return export if export["state"] == state else None

    return until(f"the export to be {state}", reached, patience, pause=0.2)


def export_all(site: Site, works: int) -> float:
    """The seconds that it takes, for an outside society."""
    site.send_json("/api/v1/catalogue/recipients/", {"code": OUTSIDE, "version": "2.2"})
    began, patience = time.perf_counter(), 120 + works / 50
    asked = site.send_json("/api/v1/catalogue/dispatches/", {"to": [OUTSIDE]})
    dispatch = urlsplit(asked["url"]).path
    _export_once(site, dispatch, "ready", patience)
    site.send_json(f"{dispatch}send/", {"to": [OUTSIDE]})
    file = site.call(urlsplit(_export_once(site, dispatch, "sent", patience)["file"]).path)
    seconds = time.perf_counter() - began
    assert file.count(b"\nNWR") == works, "Not every work was exported."
    return seconds


def _upload_and_export(bench: Bench) -> tuple[float, float]:
    path, patience = bench.catalogue(), 120 + bench.works / 50
    with a_site() as site:
        site.provision([HOSTED, "061"])
        site.start()
        site.reply_to(site.upload(bench.catalogue(1), "061"))  # The clock waits for a worker.
        began = time.perf_counter()
        ack = site.reply_to(site.upload(path, HOSTED), patience)
        uploading = time.perf_counter() - began

        last = re.findall(rb"(?m)^ACK.{106}(\S+)", ack)[-1].decode()
        search = f"/api/v1/catalogue/?search={last}"
        until("the catalogue", lambda: json.loads(site.call(search))["results"], patience, pause=1)

        return uploading, export_all(site, bench.works)


def measure(bench: Bench) -> Iterator[Figure]:
    uploads, exports = zip(*(_upload_and_export(bench) for _ in range(bench.runs)), strict=True)
    uploading, exporting = min(uploads), min(exports)
    yield Figure("upload to ACK", uploading)
    yield Figure(f"check and export: {exporting / uploading:.0%} of that time", exporting)
    if bench.works >= MARKED_WORKS:
        assert exporting <= uploading, "Exporting a catalogue must be no slower than its upload."
