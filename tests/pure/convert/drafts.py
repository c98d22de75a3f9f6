"""Works with every shape of chain and territory. Most are valid in CWR 2.2."""

from decimal import Decimal

from tests.builders import a_work
from works.domain.collection import by_region, collection_of
from works.domain.shares import divide

WORLD, EUROPE, GERMANY, FRANCE, JAPAN = "2136", "2120", "0276", "0250", "0392"


def _percents(*shares):
    return tuple(str(Decimal(share) / 100) for share in shares)


def _owning(shares):
    return dict(zip(("pr", "mr", "sr"), shares, strict=True))


def _controlled_chain(work, name, owned, rng):
    shares, half = _percents(*owned), _percents(*(share // 2 for share in owned))
    nothing = {"pr": 0, "mr": 0, "sr": 0}
    own, other, kind = rng.choice(
        [
            ({WORLD: shares}, None, ""),
            ({EUROPE: shares}, None, ""),
            ({WORLD: (shares[0], 0, 0)}, None, ""),
            ({WORLD: (shares[0], *half[1:])}, None, ""),
            ({WORLD: shares, JAPAN: (shares[0], *half[1:])}, None, ""),  # The later replaces.
            ({WORLD: shares, GERMANY: None}, None, ""),
            ({WORLD: shares, EUROPE: None}, {EUROPE: shares, FRANCE: None}, "SE"),
            ({}, {GERMANY: shares}, "SE"),
            ({}, {JAPAN: shares}, "SE"),
            ({}, {WORLD: shares}, "AM"),
            ({}, {WORLD: shares}, "AQ"),
            ({}, None, ""),
            ({WORLD: shares, GERMANY: None}, {GERMANY: half}, "SE"),  # Its shares change.
            ({WORLD: half}, {WORLD: half}, "AM"),
            ({WORLD: half}, {WORLD: half}, "PA"),
        ]
    )
    first, second = (nothing, _owning(shares)) if kind == "AQ" else (_owning(shares), nothing)
    work = work.with_publisher(name, collects=own, **first)
    if other == {GERMANY: half}:
        work = work.set("SPT", shares_change="Y")
    if own == {EUROPE: shares} and rng.random() < 0.5:
        elsewhere = dict(zip(("pr_share", "mr_share", "sr_share"), owned, strict=True))
        last = sum(row.record_type == "SPT" for row in work.rows)
        work = work.add("OPT", after=f"SPT#{last}", tis_code=JAPAN, **elsewhere)
    if other:
        work = work.with_publisher(f"{name} TWO", collects=other, publisher_type=kind, **second)
    return work


def _opening(work):
    return [
        row
        for row in work.rows
        if row.record_type in ("SPU", "OPU") and not row.stands_in
        if row.values.get("publisher_type", "E") in ("E", "PA")
    ]


def any_work(rng, number="W1"):
    work, writers = a_work(number), []
    count = rng.randint(1, 4)
    ours = rng.randint(1, count)
    writers_own_nothing = rng.random() < 0.15
    for n, part in enumerate(divide(10000, [rng.randint(1, 3) for _ in range(count)])):
        is_ours, is_published = n < ours, n < ours or rng.random() < 0.6
        taken = rng.choice([part, part, part // 2])
        owned = (part // 2, taken, taken) if is_published else (0, 0, 0)
        left = [part - share for share in owned]
        if writers_own_nothing:
            is_published, owned, left = True, (0, part, part), (0, 0, 0)
        kept, name = _percents(*left), f"HOUSE {'ABCD'[n]}"
        chain = len(_opening(work)) + 1
        if is_ours:
            work = _controlled_chain(work, name, owned, rng)
        elif is_published:
            collects = rng.choice([{}, {}, {WORLD: _percents(*owned)}, {EUROPE: _percents(*owned)}])
            work = work.with_publisher(
                name, controlled=False, collects=collects, **_owning(_percents(*owned))
            )
        narrower = [{EUROPE: kept}, {WORLD: kept, GERMANY: None}, {JAPAN: kept, FRANCE: kept}]
        collects = rng.choice(narrower) if rng.random() < 0.25 else {WORLD: kept}
        if writers_own_nothing or not (is_ours or rng.random() < 0.3):
            collects = {}
        cited = (chain,) if is_published and (is_ours or rng.random() < 0.5) else ()
        writers.append(
            {"controlled": is_ours, "collects": collects, "chains": cited} | _owning(kept)
        )
    for n, writer in enumerate(writers):
        work = work.with_writer(f"WRITER {'ABCD'[n]}", **writer)
    return work


def collected(party, controlled):
    stated = collection_of(each for each in party.territories if each.controlled == controlled)
    return [(countries, shares) for countries, (shares,) in by_region([stated])]
