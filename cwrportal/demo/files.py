"""The demo's files: mostly right, with the mistakes that publishers really make."""

import io
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from datetime import datetime, timedelta
from typing import NamedTuple

from cwrportal.demo.agreements import ENDED, ENDED_FOR, invented_agreements
from cwrportal.demo.catalogue import Company, invented_works
from cwrportal.demo.rivals import rival_works
from ingest.formats.cwr.filenames import file_name
from ingest.formats.cwr.from_domain import agreement_records, work_records
from ingest.formats.cwr.records import Record
from ingest.formats.cwr.versions import V21, V22, Version
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from works.domain.work import Title, Work

NORTH, SOUTH = "008", "074"
ALDER = Company(1, "ALD", "EXAMPLE ALDER MUSIC")
BIRCH = Company(2, "BIR", "EXAMPLE BIRCH SONGS")
CEDAR = Company(3, "CED", "EXAMPLE CEDAR EDITIONS")


class DemoFile(NamedTuple):
    company: Company
    name: str
    data: bytes
    sent_at: datetime


def _owns_too_much(work: Work) -> None:
    work.writers[0].pr_share += 1000


def _has_a_mistyped_iswc(work: Work) -> None:
    work.iswc = "T9999999990"


def _has_a_lower_case_title(work: Work) -> None:
    work.title = work.title.title()


def _has_an_unknown_title_type(work: Work) -> None:
    work.other_titles.append(Title(title=f"{work.title} (LIVE)", title_type="LV"))


def _has_no_composer(work: Work) -> None:
    for writer in work.writers:
        writer.designation = "A"


def _has_no_language(work: Work) -> None:
    work.language_code = ""


def _cites_an_unknown_agreement(work: Work) -> None:
    work.writers[0].publishers[0].society_agreement_number = "A000999"


def _cites_an_agreement_that_ended(work: Work) -> None:
    for writer in work.writers:
        if writer.controlled and writer.party_number == ENDED_FOR:
            writer.publishers[0].society_agreement_number = ENDED


_MISTAKES: dict[int, Callable[[Work], None]] = {  # By how often each is made.
    1: _cites_an_agreement_that_ended,
    8: _has_no_composer,
    11: _has_no_language,
    13: _has_a_mistyped_iswc,
    17: _owns_too_much,
    19: _cites_an_unknown_agreement,
    23: _has_an_unknown_title_type,
    29: _has_a_lower_case_title,
}


def _with_mistakes(works: list[Work]) -> list[Work]:
    spoilt = deepcopy(works)
    for every, mistake in _MISTAKES.items():
        for work in spoilt[every - 1 :: every]:
            mistake(work)
    return spoilt


def _revised(works: list[Work]) -> list[Work]:
    revised = deepcopy(works)
    for work in revised:
        work.other_titles.append(Title(title=f"{work.title} (RADIO EDIT)"))
    return revised


def _written(
    company: Company, version: Version, at: datetime, transactions: Iterable[Iterable[Record]]
) -> bytes:
    out = io.BytesIO()
    header = transmission_header(
        sender_type="PB", sender_id=company.ipi_name_number, sender_name=company.name, created=at
    )
    writer = TransmissionWriter(out, header, version)
    for records in transactions:
        writer.add(records)
    writer.finish()
    return out.getvalue()


def demo_files(now: datetime) -> Iterator[DemoFile]:
    """Oldest first."""
    alder, birch, cedar = (invented_works(each, 150, NORTH) for each in (ALDER, BIRCH, CEDAR))
    by_birch, by_cedar = rival_works(alder[9:58], BIRCH, CEDAR)
    plan: list[tuple[int, Company, str, Version, list[Work], list[Work]]] = [
        # Days ago, sender, society, version, new works, revisions.
        (27, ALDER, NORTH, V22, alder[:60], []),
        (22, BIRCH, NORTH, V22, _with_mistakes(birch[:70]), []),
        (18, CEDAR, SOUTH, V22, _with_mistakes(cedar[:50]), []),
        (13, ALDER, SOUTH, V22, alder[:40], []),
        (9, CEDAR, NORTH, V22, cedar[:35], []),
        (6, BIRCH, SOUTH, V21, birch[:30], []),
        (4, ALDER, NORTH, V22, [], _revised(alder[:6])),
        (3, BIRCH, NORTH, V22, by_birch, []),
        (2, CEDAR, NORTH, V22, by_cedar, []),
        (1, ALDER, NORTH, V22, _with_mistakes(alder[58:150]), _revised(alder[6:9])),
    ]
    sent = dict.fromkeys((ALDER, BIRCH, CEDAR), 0)
    opened: set[tuple[Company, str]] = set()
    for days, company, society, version, new, revised in plan:
        at = now - timedelta(days=days, minutes=37 * days)
        sent[company] += 1
        name = file_name(
            year=at.year,
            sequence=sent[company],
            sender=company.code,
            recipient=society,
            version=version,
        )
        is_first = (company, society) not in opened
        opened.add((company, society))
        agreements = invented_agreements(new, now.date()) if is_first else []
        transactions = [agreement_records(agreement) for agreement in agreements]
        transactions += [work_records(work, version) for work in new]
        transactions += [work_records(work, version, "REV") for work in revised]
        yield DemoFile(company, name, _written(company, version, at, transactions), at)


def file_to_try(now: datetime) -> bytes:
    """Works that the demo has not sent."""
    works = _with_mistakes(invented_works(ALDER, 180, NORTH)[150:])
    return _written(ALDER, V22, now, (work_records(work, V22) for work in works))
