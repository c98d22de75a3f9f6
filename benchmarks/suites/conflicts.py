"""Registering beside other claims, from upload to ACK on a real site with two workers.

A rival's catalogue must give exactly the conflicts asked for, and neither a common title nor a
prolific writer may make a work cost more. Rates are held to their mark at the full size only.
"""

import json
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from benchmarks import catalogue
from benchmarks.bench import MARKED_WORKS, Bench, Figure
from benchmarks.catalogue import ADJECTIVES, LINKS, NOUNS, Record, sender_of
from benchmarks.services import until
from benchmarks.site import Site, a_site
from benchmarks.suites.upload import SOCIETY

OVERLAP, LEAST_RATE = 0.02, 0.7
_WARM_UP = "061"
_FIRST, _SECOND, _STAFF = "first@example.com", "second@example.com", "staff@example.com"
Crowd = Callable[[int], tuple[str, int]]  # Work k's title, and its writer's number.
CROWDS: dict[str, Crowd] = {
    "called LOVE": lambda k: ("LOVE", k),
    "by one writer": lambda k: (
        " ".join(catalogue.combination(k, ADJECTIVES, NOUNS, LINKS, NOUNS)),
        0,
    ),
}


@contextmanager
def _running(bench: Bench) -> Iterator[tuple[Site, dict[str, str]]]:
    """A new site, acting as the first publisher, and everyone's tokens."""
    senders, societies = {_FIRST: sender_of(1), _SECOND: sender_of(2)}, [SOCIETY, _WARM_UP]
    plan = {
        "societies": [{"code": each} for each in societies],
        "publishers": [
            {"code": code, "name": name, "ipi_name_number": ipi, "societies": societies}
            for code, name, ipi in senders.values()
        ],
        "users": [
            *({"email": e, "publisher": s.code, "role": "admin"} for e, s in senders.items()),
            {"email": _STAFF, "society": SOCIETY, "role": "viewer"},
        ],
    }
    with a_site() as site:
        (site.home / "plan.json").write_text(json.dumps(plan))
        made = site.run("provision", site.home / "plan.json")
        assert made.returncode == 0, made.stderr
        tokens = json.loads(made.stdout)["tokens"]
        site.token = tokens[_FIRST]
        site.start()
        # Big enough to wake both workers, or a cold first file would flatter the second.
        site.reply_to(site.upload(bench.catalogue(max(bench.works // 10, 1)), _WARM_UP))
        yield site, tokens


def _answered(ack: bytes, status: bytes) -> int:
    return len(re.findall(rb"(?m)^ACK.{154}" + status, ack))


def _load(site: Site, path: Path, works: int, conflicts: int = 0) -> tuple[int, float]:
    """The upload's id, and the seconds to its ACK."""
    began = time.perf_counter()
    upload = site.upload(path, SOCIETY)
    ack = site.reply_to(upload, patience=120 + works / 50)
    seconds = time.perf_counter() - began
    found = (_answered(ack, b"AS"), _answered(ack, b"CO"), ack.count(b"\nEXC"))
    assert found == (works - conflicts, conflicts, conflicts), f"AS, CO and EXC were {found}."
    return upload, seconds


def _listed(site: Site, url: str | None) -> Iterator[Any]:
    while url:
        page = json.loads(site.call(urlsplit(url)._replace(scheme="", netloc="").geturl()))
        yield from page["results"]
        url = page["next"]


def _told_later(site: Site, upload: int) -> int:
    replies = json.loads(site.call(f"/api/v1/uploads/{upload}/"))["replies"][1:]
    return sum(_answered(site.call(urlsplit(each["url"]).path), b"CO") for each in replies)


def _rivals(bench: Bench, rival: Path, conflicts: int) -> tuple[float, float]:
    with _running(bench) as (site, tokens):
        upload, first = _load(site, bench.catalogue(), bench.works)
        site.token = tokens[_SECOND]
        _, second = _load(site, rival, bench.works, conflicts)
        site.token = tokens[_STAFF]
        cases = [each["state"] for each in _listed(site, "/api/v1/conflicts/?limit=1000")]
        assert cases == ["open"] * conflicts, f"{len(cases):,} cases, not {conflicts:,}."
        site.token = tokens[_FIRST]
        until("the later ACKs", lambda: _told_later(site, upload) >= conflicts, 60, pause=1)
        assert _told_later(site, upload) == conflicts, "The earlier side was told twice."
        return first, second


def _work_in(crowd: Crowd, k: int) -> Iterator[Record]:
    (title, writer), sender = crowd(k), sender_of(1)
    yield "NWR", {
        "title": title, "submitter_work_number": f"C{k:09d}", "distribution_category": "POP",
        "recorded_indicator": "U", "version_type": "ORI", "grand_rights_indicator": "N",
    }  # fmt: skip
    owned = catalogue.shares(5000, 10000)
    publisher: catalogue.Fields = {
        "party_number": "P00000001", "name": sender.name, "ipi_name_number": sender.ipi,
        "publisher_type": "E", "publisher_sequence": 1, "pr_society": "052", "mr_society": "044",
    }  # fmt: skip
    yield "SPU", publisher | owned
    yield catalogue.territory("SPT", publisher, 1, catalogue.WORLD, owned)
    credit = catalogue.Credit(writer, "CA", 10000, controlled=True, published=True)
    yield from catalogue.writer_records(1, credit, publisher)


def _crowded(bench: Bench, crowd: Crowd, numbers: range) -> Path:
    """Those works, under the headers of the first publisher's catalogue."""
    records = [
        (kind, fields | {"transaction_sequence": transaction, "record_sequence": sequence})
        for transaction, k in enumerate(numbers)
        for sequence, (kind, fields) in enumerate(_work_in(crowd, k))
    ]
    counts: catalogue.Fields = {"transaction_count": len(numbers)}
    records += [
        ("GRT", counts | {"group_id": 1, "record_count": len(records) + 2}),
        ("TRL", counts | {"group_count": 1, "record_count": len(records) + 4}),
    ]
    lines = (catalogue.template(kind, "2.2", tuple(f)).format_map(f) for kind, f in records)
    headers = bench.catalogue(1).read_bytes().splitlines(keepends=True)[:2]
    path = bench.folder / "crowded.V22"
    path.write_bytes(b"".join(headers) + "".join(lines).encode())
    return path


def _into_a_crowd(bench: Bench, crowd: Crowd, sample: int, size: int) -> tuple[float, float]:
    """The seconds for a sample of such works: with none registered, and then with `size`."""
    with _running(bench) as (site, _):
        parts = (range(sample), range(sample, size), range(size, size + sample))
        first, _middle, last = (
            _load(site, _crowded(bench, crowd, part), len(part))[1] for part in parts
        )
        return first, last


def _best(bench: Bench, run: Callable[[], tuple[float, float]]) -> tuple[float, float]:
    before, after = zip(*(run() for _ in range(bench.runs)), strict=True)
    return min(before), min(after)


def _require_rate(bench: Bench, rate: float, what: str) -> None:
    if bench.works == MARKED_WORKS:
        assert rate >= LEAST_RATE, f"{what} must load at {LEAST_RATE:.0%} of the first rate."


def measure(bench: Bench) -> Iterator[Figure]:
    rival, conflicts = bench.folder / "rival.V22", int(bench.works * OVERLAP)
    options = f"--works {bench.works} --seed 2 --overlap-seed 1 --overlap {OVERLAP}"
    catalogue.main([*options.split(), str(rival)])
    first, second = _best(bench, partial(_rivals, bench, rival, conflicts))
    yield Figure("first catalogue", first)
    yield Figure(f"second, {conflicts:,} conflicts: {first / second:.0%} of its rate", second)
    _require_rate(bench, first / second, "The second catalogue")

    sample, size = max(bench.works // 10, 1), max(bench.works // 2, 2)
    for name, crowd in CROWDS.items():
        first, last = _best(bench, partial(_into_a_crowd, bench, crowd, sample, size))
        yield Figure(f"{sample:,} works {name}", first, is_comparable=False)
        label = f"the same after {size:,}: {first / last:.0%} of that rate"
        yield Figure(label, last, is_comparable=False)
        _require_rate(bench, first / last, f"Further works {name}")
