"""Territory records, and what the parties collect together in each recipient's view."""

from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import EUROPE, GERMANY, JAPAN, WORLD
from tests.pure.edits.examples.table import Values, case
from tests.pure.edits.examples.values import codes
from tests.pure.edits.examples3.table import (
    OTHER_PUBLISHER,
    OTHER_WRITER,
    SOCIETY,
    UNPUBLISHED,
    WORK,
    edit,
    fields,
    holding,
    joined_by,
    sub_published,
)

TIS = Values(["2136"], ["9999", ""])
fields(
    "SPT OPT",
    ("SPTF002", "party_number", Values([], ["N2"])),
    ("SPTF003", "pr_share", values.UP_TO_HALF),
    ("SPTF004", "mr_share", values.UP_TO_WHOLE),
    ("SPTF005", "sr_share", values.UP_TO_WHOLE),
    ("SPTF006", "tis_code", TIS),
    ("SPTF007", "inclusion_indicator", values.INCLUSION),
    ("SPTF008", "sequence_number", Values([1], [0, ""])),
    ("SPTF009", "sequence_number", Values([1], [2])),
    ("SPTF012", "pr_society", SOCIETY),
    ("SPTF013", "mr_society", SOCIETY),
    ("SPTF014", "sr_society", SOCIETY),
    ("SPTF015", "special_agreements_indicator", codes("L", "X")),
    ("SPTF017", "first_recording_refusal", values.YES_OR_NO),
    ("SPTF017", "agreement_type", codes("PG", "XX")),
)
fields("OPT", ("SPTF016", "special_agreements_indicator", codes("L", "R")))
TOLERATED = Values([10006], [10007, "ALL"])
fields(
    "SWT OWT",
    ("SWTF003", "pr_share", TOLERATED),
    ("SWTF004", "mr_share", TOLERATED),
    ("SWTF005", "sr_share", TOLERATED),
    ("SWTF006", "tis_code", TIS),
    ("SWTF007", "inclusion_indicator", values.INCLUSION),
    ("SWTF008", "sequence_number", Values([1], [0, ""])),
    ("SWTF009", "sequence_number", Values([1], [2])),
    ("SWTF013", "pr_society", SOCIETY),
    ("SWTF014", "mr_society", SOCIETY),
    ("SWTF015", "sr_society", SOCIETY),
)

ZEROS = {"pr_share": 0, "mr_share": 0, "sr_share": 0}
PUBLISHERS = {"pr_share": 5000, "mr_share": 10000, "sr_share": 10000}
EXCLUDED = {"inclusion_indicator": "E", "tis_code": JAPAN}
HANDED_ON = WORK.add("SPT", after="SPT", **EXCLUDED).add(
    "OPT", after="SPT#2", tis_code=JAPAN, **PUBLISHERS
)

edit("SPTF001", passes=[HANDED_ON], fails=[OTHER_PUBLISHER.add("SPT", after="OPU")])
edit("SPTF002", passes=[holding("OPT", party_number="")], fails=[holding("SPT", party_number="")])
edit("SPTF009", passes=[HANDED_ON], fails=[HANDED_ON.set("OPT", sequence_number=1)])
edit("SPTF010", passes=[HANDED_ON], fails=[WORK.add("OPT")])
edit("SWTF001", passes=[WORK], fails=[OTHER_WRITER.add("SWT", after="OWR"), WORK.add("SWT")])
edit("SWTF002", passes=[WORK], fails=[holding("SWT", party_number=each) for each in ("N2", "")])
edit("SWTF010 SWTF011", passes=[OTHER_WRITER], fails=[WORK.add("OWT", after="SWT", pr_share=1)])
edit("SWTF012", passes=[holding("OWT", party_number="")], fails=[holding("OWT", party_number="N2")])
edit(
    "SPTR001",
    passes=[joined_by(WORK.with_publisher(), "AM", collects={WORLD: (0, 0, 0)})],
    fails=[holding(kind, **ZEROS) for kind in ("SPT", "OPT")],
)
edit("SWTR001", passes=[WORK], fails=[holding(kind, **ZEROS) for kind in ("SWT", "OWT")])
edit(
    "SWTR003",
    passes=[UNPUBLISHED.add("SWT", **EXCLUDED)],
    fails=[UNPUBLISHED.add("SWT", pr_share=1, **EXCLUDED)],
)
edit(
    "SPTR002",
    passes=[
        HANDED_ON,
        WORK.add("SPT", after="SPT", recipient_code="035", **PUBLISHERS),
        WORK.set("SPT", pr_share=0).add("SPT", after="SPT", pr_share=5000),
    ],
    fails=[
        WORK.add("SPT", after="SPT", tis_code=GERMANY, **shares)
        for shares in (PUBLISHERS, ZEROS | {"mr_share": 1})
    ],
)
edit(
    "SWTR002",
    passes=[UNPUBLISHED.add("SWT", **EXCLUDED).add("SWT", tis_code=JAPAN, pr_share=5000)],
    fails=[UNPUBLISHED.add("SWT", tis_code=JAPAN, pr_share=5000)],
)

OWN_VIEW = WORK.add("SPT", after="SPT", recipient_code="035", **PUBLISHERS | {"pr_share": 4000})
edit(
    "WRKT031",
    passes=[
        *(WORK.set("SWT", pr_share=share) for share in (4994, 5006)),
        UNPUBLISHED.set("SWT", pr_share=100),
        WORK.set("SPT", tis_code=EUROPE, mr_share=0),
        sub_published(JAPAN),
        OWN_VIEW.add("SWT", after="SWT", recipient_code="035", pr_share=6000),
        case(WORK.set("SWT", pr_society="XYZ"), also="SWTF013"),
    ],
    fails=[
        *(WORK.set("SWT", pr_share=share) for share in (4993, 5007)),
        sub_published(JAPAN).set("SPT#3", sr_share=9000),
        OWN_VIEW,
    ],
)
CO_WRITTEN = UNPUBLISHED.with_writer("SORREL", controlled=False, collects={WORLD: (50, 0, 0)})
edit(
    "SWTF016",
    passes=[CO_WRITTEN, CO_WRITTEN.without("OWT").set("OWR", pr_share=0)],
    fails=[
        CO_WRITTEN.add("OWT", **EXCLUDED),
        CO_WRITTEN.add("OWT", recipient_code="035", tis_code=JAPAN, pr_share=1),
    ],
)
ONLY_MECHANICAL = WORK.set("SPT", pr_share=0)
edit(
    "SWTF017",
    passes=[ONLY_MECHANICAL.set("SPT", tis_code=GERMANY).set("SWT", tis_code=EUROPE)],
    fails=[ONLY_MECHANICAL.set("SWT", tis_code=EUROPE)],
)
