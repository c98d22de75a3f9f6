"""A royalty statement, from its upload over HTTP until it is ready, and then its pages.

It has 50 lines for each of the catalogue's works: a million by default. Nine in ten of its works
are in the catalogue. The yardstick slices every field and inserts the stored ones into bare SQLite.
"""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from decimal import Decimal
from functools import partial
from operator import itemgetter
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.bench import Bench, Figure, timed
from benchmarks.services import until
from benchmarks.site import Site, a_site
from benchmarks.suites.upload import SOCIETY, _peaks
from ingest.formats.crd.layout import LAYOUTS
from ingest.formats.crd.records import write_record
from works.domain.identifiers import iswc_from

LINES_A_WORK = 50
_COUNTRIES = "GB GB GB GB DE FR US ES IT NL SE JP AU BR CA".split()
_STORED = """
    work_code iswc usage_group usage_description territory_code period quantity gross_amount
    commission tax net_amount sign
""".split()


def _iswc(n: int) -> str:
    return iswc_from(f"{n + 1:09d}")


def write_statement_of(path: Path, works: int) -> None:
    """Lines are spliced from parts, since writing each field by field takes minutes."""
    chance, fields, total = Random(1), LAYOUTS["PRF"].fields, 0
    same = {"record_type": "PRF", "distribution_code": "2026071", "quantity": 3}
    usages = [
        write_record(
            same
            | {"usage_group": f"U{n % 40}", "usage_description": f"Example Station {n % 40}"}
            | {"territory_code": chance.choice(_COUNTRIES), "period": f"20260{n % 3 + 1}202603"},
            4,
        ).encode()
        for n in range(600)
    ]
    header = {"record_type": "HDR", "sequence_number": 1, "society_code": "052", "currency": "GBP"}
    header |= {"creation_date": date(2026, 7, 15), "amount_decimals": 4, "version": "04.01"}
    count = works * LINES_A_WORK
    with path.open("wb") as file:
        file.write(write_record(header, 4).encode() + b"\r\n")
        for number in range(2, count + 2):
            line, n, amount = (
                bytearray(chance.choice(usages)),
                chance.randrange(works),
                chance.randrange(10**5),
            )
            total += amount
            own = {"work_title": f"SONG {n}", "work_code": f"{n:06d}AB", "iswc": _iswc(n)}
            own |= dict.fromkeys(("gross_amount", "net_amount"), f"{amount:018d}")
            for name, text in (own | {"sequence_number": f"{number:010d}"}).items():
                line[fields[name].span] = text.encode().ljust(fields[name].size)
            file.write(line + b"\r\n")
        money = Decimal(total).scaleb(-4)
        trailer = {"record_type": "TRL", "sequence_number": count + 2, "hash_total": 2 * money}
        trailer |= {"gross_total": money, "net_total": money}
        trailer |= {"prf_count": count, "transaction_count": count}
        file.write(write_record(trailer, 4).encode() + b"\r\n")


def insert_bare(path: Path, database: Path) -> None:
    names = list(LAYOUTS["PRF"].fields)
    cut, keep = LAYOUTS["PRF"].picker(*names), itemgetter(*map(names.index, _STORED))
    with closing(sqlite3.connect(database)) as bare, bare, path.open(encoding="latin-1") as file:
        bare.execute("PRAGMA journal_mode = WAL")
        bare.execute(f"CREATE TABLE line ({', '.join(_STORED)})")
        bare.execute("CREATE INDEX by_code ON line (work_code)")
        bare.execute("CREATE INDEX by_iswc ON line (iswc)")
        places = ", ".join("?" * len(_STORED))
        bare.executemany(f"INSERT INTO line VALUES ({places})", map(keep, map(cut, file)))
    database.unlink()


def _fill_the_catalogue(site: Site, works: int) -> None:
    societies = {"pr_society": "052", "mr_society": "044", "sr_society": "044"}
    shares = {"pr_share": "50", "mr_share": "100", "sr_share": "100"}
    site.send_json("/api/v1/catalogue/terms/", societies | shares, "PUT")

    def item(n: int) -> dict[str, Any]:
        writer = {"designation": "CA", "contribution": "50"} | societies
        writers = [writer | {"last_name": f"WRITER {each}"} for each in (n % 997, 1000 + n % 1009)]
        return {"work": {"title": f"SONG {n}", "iswc": _iswc(n), "writers": writers}}

    known = range(works * 9 // 10)
    for start in known[::1000]:
        items = list(map(item, known[start : start + 1000]))
        results = site.send_json("/api/v1/catalogue/bulk/", {"items": items})["results"]
        assert {each["outcome"] for each in results} == {"new"}, results[0]


def _load(site: Site, path: Path) -> None:
    url = f"/api/v1/statements/{site.send_file('/api/v1/statements/', path)['id']}/"

    def is_ready() -> bool:
        statement = json.loads(site.call(url))
        assert statement["state"] != "refused", statement["problem"]
        return bool(statement["state"] == "ready")

    until("the statement", is_ready, 900, pause=0.5)


def measure(bench: Bench) -> Iterator[Figure]:
    database = "PostgreSQL" if os.environ.get("DATABASE_URL") else "SQLite"
    write_statement_of(path := bench.folder / "statement.txt", bench.works)
    name = f"statement of {bench.works * LINES_A_WORK:,} lines"
    bare = timed(partial(insert_bare, path, bench.folder / "bare.sqlite3"))
    yield Figure(f"{name}, sliced and inserted bare", bare, is_comparable=False)
    with a_site() as site:
        site.provision([SOCIETY])
        site.start()
        _fill_the_catalogue(site, bench.works)
        seconds = timed(partial(_load, site, path))
        loaded = f"{name}, {database}: {seconds / bare:.1f} times bare"
        yield Figure(loaded, seconds, _peaks(site), is_comparable=False)
        pages = ["", "statements/1/", "statements/1/?by=writer", "statements/1/?by=usage", "to-do/"]
        pages += ["lines/?by=work&value=1", "lines/?by=writer&value=2", "lines/?by=usage&value=U7"]
        for page in pages:
            seconds = min(timed(partial(site.open_page, f"/royalties/{page}")) for _ in range(3))
            yield Figure(f"page royalties/{page}", seconds, is_comparable=False)
    path.unlink()
