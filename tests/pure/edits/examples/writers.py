"""SWR, OWR, NWN and PWR, and the writers' roles."""

from ingest.formats.cwr.versions import V21, V22
from tests.builders import party_number_of
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import (
    ACQUIRED,
    ARRANGED,
    MODIFIED,
    NO_PUBLISHER,
    OTHER_WRITER,
    SUB_PUBLISHED,
    UNPUBLISHED,
    WORK,
    co_published,
    holding,
)
from tests.pure.edits.examples.table import Values, case, edit, field
from tests.pure.edits.examples.values import codes

field("SWRF001", "SWR", "party_number", values.ENTERED)
field("SWRF001", "OWR", "party_number", Values([""], []))
field("SWRF003", "SWR OWR", "last_name", values.ENTERED)
field("SWRF029", "SWR OWR", "last_name", values.NAME)
field("SWRF030", "SWR OWR", "first_name", values.NAME)
field("SWRF004", "SWR", "unknown_indicator", codes("", "Y N"))
field("SWRF005", "OWR", "unknown_indicator", codes("N", "U"))
field("SWRF006", "OWR", "unknown_indicator", codes("N", "Y"))
field("SWRF007", "SWR", "designation", Values(["C"], [""]))
field("SWRF008", "SWR OWR", "designation", Values(["A"], ["E"]))
field("SWRF021", "SWR OWR", "tax_id", values.TAX_ID)
field("SWRF009", "SWR OWR", "ipi_name_number", values.IPI_NAME_NUMBER)
field("SWRF022", "SWR OWR", "ipi_base_number", values.IPI_BASE_NUMBER)
field("SWRF010", "SWR OWR", "pr_society", values.SOCIETY)
field("SWRF012", "SWR OWR", "mr_society", values.SOCIETY)
field("SWRF014", "SWR OWR", "sr_society", values.SOCIETY)
field("SWRF011", "SWR OWR", "pr_share", values.UP_TO_WHOLE)
field("SWRF013", "SWR OWR", "mr_share", values.UP_TO_WHOLE)
field("SWRF015", "SWR OWR", "sr_share", values.UP_TO_WHOLE)
field("SWRF016", "SWR OWR", "reversionary_indicator", codes("Y N U", "X"))
field("SWRF017", "SWR OWR", "first_recording_refusal", values.YES_OR_NO)
field("SWRF018", "SWR OWR", "work_for_hire", values.YES_OR_NO)
field("SWRF024", "SWR OWR", "usa_license_indicator", codes("S", "X"))

UNKNOWN = {"last_name": "", "unknown_indicator": "Y"}
edit("SWRF003", passes=[holding("OWR", **UNKNOWN)], fails=[holding("SWR", **UNKNOWN)])


def with_role(role, work=WORK, **options):
    """A composer, and a second writer in this role."""
    composed = work.with_writer(pr=40, designation="C")
    return composed.with_writer("SORREL", pr=10, designation=role, **options)


MODIFIERS = ("AR", "AD", "SR", "SA", "TR")
MUSIC_ONLY = WORK.set("NWR", text_music_relationship="MUS")
MODIFIED_MUSIC = MODIFIED.set("NWR", text_music_relationship="MUS")

edit("SWRF007", passes=[with_role("", controlled=False)])
edit("NWRT012", passes=[WORK, OTHER_WRITER], fails=[WORK.without("SWR", "SWT", "PWR")])
edit(
    "NWRT015",
    passes=[holding("OWR", designation=role) for role in ("C", "A", "CA")],
    fails=[holding("OWR", designation=""), ARRANGED.set("SWR", designation="TR")],
)
edit(
    "NWRT010",
    passes=[
        *(with_role(r, MODIFIED) for r in MODIFIERS),
        with_role("AR", MODIFIED, controlled=False),
    ],
    fails=[MODIFIED, with_role("PA", MODIFIED)],
)
edit(
    "NWRT023",
    passes=[with_role("A"), with_role("PA")],
    fails=[*map(with_role, MODIFIERS), with_role("AR", controlled=False)],
)
edit(
    "NWRT045",
    passes=[
        with_role("PA", MUSIC_ONLY),
        *(with_role(r, MODIFIED_MUSIC) for r in ("AR", "AD", "SR")),
    ],
    fails=[
        with_role("CA", MUSIC_ONLY),
        with_role("A", MUSIC_ONLY, controlled=False),
        *(with_role(role, MODIFIED_MUSIC) for role in ("SA", "TR")),
    ],
)

UNPAID_COMPOSER = MODIFIED.with_writer(pr=0)
edit(
    "SWRF020",
    passes=[
        UNPAID_COMPOSER.with_writer("SORREL", designation="AR"),
        UNPAID_COMPOSER.with_writer("SORREL", designation="TR", controlled=False),
        MODIFIED.with_writer()
        .with_writer("SORREL", pr=0, designation="AR")
        .with_writer("TANSY", pr=0, controlled=False),
    ],
    fails=[UNPAID_COMPOSER.with_writer("TANSY").with_writer("SORREL", pr=0, designation="AR")],
)

field("NWNF001", "NWN", "party_number", Values([], ["N9", ""]))
edit("NWNF001", passes=[holding("NWN"), holding("OWR", party_number="").add("NWN")])
field("NWNF002", "NWN", "last_name", values.ENTERED)
field("NWNF003", "NWN", "language_code", values.LANGUAGE)
edit(
    "NWNR001",
    passes=[holding("NWN"), OTHER_WRITER.add("NWN")],
    fails=[WORK.add("NWN", after="SWT"), WORK.add("NWN", after="SPU")],
)

edit(
    "SWRR002",
    passes=[
        UNPUBLISHED,
        NO_PUBLISHER.with_writer(pr="99.94", chains=()),
        WORK.with_writer(controlled=False),
    ],
    fails=[
        WORK.without("PWR"),
        WORK.with_publisher(pr=0).with_writer(pr=100, chains=()),
        NO_PUBLISHER.with_writer(pr="99.93", chains=()),
        with_role("A", chains=()),
    ],
)

YARROW = {
    "publisher_party_number": party_number_of("YARROW EDITIONS"),
    "publisher_name": "YARROW EDITIONS",
}


def after_other_writer(work=WORK, **link):
    return case(work.with_writer(controlled=False, chains=(1,)).set("PWR", **link), only=V22)


field("PWRF007", "PWR", "publisher_sequence", Values([1], [0, 2, "", "X"]))
edit("PWRF007", passes=[co_published().with_writer(chains=(1, 2))])
for edit_id, name in [
    ("PWRF008", "writer_party_number"),
    ("PWRF009", "publisher_party_number"),
    ("PWRF010", "publisher_name"),
]:
    edit(
        edit_id,
        passes=[WORK, after_other_writer(**{name: ""})],
        fails=[holding("PWR", **{name: ""})],
    )
edit(
    "PWRF011",
    passes=[WORK, after_other_writer(writer_party_number="")],
    fails=[holding("PWR", writer_party_number="N9"), after_other_writer(writer_party_number="N9")],
)
edit(
    "PWRF012",
    passes=[
        ACQUIRED,
        ACQUIRED.set("PWR", **YARROW),
        case(co_published().set("PWR", **YARROW), only=V21),
    ],
    fails=[
        holding("PWR", publisher_party_number="N9"),
        SUB_PUBLISHED.set("PWR", **YARROW),
        case(co_published().set("PWR", **YARROW), only=V22),
    ],
)
edit(
    "PWRF013",
    passes=[
        WORK,
        after_other_writer(ACQUIRED, publisher_party_number="", publisher_name="YARROW EDITIONS"),
    ],
    fails=[
        holding("PWR", publisher_name="BRAMBLE"),
        case(holding("PWR", publisher_name=""), only=V21),
        after_other_writer(
            ACQUIRED,
            publisher_party_number=party_number_of("BRAMBLE SONGS"),
            publisher_name="YARROW EDITIONS",
        ),
        after_other_writer(publisher_party_number="", publisher_name="BRAMBLE"),
    ],
)
