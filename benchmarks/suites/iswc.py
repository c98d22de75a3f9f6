"""Requests for ISWCs against a registry twice their number, beside the rate at which it was filled.

At the usual size that is 50,000 requests and 100,000 works. Half the requests are for registered
works, under other work codes, and half for new ones.
"""

import json
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from benchmarks.bench import Bench, Figure
from benchmarks.catalogue import sender_of, work_records
from benchmarks.services import until
from benchmarks.site import Site, a_site
from ingest.formats.detect import Format
from ingest.formats.iswc.schema import ADD
from ingest.formats.iswc.writing import IswcWriter, file_header

SOCIETY = "008"
BLOCK = [900_000_000, 900_999_999]


def _submission(k: int) -> dict[str, object]:
    (_, work), *records = work_records(1, k, sender_of(1), 1)
    parties = [
        {
            "name": each.get("name") or f"{each['last_name']} {each['first_name']}",
            "nameNumber": int(each["ipi_name_number"]),
            "role": each.get("designation") or each["publisher_type"],
        }
        for kind, each in records
        if kind in ("SWR", "OWR", "SPU", "OPU")
    ]
    others = [{"title": each["title"], "type": "AT"} for kind, each in records if kind == "ALT"]
    named = {"submissionId": k, "workcode": f"ASK{k}", "originalTitle": work["title"]}
    return named | {"otherTitles": others, "interestedParties": parties}


def write_requests(path: Path, works: range) -> Path:
    _, name, ipi = sender_of(1)
    header = file_header(
        agency=SOCIETY, name=name, ipi_name_number=ipi, email="", created=datetime.now(UTC)
    )
    with path.open("wb") as out:
        writer = IswcWriter(out, form=Format.ISWC_JSON, kind=ADD, header=header)
        for k in works:
            writer.add(_submission(k))
        writer.finish()
    return path


def _answered(site: Site, path: Path, count: int) -> tuple[float, bytes]:
    began = time.perf_counter()
    reply = site.reply_to(site.upload(path, SOCIETY), patience=120 + count / 50)
    return time.perf_counter() - began, reply


def _wait_for_the_catalogue(site: Site, last: int) -> None:
    """An upload fills its publisher's catalogue afterwards, which must not be on the next clock."""
    route = f"/api/v1/catalogue/?submitter_work_number={sender_of(1).code}{last:09d}"
    until(
        "the catalogue", lambda: json.loads(site.call(route))["results"], 120 + last / 50, pause=1
    )


def measure(bench: Bench) -> Iterator[Figure]:
    registered, asked = bench.works * 5, bench.works * 5 // 2
    first = registered - asked // 2
    registry = bench.catalogue(registered)
    requests = write_requests(bench.folder / "requests.json", range(first, first + asked))
    with a_site() as site:
        site.provision([SOCIETY, "061"], iswc_block=BLOCK)
        site.start()
        site.reply_to(site.upload(bench.catalogue(1), "061"))  # The clock waits for a worker.
        registering, _ = _answered(site, registry, registered)
        _wait_for_the_catalogue(site, registered - 1)
        answering, reply = _answered(site, requests, asked)
    given = sum("preferredIswc" in each for each in json.loads(reply)["acknowledgements"])
    cwr, iswc = registered / registering, asked / answering
    yield Figure(
        f"register {registered:,} works, {cwr:,.0f} a second", registering, is_comparable=False
    )
    yield Figure(
        f"answer {asked:,} ISWC requests, {iswc:,.0f} a second", answering, is_comparable=False
    )
    assert given >= asked * 0.99, f"Only {given:,} requests were given an ISWC."
    assert iswc >= cwr, "Requests for ISWCs ran more slowly than registration."
