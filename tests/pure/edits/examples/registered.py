"""The edits that compare a transaction with what its submitter has registered."""

from ingest.edits.facts import KnownRecording, RegistryFacts
from tests.builders import a_work, ipi_of
from tests.pure.edits.examples.subjects import AGREEMENT, WORK, co_published, holding
from tests.pure.edits.examples.table import edit
from works.domain.names import Identity

REGISTERED = RegistryFacts(
    titles={"W7": ["THE LANTERN SUITE", "FIRST LANTERN"], "W8": ["PAPER BOATS"]},
    parties={
        "N7": Identity("TEASEL MUSIC", ipi_name_number=ipi_of("TEASEL MUSIC")),
        "N8": Identity("TANSY", "IVY", ipi_of("TANSY")),
    },
    recordings={"R7": {"W7": KnownRecording("ZZOTR2400007", "")}},
)


def revision(number):
    return a_work(number, record_type="REV")


edit("NWRT013", passes=[WORK, revision("W7")], fails=[a_work("W7"), a_work("W8")], given=REGISTERED)
edit("NWRT002", passes=[WORK, revision("W7")], fails=[revision("W1")], given=REGISTERED)

edit(
    "SPUF003",
    passes=[
        holding("SPU", party_number="N7", name="TEASEL MUSIC"),
        holding("SPU", party_number="N7", ipi_name_number=ipi_of("TEASEL MUSIC")),  # Renamed.
        WORK.with_publisher(pr=25, mr=50, sr=50).with_publisher(pr=25, mr=50, sr=50),
    ],
    fails=[
        holding("SPU", party_number="N7"),
        holding("OPU", party_number="N7"),
        co_published(party_number="N1").set("SPU", party_number="N1"),
    ],
    given=REGISTERED,
)
edit(
    "SWRF002",
    passes=[
        holding("SWR", party_number="N8", last_name="TANSY", first_name="I"),
        WORK.with_writer(pr=25, designation="C").with_writer(pr=25, designation="A"),
    ],
    fails=[
        holding("SWR", party_number="N8"),
        holding("OWR", party_number="N8", last_name="TANSY", first_name="ROWAN"),
        WORK.set("SPU", party_number="N1").set("SWR", party_number="N1"),
    ],
    given=REGISTERED,
)
edit(
    "IPAF003",
    passes=[AGREEMENT, holding("IPA", party_number="N8", last_name="TANSY")],
    fails=[holding("IPA", party_number="N8")],
    given=REGISTERED,
)

for edit_id, kind in [("EWTF008", "EWT"), ("VERF008", "VER"), ("COMF010", "COM")]:
    edit(
        edit_id,
        passes=[holding(kind, submitter_work_number=number) for number in ("W7", "W9", "")],
        fails=[holding(kind, submitter_work_number=number) for number in ("W8", "W1")],
        given=REGISTERED,
    )


def recorded(work, recording_id, isrc):
    return work.add("REC", submitter_recording_id=recording_id, isrc=isrc, isrc_validity="Y")


def titled(*titles):
    work = WORK
    for title in titles:
        work = work.add("REC", submitter_recording_id="R1", recording_title=title)
    return work


edit(
    "RECF019",
    passes=[
        titled("LIVE AT HOME", "LIVE, AT HOME"),
        titled("LIVE AT HOME", ""),
        titled("", "LIVE AT HOME"),
        recorded(titled("LIVE AT HOME"), "R1", "ZZOTR2400001"),
    ],
    fails=[titled("LIVE AT HOME", "IN THE STUDIO")],
    given=REGISTERED,
)
edit(
    "RECF019",
    passes=[recorded(WORK, "R7", "ZZOTR2400007"), recorded(revision("W7"), "R7", "ZZOTR2400008")],
    fails=[
        recorded(WORK, "R7", "ZZOTR2400008"),
        recorded(recorded(WORK, "R1", "ZZOTR2400001"), "R1", "ZZOTR2400002"),
    ],
    given=REGISTERED,
)
