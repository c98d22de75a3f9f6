"""A work's header, and the records that it may and must hold."""

from ingest.formats.cwr.versions import V21, V22
from tests.builders import a_work
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import (
    ACK,
    ARRANGED,
    COMPOSITE,
    OTHER_WRITER,
    SERIOUS,
    WORK,
    co_published,
    holding,
)
from tests.pure.edits.examples.table import case, edit, field
from tests.pure.edits.examples.values import codes

field("NWRF001", "NWR REV ISW", "title", values.ENTERED)
field("NWRF024", "NWR", "title", values.TITLE)
field("NWRF002", "NWR", "language_code", values.LANGUAGE)
field("NWRF003", "NWR REV ISW", "submitter_work_number", values.ENTERED)
field("NWRF004", "NWR REV ISW", "iswc", values.ISWC)
field("NWRF005", "NWR", "copyright_date", values.DATE)
field("NWRF006", "NWR", "distribution_category", codes("JAZ UNC", "XXX", required=True))
field("NWRF008", "NWR REV ISW", "duration", values.DURATION)
field("NWRF009", "NWR", "recorded_indicator", codes("Y N U", "X", required=True))
field("NWRF010", "NWR", "text_music_relationship", codes("MTX", "XXX"))
field("NWRF011", "NWR", "composite_type", codes("", "XXX"))
field("NWRF012", "NWR", "version_type", codes("ORI", "ADM", required=True))
field("NWRF013", "NWR", "excerpt_type", codes("MOV", "XXX"))
field("NWRF016", "NWR", "grand_rights_indicator", values.YES_OR_NO)
field("NWRF017", "NWR", "work_type", codes("PP", "XX"))
field("NWRF022", "NWR", "music_arrangement", codes("NEW", "XXX"))
field("NWRF023", "NWR", "lyric_adaptation", codes("TRA", "XXX"))

SCORED = SERIOUS.add("INS")
edit(
    "NWRF007",
    passes=[SCORED.set("NWR", duration=each) for each in ("000001", "995959")],
    fails=[SCORED.set("NWR", duration=each) for each in ("000000", "", "006000")],
)
edit("NWRT053", passes=[SCORED, SERIOUS.add("IND")], fails=[SERIOUS])
for edit_id, name in [("NWRF014", "music_arrangement"), ("NWRF015", "lyric_adaptation")]:
    edit(edit_id, passes=[ARRANGED], fails=[ARRANGED.set("NWR", **{name: v}) for v in ("", "XXX")])

edit(
    "NWRF018", passes=[COMPOSITE], fails=[COMPOSITE.set("NWR", component_count=n) for n in (0, "")]
)
edit("NWRF019", passes=[COMPOSITE, a_work(component_count="")], fails=[a_work(component_count=2)])
edit(
    "NWRF020",
    passes=[COMPOSITE],
    fails=[COMPOSITE.set("NWR", component_count=n) for n in (1, "TWO")],
)

FILM = a_work(work_type="FM")
edit(
    "NWRT039",
    passes=[FILM.add("ORN")],
    fails=[FILM, FILM.add("ORN", production_title="", library="OTTER LIBRARY")],
)

edit(
    "NWRT001",
    passes=[WORK, ACK.add("EXC")],
    fails=[WORK.add(k) for k in ("NWR", "REV", "ISW", "EXC")],
)
edit(
    "NWRT008",
    passes=[WORK, *(case(holding(kind), only=V22) for kind in ("OPT", "OWT", "XRF"))],
    fails=[
        *(WORK.add(kind, after="SPT") for kind in ("TER", "IPA", "NPA", "MSG")),
        *(case(holding(kind), only=V21) for kind in ("OPT", "OWT", "XRF")),
    ],
)


def followed_by(record_types, work=COMPOSITE):
    for record_type in record_types.split():
        work = work.add(record_type)
    return work


OTHER_WRITERS_PUBLISHER = WORK.with_writer(controlled=False, chains=(1,))
edit(
    "NWRT043",
    passes=[
        followed_by("ALT ALT NAT NAT EWT NET NOW NOW VER NVT NOW PER NPR REC REC ORN ORN"),
        followed_by("INS IND IND INS IND COM NCT NOW COM NOW ARI"),
        case(followed_by("ARI XRF XRF"), only=V22),
        case(OTHER_WRITERS_PUBLISHER, only=V22),
        co_published(controlled=False),
    ],
    fails=[
        *map(followed_by, ["NAT ALT", "EWT NAT", "VER EWT", "PER VER", "NPR PER", "REC NPR"]),
        *map(followed_by, ["ORN REC", "INS ORN", "COM INS", "ARI COM", "ALT PWR", "SWT", "OPU"]),
        WORK.add("ALT", after="NWR"),
        WORK.add("PWR", after="SPT"),
        WORK.add("OPU", after="NWR"),
        OTHER_WRITER.with_writer("SORREL", pr=0),
        case(followed_by("XRF ARI"), only=V22),
        case(OTHER_WRITERS_PUBLISHER, only=V21),
    ],
)
