"""From an upload's ACK to its last work in the catalogue; and importing that ACK as another's."""

import json
import time
from collections.abc import Iterator
from typing import Any

from benchmarks.bench import Bench, Figure
from benchmarks.services import until
from benchmarks.site import Site, a_site

HOSTED, OUTSIDE = "008", "080"


def _get(site: Site, route: str) -> Any:
    return json.loads(site.call(f"/api/v1/catalogue/{route}"))


def measure(bench: Bench) -> Iterator[Figure]:
    patience = 120 + bench.works / 50
    with a_site() as site:
        site.provision([HOSTED])
        site.start()
        ack = site.reply_to(site.upload(bench.catalogue(), HOSTED), patience)
        began = time.perf_counter()
        start = ack.rindex(b"\nACK") + 1
        last = ack[start + 109 : start + 129].decode().strip()

        def is_filled() -> bool:
            newest = _get(site, "standings/?limit=1")["results"]
            return [each["submitter_work_number"] for each in newest] == [last]

        until("the catalogue to fill", is_filled, patience, pause=0.2)
        yield Figure("ACK to a full catalogue", time.perf_counter() - began)

        path = bench.folder / "answer.V22"
        path.write_bytes(ack)
        began = time.perf_counter()
        pk = site.send_file("/api/v1/catalogue/answers/", path, society=OUTSIDE)["id"]
        fates = until(
            "the import", lambda: _get(site, f"files/{pk}/")["fates"], patience, pause=0.2
        )
        assert fates == {"changed": bench.works}, fates
        yield Figure("import of an outside society's ACK", time.perf_counter() - began)
