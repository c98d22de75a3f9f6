"""SPT, OPT, SWT and OWT, and what is collected in each country."""

from ingest.formats.cwr.versions import V21, V22
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import (
    ACQUIRED,
    EUROPE,
    FRANCE,
    GERMANY,
    JAPAN,
    OTHER_PUBLISHER,
    OTHER_WRITER,
    PUBLISHERS_SHARE,
    SUB_PUBLISHED,
    UNPUBLISHED,
    WORK,
    WORLD,
    co_published,
    holding,
    joined_by,
    sub_published,
)
from tests.pure.edits.examples.table import Values, case, edit, field

SEQUENCE = Values([1], [0, "", "X"])

field("SPTF002", "SPT OPT", "party_number", Values([], ["N9", ""]))
field("SPTF006", "SPT OPT", "pr_share", values.UP_TO_HALF)
field("SPTF007", "SPT OPT", "mr_share", values.UP_TO_WHOLE)
field("SPTF008", "SPT OPT", "sr_share", values.UP_TO_WHOLE)
field("SPTF009", "SPT OPT", "tis_code", values.TERRITORY)
field("SPTF010", "SPT OPT", "inclusion_indicator", values.INCLUSION)
field("SPTF011", "SPT OPT", "shares_change", values.YES_OR_NO)
field("SPTF012", "SPT OPT", "sequence_number", SEQUENCE)
field("SPTF013", "SPT OPT", "sequence_number", Values([1], [2]))

field("SWTF002", "SWT", "party_number", Values([], ["N9", ""]))
field("SWTF013", "OWT", "party_number", Values([], ["N9", ""]))
field("SWTF003", "SWT OWT", "pr_share", values.UP_TO_WHOLE)
field("SWTF004", "SWT OWT", "mr_share", values.UP_TO_WHOLE)
field("SWTF005", "SWT OWT", "sr_share", values.UP_TO_WHOLE)
field("SWTF006", "SWT OWT", "tis_code", values.TERRITORY)
field("SWTF007", "SWT OWT", "inclusion_indicator", values.INCLUSION)
field("SWTF008", "SWT OWT", "shares_change", values.YES_OR_NO)
field("SWTF009", "SWT OWT", "sequence_number", SEQUENCE)
field("SWTF010", "SWT OWT", "sequence_number", Values([1], [2]))

edit("SPTF002", passes=[WORK, case(holding("OPT").set("OPU", party_number=""), only=V22)])
edit("SWTF002", passes=[WORK])
edit("SWTF013", passes=[holding("OWT"), holding("OWT").set("OWR", party_number="")])

NOT_JAPAN = {"inclusion_indicator": "E", "tis_code": JAPAN}
AROUND_AN_OPT = WORK.add("OPT", after="SPT", tis_code=JAPAN).add("SPT", after="OPT", **NOT_JAPAN)
TWO_OPTS_BETWEEN = AROUND_AN_OPT.add("OPT", after="OPT", tis_code=FRANCE)
AROUND_AN_NPN = WORK.add("NPN", after="SPT").add("SPT", after="NPN", **NOT_JAPAN)

edit(
    "SPTF013",
    passes=[
        SUB_PUBLISHED,
        case(AROUND_AN_NPN, also="NPNR001"),
        case(AROUND_AN_OPT, only=V21, also="NWRT008"),
        case(AROUND_AN_OPT, only=V22),
        case(AROUND_AN_OPT.set("OPT", sequence_number=1), only=V22),
        case(TWO_OPTS_BETWEEN.set("SPT#2", sequence_number=2), only=V22),
    ],
    fails=[
        *(SUB_PUBLISHED.set("SPT#2", sequence_number=n) for n in (1, 3)),
        holding("NPN").set("SPT", sequence_number=2),
        SUB_PUBLISHED.set("SPT#3", sequence_number=3),
        case(AROUND_AN_NPN.set("SPT#2", sequence_number=1), also="NPNR001"),
    ],
)
TWO_SWT = UNPUBLISHED.add("SWT", **NOT_JAPAN)
edit("SWTF010", passes=[TWO_SWT], fails=[TWO_SWT.set("SWT#2", sequence_number=n) for n in (1, 3)])

edit(
    "SPTF001",
    passes=[holding("NPN"), case(AROUND_AN_OPT, only=V22)],
    fails=[
        WORK.add("SPT"),
        OTHER_PUBLISHER.add("SPT", after="OPU"),
        OTHER_PUBLISHER.add("NPN", after="OPU").add("SPT", after="NPN"),
        case(holding("OPT").add("SPT", after="OPT"), only=V22),
    ],
)
edit(
    "SPTF014",
    passes=[holding("OPT"), AROUND_AN_OPT, WORK.add("OPT", after="SPU")],
    fails=[WORK.add("OPT"), WORK.add("OPT", after="NWR")],
)
edit(
    "SWTF001",
    passes=[holding("NWN"), TWO_SWT],
    fails=[WORK.add("SWT"), OTHER_WRITER.add("SWT"), OTHER_WRITER.add("NWN").add("SWT")],
)
edit(
    "SWTF011",
    passes=[holding("OWT").add("OWT"), OTHER_WRITER.add("NWN").add("OWT")],
    fails=[OTHER_WRITER.add("ALT").add("OWT"), holding("NWN").add("OWT", after="NWN")],
)
edit("SWTF012", passes=[holding("OWT")], fails=[WORK.add("OWT", after=k) for k in ("SWR", "SWT")])

edit(
    "NWRT007",
    passes=[ACQUIRED, OTHER_PUBLISHER, UNPUBLISHED],
    fails=[WORK.without("SPT"), case(WORK.without("SPT").add("OPT", after="SPU"), only=V22)],
)
edit(
    "NWRT020",
    passes=[OTHER_WRITER, WORK.with_publisher(pr=0, mr=50).with_writer(pr=0, mr=50, collects={})],
    fails=[WORK.without("SWT"), WORK.with_writer().with_writer("SORREL", pr="0.01", collects={})],
)

NONE = (0, 0, 0)
edit(
    "SPTR001",
    passes=[
        sub_published({WORLD: NONE}, {WORLD: PUBLISHERS_SHARE}),
        WORK.with_publisher(collects={WORLD: (0, 0, "0.01")}),
        case(holding("OPT", pr_share=0), only=V22),
    ],
    fails=[WORK.with_publisher(collects={WORLD: NONE}), co_published(collects={WORLD: NONE})],
)
edit(
    "SWTR001",
    passes=[
        TWO_SWT,
        holding("SWT", pr_share=0, mr_share=0),
        case(holding("OWT", pr_share=0), only=V22),
    ],
    fails=[UNPUBLISHED.add("SWT", tis_code=JAPAN)],
)
edit(
    "SWTR003",
    passes=[TWO_SWT],
    fails=[
        TWO_SWT.set("SWT#2", mr_share=1, sr_share=1),
        case(holding("OWT", inclusion_indicator="E"), only=V22),
    ],
)
edit(
    "SPTR005",
    passes=[
        co_published(),
        sub_published({WORLD: (25, 50, 50)}, {WORLD: (25, 50, 50)}),
        sub_published({WORLD: (50, 0, 0)}, {WORLD: (0, 100, 100)}),
        sub_published({WORLD: PUBLISHERS_SHARE, JAPAN: None}, {JAPAN: PUBLISHERS_SHARE}),
    ],
    fails=[
        sub_published({JAPAN: PUBLISHERS_SHARE}, {JAPAN: shares})
        for shares in [(50, 0, 0), (0, 100, 0), (0, 0, 100)]
    ],
)

HALF_WRITTEN = WORK.with_writer(pr=25)
edit(
    "SWTR002",
    passes=[
        HALF_WRITTEN.with_writer("SORREL", pr=25),
        HALF_WRITTEN.with_writer(pr=25, designation="A"),
        HALF_WRITTEN.with_writer(pr=25, collects={JAPAN: (25, 0, 0)}),
    ],
    fails=[HALF_WRITTEN.with_writer(pr=25)],
)

MECHANICAL = (0, 100, 0)
NOT_EUROPE = {WORLD: PUBLISHERS_SHARE, EUROPE: None}
BUT_FRANCE = NOT_EUROPE | {FRANCE: PUBLISHERS_SHARE}
edit(
    "NWRT014",
    passes=[
        WORK.with_writer(collects={WORLD: ("50.06", "0.06", "0.06")}),
        sub_published(NOT_EUROPE, {EUROPE: PUBLISHERS_SHARE}),
        sub_published(BUT_FRANCE, {GERMANY: PUBLISHERS_SHARE}),
        sub_published(BUT_FRANCE, {EUROPE: PUBLISHERS_SHARE, FRANCE: None}),
        # A party's later figure replaces its earlier one.
        sub_published({WORLD: PUBLISHERS_SHARE, FRANCE: (0, 40, 0)}, {FRANCE: (0, 60, 0)}),
    ],
    fails=[
        WORK.with_writer(collects={JAPAN: ("50.07", 0, 0)}),
        WORK.with_writer(collects={WORLD: (50, "0.07", 0)}),
        WORK.with_writer(collects={WORLD: (50, 0, "0.07")}),
        sub_published(BUT_FRANCE, {EUROPE: MECHANICAL}),
        # An exclusion removes only what came before it, and a zero share replaces nothing.
        sub_published({EUROPE: None, WORLD: PUBLISHERS_SHARE}, {GERMANY: MECHANICAL}),
        sub_published({WORLD: PUBLISHERS_SHARE, FRANCE: (50, 0, 0)}, {FRANCE: (0, 1, 0)}),
    ],
)


def beside_other_writer(share):
    return HALF_WRITTEN.with_writer(
        "SORREL", pr=25, controlled=False, collects={JAPAN: (share, 0, 0)}
    )


edit(
    "NWRT044",
    passes=[
        beside_other_writer("25.06"),
        co_published(controlled=False, collects={EUROPE: (25, "50.06", 50)}),
        # The other publisher owns half, but says nothing of what it collects.
        co_published(controlled=False).set("SPT", mr_share=10000).add("OWR").add("OWT"),
    ],
    fails=[
        beside_other_writer("25.07"),
        co_published(controlled=False, collects={EUROPE: (25, "50.07", 50)}),
        WORK.add("OPT", after="SPT", tis_code=JAPAN, sr_share=7),
    ],
)


def collecting(pr, territory=WORLD):
    """A chain that owns 50% of the performing right."""
    return WORK.with_publisher(collects={territory: (pr, 100, 100)})


SHORT = collecting(30)
edit(
    "NWRT027",
    passes=[
        collecting("49.94"),
        collecting(50, EUROPE),
        collecting(0),
        ACQUIRED,
        sub_published({WORLD: (30, 0, 0)}, {WORLD: ("20.06", 0, 0)}),
        SHORT.set("SPT", shares_change="Y"),
        joined_by(SHORT, "PA"),
        SHORT.with_writer().with_writer("SORREL", pr=0, designation="PA"),
        case(SHORT.add("OPT", after="SPT", pr_share=2000), only=V22),
    ],
    fails=[
        collecting("49.93"),
        SHORT.set("SPT", shares_change="N"),
        sub_published({WORLD: (30, 0, 0)}, {WORLD: ("20.07", 0, 0)}),
        sub_published({WORLD: (30, 0, 0)}, {WORLD: (20, 0, 0), JAPAN: None}),
        case(SHORT.add("OPT", after="SPT", pr_share=2000, tis_code=EUROPE), only=V22),
    ],
)
