"""Valid transactions of 3.0 for the examples to spoil, and the table that the examples go in."""

from collections import defaultdict
from functools import partial

from tests.builders.cwr3 import (
    a_licence,
    a_retraction,
    a_wrk,
    an_ack1,
    an_ack2,
    an_iswc_answer,
    an_iswc_request,
)
from tests.pure.edits.examples import table
from tests.pure.edits.examples.subjects import ALL_OF_IT, NOTHING, WORLD
from tests.pure.edits.examples.table import Values

EXAMPLES_30 = defaultdict(list)  # By edit.
edit = partial(table.edit, table=EXAMPLES_30)

TEXT = Values(["Zoë, at £5"], ["A\x07B", "A\x9fB"])
SCRIPT = Values(["Cyrl", "HANS", ""], ["QQQQ"])
ISNI = Values(["000000012345672X", ""], ["0000000123456721"])
SOCIETY = Values(["52", "0052", ""], ["0998", "ABC"])

WORK = a_wrk()
NO_PUBLISHER = WORK.without("SPU", "SPT")
UNPUBLISHED = NO_PUBLISHER.with_writer(**ALL_OF_IT, chains=())
OTHER_WRITER = NO_PUBLISHER.with_writer(controlled=False, collects={WORLD: (100, 100, 100)})
OTHER_PUBLISHER = WORK.with_publisher(controlled=False, collects={WORLD: (50, 100, 100)})
ACK2 = an_ack2()
CONFLICT = an_ack2(existing=WORK)


def joined_by(work, kind, name="YARROW EDITIONS", **options):
    return work.with_publisher(name, publisher_type=kind, **NOTHING | options)


def sub_published(country, **options):
    """The original publisher collects everywhere else."""
    original = WORK.with_publisher(collects={WORLD: (50, 100, 100), country: None})
    return joined_by(original, "SE", collects={country: (50, 100, 100)}, **options)


_HOSTS = {
    **dict.fromkeys(("WRK", "SPU", "SPT", "PWR"), WORK),
    **dict.fromkeys(("SWR", "SWT"), UNPUBLISHED),
    **dict.fromkeys(("OPU", "OPT"), OTHER_PUBLISHER),
    **dict.fromkeys(("OWR", "OWT"), OTHER_WRITER),
    **dict.fromkeys(("ISR", "WRI"), an_iswc_request()),
    "NPN": WORK.add("NPN", after="SPU"),
    "NWN": WORK.add("NWN", after="SWR"),
    "NOT": WORK.add("OWK").add("NOT"),
    "NOW": WORK.add("OWK").add("NOW"),
    "DRW": a_retraction(),
    "ISA": an_iswc_answer(),
    "LIC": a_licence(),
    "EXC": CONFLICT,
    "ACK": ACK2,
    "MSG": an_ack1(original_transaction_type="DRW").add("MSG"),
}


def holding(record_type, /, **values):
    return (_HOSTS.get(record_type) or WORK.add(record_type)).set(record_type, **values)


def fields(record_types, *rows):
    """Each row is an edit, a field, and values to try in it on each of these records."""
    for edit_id, name, values in rows:
        for kind in record_types.split():
            good, bad = ([holding(kind, **{name: value}) for value in each] for each in values)
            edit(edit_id, passes=good, fails=bad, at=(kind, name))
