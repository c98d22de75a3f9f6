"""Valid transactions for the examples to spoil."""

from tests.builders import a_work, an_ack, an_agreement

WORLD, EUROPE, FRANCE, GERMANY, JAPAN = "2136", "2120", "0250", "0276", "0392"
ALL_OF_IT = {"pr": 100, "mr": 100, "sr": 100}
NOTHING = {"pr": 0, "mr": 0, "sr": 0}
PUBLISHERS_SHARE = (50, 100, 100)

WORK = a_work()
AGREEMENT = an_agreement()
ACK = an_ack()
NO_PUBLISHER = WORK.without("SPU", "SPT")
UNPUBLISHED = NO_PUBLISHER.with_writer(**ALL_OF_IT, chains=())
OTHER_WRITER = NO_PUBLISHER.with_writer(**ALL_OF_IT, controlled=False)
OTHER_PUBLISHER = WORK.with_publisher(controlled=False).with_writer(controlled=False)
COMPOSITE = a_work(composite_type="MED", component_count=2)
MODIFIED = a_work(version_type="MOD", music_arrangement="ARR", lyric_adaptation="ORI")
ARRANGED = MODIFIED.with_writer(pr=40).with_writer("SORREL", pr=10, designation="AR")
SERIOUS = a_work(distribution_category="SER", duration="001500")


def joined_by(work, kind, name="YARROW EDITIONS", **options):
    """One more publisher, who owns nothing unless told otherwise."""
    return work.with_publisher(name, publisher_type=kind, **NOTHING | options)


def sub_published(originals, subs, **options):
    """An original publisher and its sub-publisher, with what each collects."""
    return joined_by(WORK.with_publisher(collects=originals), "SE", collects=subs, **options)


def co_published(**options):
    """Two chains, each with half of the publishers' share."""
    half = {"pr": 25, "mr": 50, "sr": 50}
    return WORK.with_publisher(**half).with_publisher("YARROW EDITIONS", **half | options)


SUB_PUBLISHED = sub_published({WORLD: PUBLISHERS_SHARE, JAPAN: None}, {JAPAN: PUBLISHERS_SHARE})
ACQUIRED = WORK.with_publisher(**NOTHING).with_publisher("YARROW EDITIONS", publisher_type="AQ")

_HOSTS = {
    **{kind: a_work(record_type=kind) for kind in ("NWR", "REV", "ISW")},
    **dict.fromkeys(("SPU", "SPT", "PWR"), WORK),
    **dict.fromkeys(("SWR", "SWT"), UNPUBLISHED),
    **dict.fromkeys(("AGR", "TER", "IPA"), AGREEMENT),
    "OPU": OTHER_PUBLISHER,
    "OPT": OTHER_PUBLISHER.add("OPT", after="OPU", pr_share=5000),
    "OWR": OTHER_WRITER,
    "OWT": OTHER_WRITER.add("OWT", pr_share=10000),
    "NPA": AGREEMENT.add("NPA", after="IPA"),
    "NPN": WORK.add("NPN", after="SPU"),
    "NWN": WORK.add("NWN", after="SWR"),
    "COM": COMPOSITE.add("COM"),
    "NCT": COMPOSITE.add("COM").add("NCT"),
    "NET": WORK.add("EWT").add("NET"),
    "NVT": WORK.add("VER").add("NVT"),
    "NOW": WORK.add("EWT").add("NOW"),
    "ACK": ACK,
    "MSG": ACK.add("MSG", after="ACK"),
}


def holding(record_type, /, **values):
    """A transaction with a record of this type in its proper place, valid but for these values."""
    return (_HOSTS.get(record_type) or WORK.add(record_type)).set(record_type, **values)
