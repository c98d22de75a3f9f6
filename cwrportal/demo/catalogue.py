"""Invents works. The same publisher always gets the same ones."""

from datetime import date
from itertools import product
from random import Random
from typing import NamedTuple

from works.domain import work as domain
from works.domain.identifiers import ipi_name_number_from, iswc_from
from works.domain.shares import Share
from works.domain.territories import WORLD

_MOODS = "PAPER VELVET COPPER MIDNIGHT SLEEPY BORROWED CROOKED FROSTED HUMMING PAINTED".split()
_MOODS += "QUIET RUSTY SALTED TANGLED UPSTAIRS WANDERING".split()
_THINGS = "LANTERNS KITES HARBOUR TEACUPS ORCHARD TRAMLINES UMBRELLA POSTCARDS".split()
_THINGS += "LIGHTHOUSE MARMALADE BICYCLE COMPASS CAROUSEL PEBBLES ATTIC WEATHERVANE".split()
_FORMS = ["", " WALTZ", " BLUES"]
_WRITERS = "SAMPLE SPECIMEN PLACEHOLDER FICTION MADEUP PRETEND FIGMENT MOCKUP".split()
_FIRST_NAMES = "ALTO BASSO CODA DOLCE ETUDE FUGUE".split()
_SPLITS = [(10000,), (5000, 5000), (5000, 5000), (7500, 2500), (3334, 3333, 3333)]
GERMANY, AUSTRIA = "0276", "0040"


class Company(NamedTuple):
    number: int
    code: str
    name: str

    @property
    def ipi_name_number(self) -> str:
        return ipi_name_number_from(f"00999{self.number:04d}")


SUB_PUBLISHER = Company(90, "BSP", "BEISPIEL MUSIKVERLAG")
OUTSIDER = Company(91, "ELS", "EXAMPLE ELSEWHERE SONGS")


def invented_works(company: Company, count: int, society: str) -> list[domain.Work]:
    titles = [f"{mood} {thing}{form}" for form, mood, thing in product(_FORMS, _MOODS, _THINGS)]
    Random(0).shuffle(titles)
    own = titles[company.number :: 4][:count]  # No two companies share a title.
    return [_work(company, index, title, society) for index, title in enumerate(own, 1)]


def _work(company: Company, index: int, title: str, society: str) -> domain.Work:
    chance, serial = Random(title), f"999{company.number}{index:05d}"
    work = domain.Work(
        title=title,
        submitter_work_number=f"{company.code}{index:05d}",
        iswc=iswc_from(serial) if chance.random() < 0.6 else "",
        language_code="EN",
        duration=chance.randrange(130, 320),
        text_music_relationship="MTX",
        grand_rights_indicator="N",
        priority_flag="Y" if chance.random() < 0.08 else "",
    )
    split = chance.choice(_SPLITS)
    ours = split[: chance.randint(1, len(split))]
    theirs = split[len(ours) :]
    work.publishers = a_chain(company, ours, society, has_sub_publisher=chance.random() < 0.3)
    if theirs:
        work.publishers.append(a_publisher(OUTSIDER, theirs, "010", sequence=2, controlled=False))
    people = chance.sample(range(company.number * 12, company.number * 12 + 12), len(split))
    for place, (person, share) in enumerate(zip(people, split, strict=True)):
        role = "CA" if len(split) == 1 else ("C", "A", "CA")[place]
        work.writers.append(
            a_writer(person, role, share, society, company if place < len(ours) else None)
        )
    if chance.random() < 0.3:
        work.other_titles.append(domain.Title(title=f"{title} (ACOUSTIC)"))
    if chance.random() < 0.6:
        work.recorded_indicator = "Y"
        work.performers.append(domain.Performer(last_name="THE IMAGINARY QUARTET"))
        work.recordings.append(
            domain.Recording(
                recording_title=title,
                isrc=f"ZZ{company.code}25{index:05d}",
                isrc_validity="Y",
                release_date=date(2025, chance.randint(1, 12), 14),
                release_duration=work.duration,
                album_title="SONGS THAT NEVER WERE",
                album_label="EXAMPLE RECORDS",
            )
        )
    return work


def a_publisher(
    company: Company,
    split: tuple[Share, ...],
    society: str,
    *,
    sequence: int = 1,
    controlled: bool = True,
) -> domain.Publisher:
    """It owns half of its writers' performing right, and all of the others."""
    return domain.Publisher(
        name=company.name,
        party_number=f"P{company.number}",
        ipi_name_number=company.ipi_name_number,
        publisher_sequence=sequence,
        controlled=controlled,
        pr_society=society,
        mr_society=society,
        pr_share=sum(share // 2 for share in split),
        mr_share=sum(split),
        sr_share=sum(split),
    )


def collecting(tis_code: str, owner: domain.Shareholder) -> domain.TerritoryShare:
    pr, mr, sr = owner.shares
    return domain.TerritoryShare(tis_code=tis_code, pr_share=pr, mr_share=mr, sr_share=sr)


def a_chain(
    company: Company, split: tuple[Share, ...], society: str, *, has_sub_publisher: bool
) -> list[domain.Publisher]:
    original = a_publisher(company, split, society)
    original.territories = [collecting(WORLD, original)]
    if not has_sub_publisher:
        return [original]
    sub = a_publisher(SUB_PUBLISHER, (), "035")
    sub.publisher_type, sub.agreement_type = "SE", "PG"
    for country in (GERMANY, AUSTRIA):
        original.territories.append(
            domain.TerritoryShare(tis_code=country, inclusion_indicator="E")
        )
        sub.territories.append(collecting(country, original))
    return [original, sub]


def a_writer(
    person: int, role: str, share: Share, society: str, company: Company | None
) -> domain.Writer:
    writer = domain.Writer(
        last_name=_WRITERS[person % len(_WRITERS)],
        first_name=_FIRST_NAMES[person // len(_WRITERS) % len(_FIRST_NAMES)],
        party_number=f"W{person}",
        ipi_name_number=ipi_name_number_from(f"00998{person:04d}"),
        designation=role,
        controlled=company is not None,
        pr_society=society,
        pr_share=share - share // 2,
    )
    if company:
        writer.territories = [collecting(WORLD, writer)]
        writer.publishers = [
            domain.PublisherLink(
                publisher_sequence=1,
                publisher_party_number=f"P{company.number}",
                publisher_name=company.name,
            )
        ]
    return writer
