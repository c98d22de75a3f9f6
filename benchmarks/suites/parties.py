"""A list of interested parties, from its upload over HTTP until it is in use, and then searched.

It has 50 parties for each of the catalogue's works: a million by default. It runs once.
"""

import json
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random
from urllib.parse import quote

from benchmarks.bench import Bench, Figure, timed
from benchmarks.services import until
from benchmarks.site import Site, a_site
from benchmarks.suites.upload import SOCIETY, _peaks
from works.domain.identifiers import ipi_base_number_from, ipi_name_number_from

_ADMIN = "admin@example.com"
_SYLLABLES = [first + second for first in "BDFGKLMNPRSTVZ" for second in "AEIOU"]


def write_list(path: Path, count: int) -> None:
    """Names and both numbers are in unrelated orders, which is the worst case for the indexes."""
    chance = Random(1)
    with path.open("w") as file:
        file.write("IPI name number,IPI base number,Name,First name,Kind,PR society,MR society\n")
        for index in range(1, count + 1):
            number = ipi_name_number_from(f"{index * 7919 % 99_999_989:09d}")
            base = ipi_base_number_from(f"{chance.randrange(10**9):09d}")
            last, first = ("".join(chance.choices(_SYLLABLES, k=k)) for k in (3, 2))
            file.write(f"{number},{base},{last},{first},writer,PRS,044\n")


def _load(site: Site, path: Path, count: int) -> None:
    pk = site.send_file("/api/v1/party-lists/", path)["id"]

    def is_in_use() -> bool:
        load = json.loads(site.call(f"/api/v1/party-lists/{pk}/"))
        assert load["state"] in ("loading", "current"), load
        return (load["state"], load["party_count"]) == ("current", count)

    until("the list", is_in_use, 120 + count / 1000, pause=0.5)


def measure(bench: Bench) -> Iterator[Figure]:
    database = "PostgreSQL" if os.environ.get("DATABASE_URL") else "SQLite"
    count, path = bench.works * 50, bench.folder / "parties.csv"
    write_list(path, count)
    plan = {
        "societies": [{"code": SOCIETY}],
        "users": [{"email": _ADMIN, "society": SOCIETY, "role": "admin"}],
    }
    with a_site() as site:
        (site.home / "plan.json").write_text(json.dumps(plan))
        made = site.run("provision", site.home / "plan.json")
        site.token = json.loads(made.stdout)["tokens"][_ADMIN]
        site.start()
        seconds = timed(partial(_load, site, path, count))
        yield Figure(f"{count:,} parties, {database}", seconds, _peaks(site), is_comparable=False)
        for words in ("", ipi_name_number_from("000007919"), "BADA", "DO BADAFA", "B"):
            search = partial(site.call, f"/api/v1/parties/?search={quote(words)}")
            seconds = min(timed(search) for _ in range(bench.runs))
            yield Figure(f'parties, search for "{words}"', seconds, is_comparable=False)
