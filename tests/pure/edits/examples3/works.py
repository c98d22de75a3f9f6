"""The headers of works, retractions, requests and licences, and what each must hold."""

from tests.builders.cwr3 import (
    a_licence,
    a_retraction,
    a_wrk,
    an_ack2,
    an_iswc_answer,
    an_iswc_request,
)
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import NOTHING
from tests.pure.edits.examples.values import codes
from tests.pure.edits.examples3.table import (
    CONFLICT,
    OTHER_WRITER,
    TEXT,
    WORK,
    edit,
    fields,
    holding,
    joined_by,
)

for kind in ("WRK", "EXC", "DRW", "ISR"):
    fields(
        kind,
        (f"{kind}F001", "title", values.ENTERED),
        (f"{kind}F002", "language_code", values.LANGUAGE),
    )
for kind in ("WRK", "DRW", "ISR"):
    fields(kind, (f"{kind}F003", "submitter_work_number", values.ENTERED))
fields(
    "DRW",
    ("DRWF004", "iswc", values.ISWC),
    ("DRWF005", "retraction_reason", codes("PP NW", "XX", required=True)),
)
fields(
    "LIC",
    ("LICF001", "title", values.ENTERED),
    ("LICF002", "submitter_work_number", values.ENTERED),
)
fields("EXC", ("EXCF008", "duration", values.DURATION))

for in_wrk, in_exc, name, tried in [
    ("WRKF004", "EXCF004", "iswc", values.ISWC),
    ("WRKF005", "EXCF005", "copyright_date", values.DATE),
    ("WRKF006", "EXCF006", "distribution_category", codes("JAZ", "XXX", required=True)),
    ("WRKF008", "EXCF009", "recorded_indicator", codes("Y", "X", required=True)),
    ("WRKF009", "EXCF010", "text_music_relationship", codes("MTX", "XXX")),
    ("WRKF010", "EXCF011", "composite_type", codes("", "XXX")),
    ("WRKF011", "EXCF012", "version_type", codes("ORI", "ADM", required=True)),
    ("WRKF012", "EXCF013", "excerpt_type", codes("MOV", "XXX")),
    ("WRKF015", "EXCF016", "grand_rights_indicator", values.YES_OR_NO),
    ("WRKF020", "EXCF020", "music_arrangement", codes("NEW", "XXX")),
    ("WRKF021", "EXCF021", "lyric_adaptation", codes("TRA", "XXX")),
    ("WRKF022", "EXCF022", "title", TEXT),
]:
    fields("WRK", (in_wrk, name, tried))
    fields("EXC", (in_exc, name, tried))


def of_works(in_wrk, in_exc, *, passes, fails):
    """On its own, inside an ACK, and as an EXC."""
    edit(in_wrk, passes=passes, fails=[*fails, an_ack2(fails[0])])
    good, bad = ([an_ack2(existing=work) for work in each] for each in (passes, fails))
    edit(in_exc, passes=good, fails=bad)


def followed_by(record_types, work=WORK):
    for record_type in record_types.split():
        work = work.add(record_type)
    return work


SERIOUS = a_wrk(distribution_category="SER", duration="001500")
SCORED = SERIOUS.add("INS")
COMPOSITE = a_wrk(composite_type="MED", component_count=2)
MODIFIED = a_wrk(version_type="MOD", music_arrangement="ARR", lyric_adaptation="ORI")
ARRANGED = MODIFIED.with_writer(pr=40).with_writer("SORREL", pr=10, designation="AR")
PUBLISHED = WORK.with_publisher()

of_works("WRKF007", "EXCF007", passes=[SCORED], fails=[SCORED.set("WRK", duration="006000")])
of_works("WRKF013", "EXCF014", passes=[ARRANGED], fails=[ARRANGED.set("WRK", music_arrangement="")])
of_works("WRKF014", "EXCF015", passes=[ARRANGED], fails=[ARRANGED.set("WRK", lyric_adaptation="")])
of_works("WRKF016", "EXCF017", passes=[COMPOSITE], fails=[a_wrk(composite_type="MED")])
of_works("WRKF017", "EXCF018", passes=[COMPOSITE], fails=[a_wrk(component_count=2)])
of_works("WRKF018", "EXCF019", passes=[COMPOSITE], fails=[COMPOSITE.set("WRK", component_count=1)])
of_works("WRKT002", "EXCT002", passes=[WORK], fails=[WORK.without("SPT")])
of_works("WRKT003", "EXCT003", passes=[WORK], fails=[WORK.add("WRI", after="SPT")])
of_works("WRKT004 SWRF011", "EXCT004", passes=[ARRANGED], fails=[MODIFIED])
of_works("WRKT011", "EXCT011", passes=[OTHER_WRITER], fails=[WORK.without("SWR", "SWT", "PWR")])
of_works("WRKT012", "EXCT012", passes=[WORK], fails=[WORK.with_writer(designation="PA")])
of_works(
    "WRKT013",
    "EXCT013",
    passes=[joined_by(PUBLISHED, "SE")],
    fails=[joined_by(PUBLISHED, "SE", controlled=False)],
)
of_works(
    "WRKT014", "EXCT014", passes=[WORK], fails=[joined_by(PUBLISHED, "E", publisher_sequence=1)]
)
of_works(
    "WRKT015",
    "EXCT015",
    passes=[WORK.with_writer().with_writer("SORREL", **NOTHING)],
    fails=[WORK.without("SWT")],
)
of_works("WRKT017", "EXCT016", passes=[ARRANGED], fails=[ARRANGED.set("WRK", version_type="ORI")])
of_works(
    "WRKT023",
    "EXCT017",
    passes=[followed_by("NAT ALT NAT OWK NOT NOW NOW OWK INS IND INS XRF")],
    fails=[*map(followed_by, ["OWK ALT", "XRF INS", "ALT PWR"]), WORK.add("ALT", after="WRK")],
)
of_works(
    "WRKT024",
    "EXCT018",
    passes=[a_wrk(text_music_relationship="MUS").with_writer(designation="C")],
    fails=[a_wrk(text_music_relationship="MUS")],
)
of_works("WRKT030", "EXCT019", passes=[SCORED, SERIOUS.add("IND")], fails=[SERIOUS])
edit(
    "WRKT023",
    passes=[followed_by("NPR PER NRC REC ORN INS FTV XRF")],
    fails=map(followed_by, ["REC PER", "ORN NRC", "FTV ORN"]),
)
edit("WRKT003", fails=[WORK.add("MSG"), WORK.add("EXC")])
edit("EXCT003", fails=[CONFLICT.add("REC")])

for kind in ("WRK", "DRW", "ISR", "ISA", "LIC", "ACK"):
    draft = holding(kind)
    edit(f"{kind}T001", passes=[draft], fails=[draft.add(kind, **draft.rows[0].values)])
edit("DRWT002", passes=[followed_by("XRF XRF", a_retraction())], fails=[a_retraction().add("ALT")])
for edit_id, draft in [("ISRT002", an_iswc_request()), ("ISAT002", an_iswc_answer())]:
    edit(edit_id, passes=[draft], fails=[draft.without("WRI"), draft.add("XRF")])

BARE = a_licence().without("REC")
edit("LICT002", passes=[followed_by("ALT XRF", BARE), BARE.add("FTV")], fails=[BARE.add("NRC")])
edit("LICT006", passes=[BARE.add("PER"), BARE.with_publisher().add("REC")], fails=[BARE.add("XRF")])
