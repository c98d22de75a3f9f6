"""Societies' own edits that need only the file. Each example meets all its recipient's edits."""

from tests.builders import a_file, a_work, an_agreement
from tests.builders.societies import Society
from tests.pure.edits.examples.subjects import (
    ALL_OF_IT,
    EUROPE,
    FRANCE,
    JAPAN,
    MODIFIED,
    NO_PUBLISHER,
    NOTHING,
    OTHER_WRITER,
    PUBLISHERS_SHARE,
    SUB_PUBLISHED,
    WORK,
    WORLD,
    joined_by,
)
from tests.pure.edits.examples.table import case, edit

BRAZIL, SPAIN, US = "0076", "0724", "0840"
NUMBERED = {"society_agreement_number": "S1"}


def appointing(where, kind="SE", original=None, **appointed):
    """The original publisher collects nothing, and another does for it."""
    work = WORK.with_publisher(collects={}, **original or {})
    return joined_by(work, kind, collects={where: PUBLISHERS_SHARE}, **appointed)


def with_second_writer(**values):
    return WORK.with_writer(pr=25).with_writer("SORREL", pr=25, controlled=False, **values)


def by_writer(last_name):
    """Nobody owns the performing right, as a public domain work must have it."""
    return WORK.with_publisher(pr=0).with_writer(last_name, **NOTHING, controlled=False)


UNKNOWN = with_second_writer().set("OWR", last_name="", unknown_indicator="Y")

edit(
    "NWRT040",
    passes=[WORK, SUB_PUBLISHED, appointing(BRAZIL, society_agreement_number="20200229")],
    fails=[
        appointing(BRAZIL),
        case(appointing(WORLD), recipient="093"),
        *(
            appointing(BRAZIL, society_agreement_number=number)
            for number in ("20210229", "20200229X", " 20200229")
        ),
    ],
    recipient="201",
)

AT_ASCAP = WORK.set("SPU", pr_society="010")
OUTSIDE_THE_US = {WORLD: PUBLISHERS_SHARE, US: None}
edit(
    "NWRT052",
    passes=[
        WORK,
        with_second_writer(),
        WORK.with_publisher(collects=OUTSIDE_THE_US),
        by_writer("DP"),
    ],
    fails=[WORK.with_writer(collects={WORLD: (50, 0, 0), US: ("49.93", 0, 0)})],
    recipient="010",
)
edit(
    "SPUR009",
    passes=[
        AT_ASCAP,
        appointing(US, original={"pr_society": "010"}),
        WORK.with_publisher(pr_society="010", controlled=False).with_writer(controlled=False),
    ],
    fails=[WORK.with_publisher(pr_society="010", collects=OUTSIDE_THE_US)],
    recipient="010",
)
edit(
    "SPTR006",
    passes=[SUB_PUBLISHED],
    fails=[WORK.with_publisher(collects={JAPAN: None, WORLD: PUBLISHERS_SHARE})],
    recipient="010",
)
edit(
    "SWTR004",
    passes=[WORK.with_writer(collects={WORLD: (50, 0, 0), JAPAN: None})],
    fails=[WORK.with_writer(collects={JAPAN: None, WORLD: (50, 0, 0)})],
    recipient="010",
)

JAZZ = a_work(distribution_category="JAZ")
edit(
    "NWRF021",
    passes=[JAZZ, JAZZ.set("SWR", pr_society="021").set("NWR", duration="000300")],
    fails=[JAZZ.set(party, pr_society="021") for party in ("SPU", "SWR")],
    recipient="021",
)


def affiliated(writer, publisher):
    return WORK.set("SWR", pr_society=writer).set("SPU", pr_society=publisher)


def in_chain(original, appointed, where=US, kind="SE"):
    return appointing(where, kind, {"pr_society": original}, pr_society=appointed)


edit(
    "NWRT048 PWRF006",
    passes=[affiliated("010", "010"), affiliated("021", "052"), affiliated("071", "010")],
    fails=[affiliated("010", "021"), affiliated("021", "071")],
    recipient="101",
)
edit(
    "SPUR013",
    passes=[in_chain("010", "010"), in_chain("010", "021", JAPAN)],
    fails=[in_chain("010", "021"), case(in_chain("010", "071", WORLD, "AM"), recipient="010")],
    recipient="707",
)
edit(
    "SPUR014",
    passes=[in_chain("021", "071"), in_chain("021", "010", JAPAN)],
    fails=[in_chain("021", "010"), in_chain("071", "010", WORLD, "AM")],
    recipient="021",
)


def at_gema(work):
    return work.set("SPU", mr_society="035").set("PWR", **NUMBERED)


def beside_an_agreement(work, number, *, comes_first):
    agreement = an_agreement(number)
    order = (agreement, work) if comes_first else (work, agreement)
    return lambda version: a_file(*order, version=version)


AT_GEMA = at_gema(WORK)
SPECIFIC = AT_GEMA.set("SPU", agreement_type="PS", submitter_agreement_number="A1")
EXCEPTIONAL = AT_GEMA.set("NWR", exceptional_clause="Y")
SPLIT = {"society_code": "035", "type_of_right": "PER", "subject_code": "GW", "note": "60 40"}
edit(
    "NWRT030",
    passes=[AT_GEMA, AT_GEMA.set("SPU", pr_society="035", mr_society="")],
    fails=[WORK, WORK.set("SPU", sr_society="035").set("SWR", pr_society="035")],
    recipient="035",
)
edit(
    "NWRT031",
    passes=[AT_GEMA, by_writer("PD").set("SPU", mr_society="035")],
    fails=[by_writer("DP")],
    recipient="035",
)
edit(
    "SPUF033",
    passes=[beside_an_agreement(SPECIFIC, "A1", comes_first=first) for first in (True, False)],
    fails=[
        SPECIFIC,
        SPECIFIC.set("SPU", submitter_agreement_number=""),
        beside_an_agreement(SPECIFIC, "A2", comes_first=True),
    ],
    recipient="035",
)
edit(
    "SPUF034",
    passes=[at_gema(appointing(JAPAN, agreement_type="PG", **NUMBERED))],
    fails=[at_gema(appointing(JAPAN, **NUMBERED))],
    recipient="035",
)
edit(
    "ARIF004",
    passes=[AT_GEMA, EXCEPTIONAL.add("ARI", **SPLIT)],
    fails=[EXCEPTIONAL, EXCEPTIONAL.add("ARI", **SPLIT | {"type_of_right": "ALL"})],
    recipient="035",
)

edit("NWRT032", passes=[WORK], fails=[OTHER_WRITER], recipient="034")


def in_roles(first, second):
    work = MODIFIED.with_writer(pr=40, designation=first).set("PWR", **NUMBERED)
    return work.with_writer("SORREL", pr=10, designation=second, controlled=False)


edit("NWRT046", passes=[in_roles("C", "AR")], fails=[in_roles("A", "AR")], recipient="052")
edit("NWRT047", passes=[in_roles("CA", "SA")], fails=[in_roles("C", "SA")], recipient="079")
edit(
    "SPUF041",
    passes=[
        appointing(JAPAN, **NUMBERED),
        joined_by(WORK.with_publisher(), "AM").set("PWR", **NUMBERED),
    ],
    fails=[appointing(JAPAN, kind) for kind in ("SE", "AM", "ES")],
    recipient="319",
)
edit(
    "PWRF014",
    passes=[
        WORK.set("PWR", **NUMBERED),
        appointing(JAPAN, **NUMBERED),
        WORK.with_writer(controlled=False, chains=(1,)),
    ],
    fails=[WORK],
    recipient="052",
)

SACEM = {"pr_society": "058"}
edit("NWRT041", passes=[WORK.set("SPU", **SACEM)], fails=[WORK], recipient="058")
edit(
    "SPUF038",
    passes=[
        appointing(FRANCE, agreement_type="PG", **SACEM, **NUMBERED),
        appointing(JAPAN, agreement_type="PG", **SACEM),
    ],
    fails=[appointing(JAPAN, **SACEM), appointing(EUROPE, agreement_type="PG", **SACEM)],
    recipient="058",
)
edit(
    "SWRF031",
    passes=[
        with_second_writer().set("SPU", **SACEM),
        case(WORK.set("SPU", **SACEM).set("SWR", last_name=""), also="SWRF003"),
    ],
    fails=[UNKNOWN.set("SPU", **SACEM)],
    recipient="058",
)

AT_SESAC = WORK.set("SWR", pr_society="071")
edit(
    "RECF013",
    passes=[
        AT_SESAC,
        WORK.add("REC"),
        AT_SESAC.add("REC", recording_format="A", recording_technique="D"),
    ],
    fails=[AT_SESAC.add("REC", recording_technique="D"), AT_SESAC.add("REC", recording_format="A")],
    recipient="071",
)


def in_spain(*shares):
    return WORK.with_publisher(collects={WORLD: PUBLISHERS_SHARE, SPAIN: shares})


def with_other_publisher(share):
    work = WORK.with_publisher(pr=25, collects={SPAIN: (share, 100, 100)}).set(
        "SPT", shares_change="Y"
    )
    return work.with_publisher("TEASEL MUSIC", pr=25, mr=0, sr=0, controlled=False)


edit(
    "NWRT036",
    passes=[with_second_writer(), in_spain(50, "99.94", 100), by_writer("FENNEL")],
    fails=[in_spain(50, "99.93", 100), WORK.with_publisher(collects={WORLD: (50, 100, 0)})],
    recipient="072",
)
edit(
    "NWRT037",
    passes=[with_other_publisher("25.06")],
    fails=[with_other_publisher("25.07")],
    recipient="072",
)
edit("NWRT038", passes=[WORK], fails=map(by_writer, ("DP", "PUBLIC DOMAIN")), recipient="072")
ALL_THREE_NAMES = by_writer("DP").add("OWR", last_name="PD").add("OWR", last_name="PUBLIC DOMAIN")
edit("NWRT038", fails=[ALL_THREE_NAMES], recipient="072")
edit(
    "SPUR011",
    passes=[SUB_PUBLISHED, appointing(SPAIN, **NUMBERED), appointing(SPAIN, agreement_type="PS")],
    fails=[appointing(SPAIN), appointing(EUROPE, agreement_type="PG")],
    recipient="072",
)
edit(
    "SPUR012",
    passes=[WORK, WORK.set("SPU", pr_society="072", agreement_type="OG")],
    fails=[WORK.set("SPU", pr_society="072"), WORK.set("SPU", mr_society="072")],
    recipient="072",
)
edit("SWRF027", passes=[with_second_writer()], fails=[UNKNOWN], recipient="072")
edit(
    "SWRF028",
    passes=[WORK.with_writer("UNKNOWNSON")],
    fails=[WORK.with_writer("DESCONOCIDO"), with_second_writer().set("OWR", last_name="UNKNOWN")],
    recipient="072",
)

edit(
    "NWRT042",
    passes=[WORK, WORK.set("SWR", designation="C")],
    fails=[WORK.set("SWR", designation="A")],
    recipient="074",
)

IN_JAPAN = NO_PUBLISHER.with_writer(**ALL_OF_IT, collects={JAPAN: (100, 100, 100)}, chains=())
edit(
    "NWRT500",
    passes=[WORK, IN_JAPAN.set("SWR", mr_society="008")],
    fails=[IN_JAPAN, OTHER_WRITER.add("OWT", pr_share=10000)],
    given=Society("008", {"NWRT500": "reject"}),
)
