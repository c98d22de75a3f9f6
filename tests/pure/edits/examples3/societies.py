"""The edits of single societies, each sent to one that applies it."""

from datetime import date

from ingest.edits.policy import Mode
from ingest.edits.reference import IswcFacts
from tests.builders.cwr3 import a_wrk
from tests.builders.societies import Society, filed, on_file
from tests.pure.edits.examples.subjects import FRANCE, GERMANY, JAPAN, WORLD
from tests.pure.edits.examples.table import case
from tests.pure.edits.examples3.table import (
    OTHER_WRITER,
    UNPUBLISHED,
    WORK,
    edit,
    joined_by,
    sub_published,
)

BRAZIL, BRITAIN, SPAIN, USA = "0076", "0826", "0724", "0840"
SUB, ORIGINAL = "YARROW EDITIONS", "BRAMBLE SONGS"


def only(code, setting, *others, **reference):
    """That society, with every edit off but these. So it shows that they share their settings."""
    off = dict.fromkeys(Society(code).policy.in_force, Mode.OFF)
    return Society(code, off | dict.fromkeys((setting, *others), Mode.REJECT), **reference)


for edit_id, code, setting in [("WRKT018", "035", "NWRT030"), ("WRKT021", "058", "NWRT041")]:
    members = [WORK.set("SPT", **{name: code}) for name in ("pr_society", "mr_society")]
    edit(
        edit_id, given=only(code, setting), passes=members, fails=[WORK.set("SWT", pr_society=code)]
    )
edit("WRKT018", recipient="035", fails=[WORK])
edit(
    "WRKT019",
    passes=[case(WORK, recipient="072"), case(WORK.with_writer("DP"), recipient="008")],
    fails=[
        case(WORK.with_writer(n), recipient=to)
        for n, to in [("DP", "058"), ("Public Domain", "035")]
    ],
)
edit(
    "WRKT020",
    recipient="201",
    passes=[sub_published(BRAZIL, society_agreement_number="20200101"), sub_published(JAPAN), WORK],
    fails=[sub_published(BRAZIL), sub_published(BRAZIL, society_agreement_number="S1")],
)
edit("WRKT022", recipient="074", passes=[WORK], fails=[WORK.with_writer(designation="A")])
MODIFIED = a_wrk(version_type="MOD", music_arrangement="ARR", lyric_adaptation="ORI")
for edit_id, setting, role, other in [
    ("WRKT025", "NWRT046", "AR", "A"),
    ("WRKT026", "NWRT047", "SA", "C"),
]:
    work = MODIFIED.with_writer(pr=40).with_writer("SORREL", pr=10, designation=role)
    edit(
        edit_id,
        given=only("052", setting),
        passes=[work],
        fails=[work.set("SWR", designation=other)],
    )
edit(
    "WRKT500",
    given=only("008", "NWRT500"),
    passes=[WORK, OTHER_WRITER.set("OWT", mr_society="008")],
    fails=[OTHER_WRITER],
)
JAZZ = a_wrk(distribution_category="JAZ")
edit("WRKF019", recipient="021", passes=[JAZZ], fails=[JAZZ.set("SWT", pr_society="021")])
edit(
    "WRKF023",
    given=only("035", "WRKF023", iswcs=IswcFacts(range(123456780, 123456790), {"T1234567883"})),
    passes=[a_wrk(iswc="T0345246801")],
    fails=[a_wrk(iswc="T1234567894")],
)
edit("SWRF014", recipient="072", passes=[WORK], fails=[WORK.with_writer("Desconocido")])

MEMBER = WORK.with_publisher(pr_society="010")
edit(
    "SPUR004",
    recipient="010",
    passes=[MEMBER, WORK.set("SPT", tis_code=JAPAN)],
    fails=[MEMBER.set("SPT", tis_code=JAPAN)],
)
for edit_id, ours, theirs in [("SPUR005", "010", "071"), ("SPUR006", "021", "010")]:
    good, elsewhere, bad = (
        sub_published(country, pr_society=society).set("SPU", pr_society=ours)
        for country, society in [(USA, ours), (JAPAN, theirs), (USA, theirs)]
    )
    edit(edit_id, recipient="021", passes=[good, elsewhere], fails=[bad])
EXCLUSION_FIRST = {JAPAN: None, WORLD: (50, 100, 100)}
edit(
    "SPTR003", recipient="010", passes=[WORK], fails=[WORK.with_publisher(collects=EXCLUSION_FIRST)]
)
edit(
    "SWTR004",
    recipient="010",
    passes=[UNPUBLISHED],
    fails=[WORK.with_writer(collects={JAPAN: None, WORLD: (50, 0, 0)})],
)
OF_BMI = WORK.with_writer(pr_society="021")
edit(
    "PWRF003",
    recipient="021",
    passes=[OF_BMI, OF_BMI.set("SPT", pr_society="021")],
    fails=[OF_BMI.set("SPT", pr_society="010")],
)

OF_SGAE = sub_published(SPAIN, mr_society="072", agreement_type="PG")
edit(
    "SPTR004",
    recipient="072",
    passes=[
        OF_SGAE.set("SPT#3", agreement_type="PS"),
        OF_SGAE.set("SPT#3", society_agreement_number="S1"),
    ],
    fails=[OF_SGAE],
)
edit(
    "SPTR005",
    given=only("072", "SPUR012"),
    passes=[OF_SGAE, WORK.set("SPT", pr_society="072")],
    fails=[OF_SGAE.set("SPT#3", agreement_type="")],
)
edit(
    "SPTF018",
    given=only("035", "SPUF034"),
    passes=[sub_published(GERMANY, agreement_type="PG")],
    fails=[
        sub_published(GERMANY),
        sub_published(JAPAN, agreement_type="PG").add(
            "SPT", after="SPT#3", tis_code=GERMANY, pr_share=5000, agreement_type=""
        ),
    ],
)
IN_FRANCE = sub_published(FRANCE, agreement_type="PG", society_agreement_number="S1")
edit(
    "SPTF019",
    given=only("058", "SPUF038"),
    passes=[IN_FRANCE, sub_published(JAPAN, agreement_type="PG")],
    fails=[
        IN_FRANCE.set("SPT#3", **{name: ""})
        for name in ("agreement_type", "society_agreement_number")
    ],
)
IN_BRITAIN = sub_published(BRITAIN, society_agreement_number="S1")
FOR_GEMA_ONLY = {
    "recipient_code": "035",
    "tis_code": BRITAIN,
    "pr_share": 5000,
    "mr_share": 10000,
    "sr_share": 10000,
}
edit(
    "SPTF020",
    given=only("052", "SPUF041"),
    passes=[
        IN_BRITAIN,
        sub_published(JAPAN, pr_society="038"),
        IN_BRITAIN.add("SPT", after="SPT#3", society_agreement_number="", **FOR_GEMA_ONLY),
    ],
    fails=[sub_published(BRITAIN)],
)
CITING = WORK.set("PWR", society_agreement_number="S1", recipient_code="052")
edit(
    "PWRF009",
    recipient="052",
    passes=[CITING, CITING.add("PWR", society_agreement_number="G1", recipient_code="035")],
    fails=[WORK, CITING.set("PWR", recipient_code="035")],
)


def with_agreements(edit_id, code, setting, work, sound, **spoilt):
    """The work passes against the sound agreement, and fails once these terms are changed."""
    good, bad = (
        only(code, setting, agreements=on_file(filed(**sound | each))) for each in ({}, spoilt)
    )
    edit(edit_id, passes=[case(work, given=good)], fails=[case(work, given=bad)])


ENDED = {"end_date": date(2023, 1, 1)}
GRANTED = {"assignor": ORIGINAL, "acquirer": SUB, "kind": "PG"}
with_agreements("SPTF021", "052", "SPUF042", IN_BRITAIN, GRANTED, **ENDED)
with_agreements("SPTF022", "052", "SPUF043", IN_BRITAIN, GRANTED, society_number="S2")
with_agreements(
    "SPTF023",
    "052",
    "SPUF044",
    IN_BRITAIN,
    GRANTED | {"territories": [BRITAIN]},
    territories=[JAPAN],
)
with_agreements("SPTF024", "052", "SPUF045", IN_BRITAIN, GRANTED, is_own=False)
with_agreements("SPTF025", "058", "SPUF046", IN_FRANCE, GRANTED, assignor="TANSY")
with_agreements("SPTF026", "058", "SPUF047", IN_FRANCE, GRANTED, acquirer="TANSY")
with_agreements("PWRF010", "052", "PWRF015", CITING, {}, assignor="SORREL")
with_agreements("PWRF011", "052", "PWRF016", CITING, {}, **ENDED)
with_agreements("PWRF012", "052", "PWRF017", CITING, {}, is_approved=False)
with_agreements("PWRF013", "052", "PWRF018", CITING, {}, territories=[JAPAN])
with_agreements("PWRF014", "052", "PWRF019", CITING, {}, acquirer="TANSY")
with_agreements("SPUF015", "072", "NWRT035", OF_SGAE, GRANTED | {"kind": "PS"}, kind="PG")
with_agreements("WRKT027", "072", "NWRT049", OF_SGAE, GRANTED, **ENDED)
with_agreements("WRKT028", "072", "NWRT050", OF_SGAE, GRANTED, acquirer="TANSY")
with_agreements("WRKT029", "072", "NWRT051", OF_SGAE, GRANTED, shares=(2500, 10000, 10000))

# It has half of the publishers' share, so a general agreement for all of it holds pro rata.
HALF = (25, 50, 50)
PART = joined_by(
    WORK.with_publisher(collects={WORLD: HALF, SPAIN: None}), "SE", collects={SPAIN: HALF}
)
PART = PART.with_publisher("TANSY", controlled=False, collects={WORLD: HALF})
edit("WRKT029", passes=[PART], given=only("072", "NWRT051", agreements=on_file(filed(**GRANTED))))
