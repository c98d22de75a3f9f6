"""What a work's parties own together."""

from tests.pure.edits.examples.subjects import (
    ACQUIRED,
    NO_PUBLISHER,
    NOTHING,
    OTHER_WRITER,
    WORK,
    co_published,
    joined_by,
)
from tests.pure.edits.examples.table import edit


def other_publisher(**shares):
    """Beside a publisher with 25, 50 and 50."""
    return co_published(controlled=False, **shares)


def other_writer(**shares):
    """Beside a writer who owns everything."""
    return OTHER_WRITER.with_writer("SORREL", controlled=False, **NOTHING | shares)


edit(
    "NWRT004",
    passes=[other_publisher(pr="25.06", mr="50.06", sr="50.06")],
    fails=[other_publisher(pr="25.07"), other_publisher(mr="50.07"), co_published(sr="50.07")],
)
edit(
    "NWRT009",
    passes=[
        WORK.with_writer(pr="49.94"),
        WORK.with_publisher(pr=0).with_writer(pr=0),
        WORK.with_publisher(mr=99).with_writer(mr=1),
        other_writer(pr="0.06", mr="0.06", sr="0.06"),
    ],
    fails=[
        other_publisher(pr="25.06").with_writer(pr="49.93"),
        *(other_writer(**{right: "0.07"}) for right in ("pr", "mr", "sr")),
    ],
)
edit(
    "NWRT011",
    passes=[
        other_publisher(pr="24.94", mr="49.94", sr="49.94"),
        other_publisher(pr="25.06", mr="50.06", sr="50.06"),
        WORK.with_publisher(mr=0, sr=0),
    ],
    fails=[
        other_publisher(pr="24.93"),
        other_publisher(mr="49.93"),
        other_publisher(sr="49.93"),
        WORK.with_writer(pr="50.07"),
        WORK.with_publisher(sr="0.01"),
    ],
)
edit(
    "NWRT024",
    passes=[
        WORK.with_publisher(pr=0).with_writer("DP", pr=0),
        WORK.with_writer().with_writer("DP", pr=0, controlled=False),
        WORK.set("SWR", pr_society="000"),
    ],
    fails=[
        *(
            NO_PUBLISHER.with_writer(name, pr=100, controlled=False)
            for name in ("DP", "PD", "PUBLIC DOMAIN")
        ),
        WORK.with_writer("DP", pr=0),
    ],
)

ORIGINAL = WORK.with_publisher()
edit(
    "NWRT025",
    passes=[
        ACQUIRED,
        joined_by(ORIGINAL, "E", sr="0.01"),
        joined_by(ORIGINAL, "PA"),
        joined_by(ORIGINAL, "E", controlled=False),
    ],
    fails=[joined_by(ORIGINAL, "E")],
)
edit("NWRT026", passes=[ACQUIRED], fails=[ACQUIRED.set("SPU", sr_share=1)])
