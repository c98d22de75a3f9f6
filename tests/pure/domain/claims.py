"""Statements for the tests of matching and overlap. Shares are percentages."""

from tests.builders import ipi_of
from works.domain.lines import Stake
from works.domain.overlap import EVERYTHING, Comparison
from works.domain.work import Publisher, PublisherLink, TerritoryShare, Work, Writer

WORLD, GERMANY, FRANCE, EUROPE = "2136", "0276", "0250", "2120"


def _shares(percents):
    return {f"{r}_share": round(100 * p) for r, p in zip(("pr", "mr", "sr"), percents, strict=True)}


def _party(name, owns, collects, controlled):
    if collects is None:
        collects = {WORLD: owns} if controlled else {}
    territories = [
        TerritoryShare(tis_code=code, **_shares(percents))
        if percents
        else TerritoryShare(tis_code=code, inclusion_indicator="E")
        for code, percents in collects.items()
    ]
    numbers = {"party_number": name[:9], "ipi_name_number": ipi_of(name) if name else ""}
    return numbers | _shares(owns) | {"territories": territories, "controlled": controlled}


def publisher(name, share, chain=1, collects=None, controlled=True):
    """It owns half of the performing right in its share, and all of the other two."""
    values = _party(name, (share / 2, share, share), collects, controlled)
    return Publisher(name=name, publisher_sequence=chain, **values)


def writer(name, share=100, chains=(1,), controlled=True, **changes):
    values = _party(name, (share / 2, 0, 0), None, controlled) | changes
    links = [PublisherLink(publisher_sequence=each) for each in chains if controlled]
    return Writer(last_name=name, publishers=links, **values)


def work(*parties, title="PAPER LANTERNS", **header):
    return Work(
        title=title,
        submitter_work_number="W1",
        publishers=[each for each in parties if isinstance(each, Publisher)],
        writers=[each for each in parties if isinstance(each, Writer)],
        **header,
    )


def publishing(name, author, share=100, collects=None):
    """One publisher for one writer. The rest of the work is somebody else's."""
    parties = [publisher(name, share, collects=collects), writer(author, share)]
    if share < 100:
        parties += [publisher("", 100 - share, 2, controlled=False)]
        parties += [writer("", 100 - share, controlled=False)]
    return work(*parties)


def compared(*works, caps=None, scope=EVERYTHING, borders=()):
    stakes = {n: Stake(each, (caps or {}).get(n, ())) for n, each in enumerate(works)}
    return Comparison(stakes, scope, borders)
