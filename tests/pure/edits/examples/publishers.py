"""SPU, OPU and NPN, and chains of title."""

from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import (
    ACQUIRED,
    NOTHING,
    OTHER_PUBLISHER,
    SUB_PUBLISHED,
    WORK,
    co_published,
    holding,
    joined_by,
)
from tests.pure.edits.examples.table import Values, case, edit, field
from tests.pure.edits.examples.values import codes

field("SPUF002", "SPU", "party_number", values.ENTERED)
field("SPUF002", "OPU", "party_number", Values([""], []))
field("SPUF004", "SPU OPU", "name", values.ENTERED)
field("SPUF037", "SPU OPU", "name", values.NAME)
field("SPUF005", "SPU", "publisher_type", Values(["E"], [""]))
field("SPUF006", "SPU", "publisher_type", Values(["E"], ["XX"]))
field("SPUF028", "OPU", "publisher_type", codes("E", "XX", required=True))
field("SPUF007", "SPU", "unknown_indicator", codes("", "Y N"))
field("SPUF008", "OPU", "unknown_indicator", codes("N", "U"))
field("SPUF009", "OPU", "unknown_indicator", codes("N", "Y"))
field("SPUF023", "SPU OPU", "tax_id", values.TAX_ID)
field("SPUF010", "OPU", "ipi_name_number", values.IPI_NAME_NUMBER)
field("SPUF010", "SPU", "ipi_name_number", values.IPI_NAME_NUMBER._replace(good=[]))
field("SPUF024", "SPU OPU", "ipi_base_number", values.IPI_BASE_NUMBER)
field("SPUF012", "SPU OPU", "pr_society", values.SOCIETY)
field("SPUF015", "SPU OPU", "mr_society", values.SOCIETY)
field("SPUF017", "SPU OPU", "sr_society", values.SOCIETY)
field("SPUF013", "SPU OPU", "pr_share", values.UP_TO_HALF)
field("SPUF016", "SPU OPU", "mr_share", values.UP_TO_WHOLE)
field("SPUF018", "SPU OPU", "sr_share", values.UP_TO_WHOLE)
field("SPUF020", "SPU OPU", "special_agreements_indicator", codes("L", "X"))
field("SPUF027", "OPU", "special_agreements_indicator", codes("L", "R N"))
field("SPUF027", "SPU", "special_agreements_indicator", codes("R", ""))
field("SPUF021", "SPU OPU", "first_recording_refusal", values.YES_OR_NO)
field("SPUF030", "SPU OPU", "agreement_type", codes("PG", "XX"))
field("SPUF031", "SPU OPU", "usa_license_indicator", codes("B", "X"))

UNKNOWN = {"name": "", "unknown_indicator": "Y"}
edit("SPUF004", passes=[holding("OPU", **UNKNOWN)], fails=[holding("SPU", **UNKNOWN)])
edit(
    "SPUF029",
    passes=[holding("SPU", name="GEMA"), holding("OPU", name="GEMA SONGS", ipi_name_number="")],
    fails=[
        holding(kind, name="GEMA", ipi_name_number=n)
        for kind in ("SPU", "OPU")
        for n in ("", "00123456791")
    ],
)
edit(
    "SPUF040",
    passes=[ACQUIRED.set("SPU", ipi_name_number=""), holding("OPT").set("OPU", ipi_name_number="")],
    fails=[holding("SPU", ipi_name_number=""), SUB_PUBLISHED.set("SPU#2", ipi_name_number=0)],
)

ORIGINAL = WORK.with_publisher()
OTHER_ORIGINAL = OTHER_PUBLISHER.with_publisher("TEASEL MUSIC", **NOTHING, controlled=False)
APPOINTED = ("SE", "AM", "ES")

edit(
    "SPUR003",
    passes=[joined_by(ORIGINAL, kind) for kind in (*APPOINTED, "PA")],
    fails=[
        *(joined_by(ORIGINAL, kind, sr="0.01") for kind in (*APPOINTED, "PA")),
        joined_by(OTHER_PUBLISHER, "SE", mr="0.01", controlled=False),
    ],
)
edit(
    "SPUF019",
    passes=[WORK, ACQUIRED, case(holding("OPU", publisher_type=""), also="SPUF028")],
    fails=[holding("SPU", publisher_type="XX")],
)
edit(
    "SPUR008",
    passes=[ACQUIRED, ACQUIRED.set("SPU#2", mr_share=0, sr_share=0)],
    fails=[joined_by(ACQUIRED, "AQ", "TEASEL MUSIC")],
)
edit(
    "SPUF001",
    passes=[co_published(), co_published(controlled=False)],
    fails=[
        *(holding("SPU", publisher_sequence=n) for n in (0, 2, "", "X")),
        co_published(publisher_sequence=3),
        co_published(publisher_sequence=3, controlled=False),
    ],
)
edit(
    "SPUR002",
    passes=[WORK, joined_by(ORIGINAL, "PA")],
    fails=[holding("SPU", publisher_type=kind) for kind in (*APPOINTED, "AQ")],
)
edit(
    "SPUR005",
    passes=[SUB_PUBLISHED, joined_by(OTHER_PUBLISHER, "SE", controlled=False)],
    fails=[
        *(joined_by(ORIGINAL, kind, publisher_sequence=2) for kind in APPOINTED),
        joined_by(OTHER_PUBLISHER, "SE", controlled=False, publisher_sequence=2),
    ],
)
edit(
    "SPUF032",
    passes=[ACQUIRED, joined_by(ACQUIRED, "AQ", "TEASEL MUSIC", mr="0.01")],
    fails=[
        holding("SPU", publisher_type="AQ"),
        joined_by(joined_by(ACQUIRED, "SE", "CAMPION MUSIC"), "AQ", "TEASEL MUSIC", mr="0.01"),
    ],
)
edit(
    "NWRT016",
    passes=[co_published(controlled=False)],
    fails=[
        joined_by(ORIGINAL, "SE", controlled=False),
        joined_by(co_published(), "E", "TEASEL MUSIC", controlled=False, publisher_sequence=1),
    ],
)
edit(
    "NWRT017",
    passes=[co_published(), OTHER_ORIGINAL],
    fails=[co_published(publisher_sequence=1), OTHER_ORIGINAL.set("OPU#2", publisher_sequence=1)],
)

field("NPNF001", "NPN", "publisher_sequence", Values([1], [2, ""]))
field("NPNF002", "NPN", "party_number", Values([], ["N9", ""]))
edit("NPNF002", passes=[holding("NPN"), holding("OPU", party_number="").add("NPN", after="OPU")])
field("NPNF003", "NPN", "name", values.ENTERED)
field("NPNF004", "NPN", "language_code", values.LANGUAGE)
edit(
    "NPNR001",
    passes=[holding("NPN"), OTHER_PUBLISHER.add("NPN", after="OPU")],
    fails=[WORK.add("NPN", after="SPT"), WORK.add("NPN"), holding("NPN").add("NPN", after="NPN")],
)
