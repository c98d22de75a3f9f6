"""Publishers, writers and the links between them."""

from ingest.edits.facts import RegistryFacts
from tests.builders import ipi_of, party_number_of
from tests.builders.societies import Society, filed, on_file
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import JAPAN, WORLD
from tests.pure.edits.examples.table import Values, case
from tests.pure.edits.examples.values import codes
from tests.pure.edits.examples3.table import (
    OTHER_PUBLISHER,
    SCRIPT,
    TEXT,
    WORK,
    edit,
    fields,
    holding,
    joined_by,
    sub_published,
)
from works.domain.names import Identity

KNOWN = codes("N", "Y", required=True)
USA = codes("A", "X")
fields(
    "SPU",
    ("SPUF002", "party_number", values.ENTERED),
    ("SPUF003", "unknown_indicator", KNOWN),
    ("SPUF005", "publisher_type", Values(["E"], [""])),
    ("SPUF006", "publisher_type", Values(["PA"], ["XX"])),
)
fields(
    "OPU",
    ("SPUF009", "publisher_type", codes("E", "XX", required=True)),
    ("SPUF007", "ipi_name_number", values.IPI_NAME_NUMBER),
)
fields(
    "SPU OPU",
    ("SPUF004", "name", values.ENTERED),
    ("SPUF008", "ipi_base_number", values.IPI_BASE_NUMBER),
    ("SPUF011", "usa_license_indicator", USA),
    ("SPUF013", "name", TEXT),
)
fields(
    "NPN",
    ("NPNF001", "publisher_sequence", Values([1], [2])),
    ("NPNF002", "party_number", Values([party_number_of("BRAMBLE SONGS")], ["N2", ""])),
    ("NPNF003", "name", values.ENTERED),
    ("NPNF004", "language_code", values.LANGUAGE),
    ("NPNF005", "script_code", SCRIPT),
)
fields("SWR", ("SWRF001", "party_number", values.ENTERED), ("SWRF004", "unknown_indicator", KNOWN))
fields(
    "SWR OWR",
    ("SWRF003", "designation", Values(["C"], [""])),
    ("SWRF005", "last_name", values.ENTERED),
    ("SWRF006", "designation", Values(["A"], ["XX"])),
    ("SWRF007", "ipi_name_number", values.IPI_NAME_NUMBER),
    ("SWRF008", "reversionary_indicator", codes("U", "X")),
    ("SWRF009", "first_recording_refusal", values.YES_OR_NO),
    ("SWRF010", "work_for_hire", values.YES_OR_NO),
    ("SWRF012", "ipi_base_number", values.IPI_BASE_NUMBER),
    ("SWRF013", "usa_license_indicator", USA),
    ("SWRF015", "last_name", TEXT),
    ("SWRF016", "first_name", TEXT),
)
WRITERS_NUMBER = party_number_of("FENNEL")
fields(
    "NWN",
    ("NWNF001", "party_number", Values([WRITERS_NUMBER], ["N2", ""])),
    ("NWNF002", "last_name", values.ENTERED),
    ("NWNF003", "language_code", values.LANGUAGE),
    ("NWNF004", "script_code", SCRIPT),
)
fields(
    "PWR",
    ("PWRF004", "publisher_sequence", Values([1], [0, 2])),
    ("PWRF005", "writer_party_number", Values([WRITERS_NUMBER], [""])),
    ("PWRF006", "publisher_party_number", Values([party_number_of("BRAMBLE SONGS")], [""])),
    ("PWRF007", "writer_party_number", Values([WRITERS_NUMBER], ["N2"])),
    ("PWRF015", "agreement_type", codes("OS", "XX")),
    ("PWRF016", "recipient_code", codes("0000 52 ABCD", "0998")),
)
fields(
    "WRI",
    ("WRIF001", "party_number", values.ENTERED),
    ("WRIF002", "ipi_name_number", codes("00123456790", "00123456791", required=True)),
)

PUBLISHED, SUB_PUBLISHED = WORK.with_publisher(), sub_published(JAPAN)
edit("NPNR001", passes=[holding("NPN")], fails=[WORK.add("NPN", after="SPT")])
edit("NWNR001", passes=[holding("NWN")], fails=[WORK.add("NWN", after="SWT")])
edit(
    "SPUR001",
    passes=[SUB_PUBLISHED],
    fails=[holding(k, publisher_type="AQ") for k in ("SPU", "OPU")],
)
edit("SPUR002", passes=[SUB_PUBLISHED], fails=[SUB_PUBLISHED.set("SPU#2", publisher_sequence=2)])
edit(
    "SPUR003",
    passes=[joined_by(OTHER_PUBLISHER, "SE", controlled=False)],
    fails=[joined_by(OTHER_PUBLISHER, "SE")],
)
edit("SPUF001", passes=[SUB_PUBLISHED], fails=[holding("SPU", publisher_sequence=2)])
edit("SPUF004", passes=[holding("OPU", name="", unknown_indicator="Y")])
edit("SWRF005", passes=[holding("OWR", last_name="", unknown_indicator="Y")])
edit(
    "SPUF010",
    passes=[holding("OPU", name="BMI")],
    fails=[holding("OPU", name="BMI", ipi_name_number="")],
)
edit(
    "SPUF012", passes=[joined_by(PUBLISHED, "AQ")], fails=[joined_by(SUB_PUBLISHED, "AQ", "TANSY")]
)
edit(
    "SPUF014",
    passes=[joined_by(PUBLISHED, "AM", collects={WORLD: (0, 0, 0)}, ipi_name_number="")],
    fails=[holding("SPU", ipi_name_number=each) for each in ("", "0" * 11)],
)
edit(
    "PWRF006",
    passes=[
        OTHER_PUBLISHER.set("PWR", publisher_party_number=""),
        WORK.with_writer(controlled=False, chains=(1,), collects={WORLD: (50, 0, 0)}).set(
            "PWR", publisher_party_number=""
        ),
    ],
)
edit(
    "PWRF008",
    passes=[SUB_PUBLISHED],
    fails=[SUB_PUBLISHED.set("PWR", publisher_party_number=party_number_of("YARROW EDITIONS"))],
)
edit(
    "PWRF017",
    passes=[holding("PWR", society_agreement_number="S1", recipient_code="052")],
    fails=[holding("PWR", society_agreement_number="S1")],
)


def known_as(name):
    return RegistryFacts(parties={WRITERS_NUMBER: Identity(name, "", ipi_of(name), "")})


edit(
    "SWRF002",
    passes=[case(WORK, given=known_as("FENNEL"))],
    fails=[case(WORK, given=known_as("SORREL"))],
)

ON_FILE = Society(agreements=on_file(filed()))
for edit_id, kind in [("SPTF011", "SPT"), ("PWRF001", "PWR")]:
    good, bad = (holding(kind, submitter_agreement_number=each) for each in ("A1", "A2"))
    edit(edit_id, given=ON_FILE, passes=[good], fails=[bad])


def citing(number, recipient):
    return holding("PWR", society_agreement_number=number, recipient_code=recipient)


edit(
    "PWRF002",
    given=ON_FILE,
    passes=[citing("S1", "008"), citing("S2", "035")],
    fails=[citing("S2", "008")],
)
