"""The edits that need what a society keeps on file: agreements, and its block of ISWCs."""

from datetime import timedelta

from ingest.edits.reference import IswcFacts
from tests.builders.societies import FILE_DATE, Society, filed, on_file
from tests.pure.edits.examples.societies import AT_GEMA, NUMBERED, SACEM, SPAIN, appointing
from tests.pure.edits.examples.subjects import EUROPE, FRANCE, JAPAN, WORK, WORLD, joined_by
from tests.pure.edits.examples.table import case, edit
from works.domain.identifiers import iswc_from

YESTERDAY, TOMORROW = FILE_DATE - timedelta(1), FILE_DATE + timedelta(1)
ORIGINAL, APPOINTED, STRANGER = "BRAMBLE SONGS", "YARROW EDITIONS", "TEASEL MUSIC"


def granted(assignor=ORIGINAL, acquirer=APPOINTED, kind="PG", **terms):
    return filed(assignor, acquirer, kind, **terms)


def standard(subject, *agreements, **reference):
    return case(subject, given=Society(agreements=on_file(*agreements), **reference))


def at(code):
    """The standard edits stay out of it, since the submitter is said to have no agreement."""

    def holding(subject, *agreements):
        facts = on_file(*agreements, submitter_has_any=False)
        return case(subject, given=Society(code, agreements=facts))

    return holding


ADMINISTERED = appointing(WORLD, "AM")
edit(
    "SPUR004",
    passes=[
        standard(WORK),
        *(
            standard(ADMINISTERED, granted(**terms))
            for terms in ({}, {"is_approved": False}, {"is_own": False}, {"end_date": FILE_DATE})
        ),
    ],
    fails=[
        standard(ADMINISTERED),
        standard(ADMINISTERED, granted(acquirer=STRANGER)),
        standard(ADMINISTERED, granted(APPOINTED, ORIGINAL)),
        standard(ADMINISTERED, granted(end_date=YESTERDAY)),
        standard(ADMINISTERED, granted(start_date=TOMORROW)),
    ],
)
for edit_id, record in (("SPUF011", "SPU"), ("PWRF003", "PWR")):
    citing = WORK.set(record, submitter_agreement_number="A1")
    edit(
        edit_id,
        passes=[
            standard(citing, filed(is_approved=False)),
            standard(citing, agreements_in_file={"A1"}),
        ],
        fails=[standard(citing, filed(number="A2")), standard(citing, filed(is_own=False))],
        at=(record, "submitter_agreement_number"),
    )
for edit_id, record in (("SPUF026", "SPU"), ("PWRF004", "PWR")):
    citing, given = WORK.set(record, **NUMBERED), {"society_number": "S2", **NUMBERED}
    edit(
        edit_id,
        passes=[standard(citing, filed(is_own=False)), standard(citing, filed(**given))],
        fails=[standard(citing), standard(citing, filed(is_own=False, **given))],
        at=(record, "society_agreement_number"),
    )
edit("PWRF003", fails=[standard(WORK.set("PWR", submitter_agreement_number="A1"), granted())])
edit("PWRF004", fails=[standard(WORK.set("PWR", **NUMBERED), granted())])
DATED = appointing(WORLD, society_agreement_number="20200229")
edit(
    "SPUF026",
    passes=[case(DATED, given=Society("201", agreements=on_file()))],
    fails=[
        standard(DATED),
        case(WORK.set("SPU", **NUMBERED), given=Society("201", agreements=on_file())),
    ],
)

at_ice = at("052")
for ids, work, agreement in (
    ("SPUF042 SPUF043 SPUF044 SPUF045", appointing(EUROPE, **NUMBERED), granted),
    ("PWRF016 PWRF017 PWRF018 PWRF015", WORK.set("PWR", **NUMBERED), filed),
):
    ended, exists, covers, belongs = ids.split()
    extended = ({"retention_end_date": FILE_DATE}, {"post_term_status": "O"})
    edit(
        ended,
        passes=[at_ice(work, agreement(end_date=YESTERDAY, **terms)) for terms in extended],
        fails=[at_ice(work, agreement(end_date=YESTERDAY))],
    )
    edit(
        exists,
        passes=[at_ice(work, agreement())],
        fails=[at_ice(work), at_ice(work, agreement(is_approved=False, end_date=YESTERDAY))],
    )
    edit(
        covers,
        passes=[at_ice(work, agreement(territories=(JAPAN, WORLD)))],
        fails=[at_ice(work, agreement(territories=(WORLD, f"-{FRANCE}")))],
    )
    edit(
        belongs,
        passes=[at_ice(work, agreement())],
        fails=[
            at_ice(work, agreement(STRANGER)),
            at_ice(work, agreement(is_own=False, end_date=YESTERDAY, territories=(JAPAN,))),
        ],
    )
edit(
    "PWRF019",
    passes=[at_ice(WORK.set("PWR", **NUMBERED), filed())],
    fails=[at_ice(WORK.set("PWR", **NUMBERED), filed(acquirer=STRANGER))],
)

at_sacem = at("058")
IN_FRANCE = appointing(FRANCE, agreement_type="PG", **SACEM, **NUMBERED)
BY_WAY_OF = joined_by(
    joined_by(WORK.with_publisher(collects={}), "AM", STRANGER),
    "SE",
    collects={FRANCE: (50, 100, 100)},
    agreement_type="PG",
    society_agreement_number="00000010000002",
    **SACEM,
)
FIRST = granted(acquirer=STRANGER, society_number="0000001", is_own=False)
SECOND = granted(STRANGER, society_number="0000002")
SOUND = [at_sacem(IN_FRANCE, granted()), at_sacem(BY_WAY_OF, FIRST, SECOND)]
edit(
    "SPUF039",
    passes=SOUND,
    fails=[
        at_sacem(IN_FRANCE),
        at_sacem(IN_FRANCE, granted(is_approved=False)),
        at_sacem(BY_WAY_OF, SECOND),
    ],
)
edit(
    "SPUF046",
    passes=SOUND,
    fails=[
        at_sacem(IN_FRANCE, granted(STRANGER)),
        at_sacem(BY_WAY_OF, SECOND._replace(society_number="0000001"), SECOND),
    ],
)
edit(
    "SPUF047",
    passes=SOUND,
    fails=[
        at_sacem(IN_FRANCE, granted(acquirer=STRANGER)),
        at_sacem(BY_WAY_OF, FIRST, FIRST._replace(society_number="0000002")),
    ],
)

at_sgae = at("072")
IN_SPAIN, FOR_LISTED_WORKS = appointing(SPAIN, **NUMBERED), appointing(SPAIN, agreement_type="PS")
TWO_STEPS = joined_by(
    joined_by(WORK.with_publisher(collects={}), "SE", STRANGER),
    "SE",
    collects={SPAIN: (50, 100, 100)},
    **NUMBERED,
)
HALF_OWNED = joined_by(
    WORK.with_publisher(pr=25, mr=50, sr=50, collects={}),
    "SE",
    collects={SPAIN: (25, 50, 50)},
    **NUMBERED,
).with_publisher(STRANGER, pr=25, mr=50, sr=50, controlled=False)
edit(
    "NWRT035",
    passes=[at_sgae(IN_SPAIN, granted()), at_sgae(FOR_LISTED_WORKS, granted(kind="PS"))],
    fails=[
        at_sgae(FOR_LISTED_WORKS),
        at_sgae(FOR_LISTED_WORKS, granted()),
        at_sgae(FOR_LISTED_WORKS, granted(kind="PS", is_approved=False)),
    ],
)
edit(
    "NWRT049",
    passes=[at_sgae(WORK), at_sgae(TWO_STEPS, FIRST, SECOND)],
    fails=[
        at_sgae(IN_SPAIN),
        at_sgae(IN_SPAIN, granted(end_date=YESTERDAY)),
        at_sgae(IN_SPAIN, granted(territories=(FRANCE,))),
        at_sgae(appointing(SPAIN, agreement_type="PS", **NUMBERED)),
        at_sgae(ADMINISTERED, FIRST),
        at_sgae(TWO_STEPS, FIRST),
        at_sgae(TWO_STEPS, SECOND),
    ],
)
edit("NWRT050", passes=[at_sgae(IN_SPAIN, FIRST, granted())], fails=[at_sgae(IN_SPAIN, FIRST)])
edit(
    "NWRT051",
    passes=[
        at_sgae(IN_SPAIN, granted(shares=(5000, 9994, 10000))),
        at_sgae(HALF_OWNED, granted()),
        at_sgae(ADMINISTERED, granted(shares=(2500, 5000, 5000))),
    ],
    fails=[
        at_sgae(IN_SPAIN, granted(shares=(5000, 9993, 10000))),
        at_sgae(HALF_OWNED, granted(kind="PS")),
        # The one that it cites decides, though another would do.
        at_sgae(
            IN_SPAIN, granted(shares=(2500, 5000, 5000)), granted(number="A2", society_number="S2")
        ),
    ],
)

ISSUED, UNISSUED, ANOTHERS = map(iswc_from, ("800000001", "800000002", "900000000"))
BLOCK = IswcFacts(range(800_000_000, 900_000_000), {ISSUED})
for edit_id, code, work in (
    ("NWRF028", "035", AT_GEMA),
    ("NWRF029", "058", WORK.set("SPU", **SACEM)),
):
    edit(
        edit_id,
        passes=[work, work.set("NWR", iswc=ISSUED), work.set("NWR", iswc=ANOTHERS)],
        fails=[work.set("NWR", iswc=UNISSUED)],
        given=Society(code, iswcs=BLOCK),
        at=("NWR", "iswc"),
    )
