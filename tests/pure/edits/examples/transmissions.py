"""FILE, PFX, HDR, GRH, GRT and TRL."""

from ingest.edits.facts import Senders
from ingest.formats.cwr.versions import V22
from tests.builders import SENDER, SENDER_IPI, a_transmission, a_work, ipi_of, line_of
from tests.pure.edits.examples.subjects import ACK, AGREEMENT, WORK
from tests.pure.edits.examples.table import case, edit
from tests.pure.edits.examples.values import REQUIRED_DATE

REVISION = a_work("W3", record_type="REV")


def file(spoil=lambda sent: sent, **options):
    """Two NWR in one group and a REV in another, unless `groups` says otherwise."""
    drafts = (WORK, a_work("W2"), REVISION)
    return lambda version: spoil(a_transmission(*drafts, version=version, **options))


def changed(record, /, **values):
    return file(lambda sent: sent.set(record, **values))


def lacking(record):
    return file(lambda sent: sent.without(record))


def inserted(record_type, *, after):
    return file(lambda sent: sent.insert(line_of(record_type), after=after))


def grouped(*groups):
    return file(groups=[(kind, drafts) for kind, *drafts in groups])


def numbered(*numbers):
    """One group whose transactions have these numbers."""

    def build(version):
        drafts = [a_work(f"W{n}") for n in range(len(numbers))]
        sent = a_transmission(*drafts, version=version)
        body = [line for n, d in zip(numbers, drafts, strict=True) for line in d.lines(version, n)]
        return "\r\n".join([*sent.lines[:2], *body, *sent.lines[-2:]]).encode()

    return build


def with_bytes(old, new, **options):
    return file(lambda sent: sent.as_bytes().replace(old, new), **options)


CLEAN = file()

edit(
    "FILE001",
    passes=[with_bytes(b"\r\n", b"\n"), file(lambda sent: sent.as_bytes() + b"\r\n\r\n")],
    fails=[
        b"",
        with_bytes(b"PAPER", b"PA\0ER"),
        with_bytes(b"PAPER", b"PAP\xc9R", character_set="UTF-8"),
    ],
)
edit("FILE002 HDRF001", passes=[CLEAN], fails=[lacking("HDR"), with_bytes(b"HDR", b"HDX")])
edit("FILE003", passes=[CLEAN], fails=[lacking("GRH")])
edit("FILE004 GRHF003", passes=[CLEAN], fails=[lacking("GRT"), lacking("GRT#2")])
edit("FILE005", passes=[CLEAN], fails=[lacking("TRL"), inserted("ALT", after="TRL")])
edit("FILE006", passes=[CLEAN], fails=[lacking("NWR"), grouped(("NWR",))])
edit("FILE007", passes=[CLEAN], fails=[inserted("ALT", after="GRT"), lacking("GRH#2")])
edit("FILE008", passes=[CLEAN], fails=[inserted("HDR", after="GRT"), inserted("TRL", after="TRL")])

edit("PFXF001", passes=[CLEAN], fails=[with_bytes(b"PWR", b"PXR"), with_bytes(b"PWR", b"pwr")])
edit("PFXF002", passes=[numbered(0)], fails=[numbered(1)])
edit(
    "PFXF007 PFXF003",
    passes=[numbered(0, 1, 2)],
    fails=[numbered(0, 2), numbered(0, 0), numbered(0, 1, 0)],
)
edit("PFXF008 PFXF004", passes=[CLEAN], fails=[changed("SWR", transaction_sequence=1)])
edit("PFXF005", passes=[CLEAN, ACK], fails=[changed("NWR", record_sequence=1)])
edit("PFXF006", passes=[CLEAN], fails=[changed("PWR", record_sequence=n) for n in (4, 6, "FIVE")])
edit(
    "PFXF009",
    passes=[
        file(lambda sent: sent.rewrite("NWR", str.rstrip)),
        file(lambda sent: sent.rewrite("NWR", lambda line: line + "  ")),
        changed("PWR", publisher_sequence=1),  # A field of 2.2, in either version.
    ],
    fails=[
        file(lambda sent: sent.rewrite("NWR", lambda line: line + "X")),
        file(lambda sent: sent.rewrite("PWR", lambda line: line[:18])),
    ],
)


def header_field(edit_id, name, good, bad, **options):
    passes, fails = ([changed("HDR", **{name: value}) for value in each] for each in (good, bad))
    edit(edit_id, passes=passes, fails=fails, at=("HDR", name), **options)


header_field("HDRF002", "sender_type", ["PB", "WR", "AA", "01"], ["XX", "1", ""])
header_field("HDRF009", "edi_version", ["01.10"], ["02.10", ""])
header_field("HDRF010", "creation_date", *REQUIRED_DATE)
header_field("HDRF011", "transmission_date", *REQUIRED_DATE)
header_field(
    "HDRF014", "character_set", ["Big5", "GB", "utf-8", "UTF8", "ASCII", "U+0400", ""], ["EBCDIC"]
)
header_field("HDRF015 FILE009", "version", ["2.2", ""], ["2.1", "2.3"])
header_field("HDRF016 FILE010", "revision", [0, 1, 2, ""], [3, "X"])


def from_society(code, name):
    return file(sender_type="SO", sender_id=code, sender_name=name)


edit(
    "HDRF004",
    passes=[from_society(52, "PRS")],
    fails=[from_society(998, "OTTER RIGHTS"), from_society(0, "OTTER RIGHTS")],
)
edit(
    "HDRF006",
    passes=[from_society(52, "PRS"), from_society(52, "A Trading Name")],
    fails=[from_society(52, "GEMA"), from_society(52, "")],
)
edit(
    "HDRF013",
    passes=[file(sender_type="WR", sender_id="123456790")],
    fails=[file(sender_type="WR", sender_id=each) for each in ("123456791", 0, "")],
)

LONG_NUMBER, STRANGER = "01234567846", ipi_of("YARROW EDITIONS")
SENDERS = Senders({SENDER_IPI: SENDER, LONG_NUMBER: SENDER})
NO_WRITERS = Senders(SENDERS.names, is_listed_writer=lambda number: False)
edit("HDRF013", passes=[CLEAN], fails=[file(sender_type="WR")], given=NO_WRITERS)
AGENCY = file(sender_type="AA")
edit(
    "HDRF003",
    passes=[CLEAN, file(sender_ipi=LONG_NUMBER)],
    fails=[
        file(sender_ipi=STRANGER),
        file(sender_ipi="01" + SENDER_IPI[2:]),
        from_society(52, "PRS"),
    ],
    given=SENDERS,
)
edit(
    "HDRF005",
    passes=[file(sender_name="Bramble Songs.")],
    fails=[file(sender_name="BRAMBLE")],
    given=SENDERS,
)
LONG_NAME = "BRAMBLE AND YARROW AND TEASEL AND NETTLE MUSIC EDITIONS"
SPACE_AT_45 = "BRAMBLE AND YARROW AND TEASEL AND DILL MUSIC EDITIONS"
for name in (LONG_NAME, SPACE_AT_45):  # The field has 45 characters.
    edit(
        "HDRF005",
        passes=[file(sender_name=name[:45])],
        fails=[file(sender_name=name[:43])],
        given=Senders({SENDER_IPI: name}),
    )
edit("HDRF007", passes=[AGENCY], fails=[file(sender_type="AA", sender_ipi=STRANGER)], given=SENDERS)
edit(
    "HDRF008",
    passes=[AGENCY],
    fails=[file(sender_type="AA", sender_name="AN AGENCY")],
    given=SENDERS,
)
edit(
    "HDRF012",
    passes=[case(CLEAN, given=SENDERS)],
    fails=[case(CLEAN, given=Senders(SENDERS.names, approved=False))],
)

edit(
    "GRHF001",
    passes=[CLEAN, grouped(("ISW", a_work(record_type="ISW")))],
    fails=[grouped(("XXX", WORK)), grouped(("", WORK)), case(grouped(("ACK", ACK)), given=SENDERS)],
)
edit("GRHF002", passes=[CLEAN], fails=[changed("GRH", group_id=0), changed("GRH#2", group_id=3)])
edit(
    "GRHF004",
    passes=[
        CLEAN,
        case(file(lambda sent: sent.set("GRH", version_number="02.10"), revision=1), only=V22),
        case(file(lambda sent: sent.set("HDR", version="", revision="")), only=V22),
    ],
    fails=[
        changed("GRH", version_number="02.00"),
        case(changed("GRH", version_number="02.10"), only=V22),
    ],
)
edit(
    "GRHF005",
    passes=[CLEAN, grouped(("ACK", ACK), ("ACK", ACK))],
    fails=[grouped(("NWR", WORK), ("REV", REVISION), ("NWR", a_work("W2")))],
)

for edit_id, record, name, right in [
    ("GRTF001", "GRT", "group_id", 1),
    ("GRTF002", "GRT", "transaction_count", 2),
    ("GRTF003", "GRT", "record_count", 14),
    ("TRLF001", "TRL", "group_count", 2),
    ("TRLF002", "TRL", "transaction_count", 3),
    ("TRLF003", "TRL", "record_count", 24),
]:
    edit(
        edit_id,
        passes=[changed(record, **{name: right})],
        fails=[changed(record, **{name: wrong}) for wrong in (right - 1, right + 1, "X")],
        at=(record, name),
    )
edit(
    "GRTF004",
    passes=[CLEAN, changed("GRT", total_monetary_value=1, currency_indicator="EUR")],
    fails=[changed("GRT", total_monetary_value=1)],
)

edit(
    "NWRT022", passes=[CLEAN, ACK], fails=[grouped(("NWR", WORK, REVISION)), grouped(("AGR", WORK))]
)
edit("AGRT006", passes=[AGREEMENT], fails=[grouped(("NWR", AGREEMENT))])
edit("ACKT004", passes=[ACK], fails=[grouped(("NWR", ACK))])

edit(
    "NWRF003",
    passes=[grouped(("NWR", WORK), ("REV", a_work(record_type="REV")))],
    fails=[grouped(("NWR", WORK, WORK)), grouped(("NWR", WORK, a_work("  W1")))],
)
edit("AGRF001", fails=[grouped(("AGR", AGREEMENT, AGREEMENT))])


def citing(number, *records):
    work = a_work(number)
    for record in records:
        work = work.set(record, submitter_agreement_number="A1")
    return work


edit(
    "AGRT004",
    passes=[grouped(("AGR", AGREEMENT), ("NWR", citing("W1", "SPU", "PWR"), citing("W2")))],
    fails=[
        grouped(("AGR", AGREEMENT), ("NWR", citing("W1", "SPU"), citing("W2", "PWR"))),
        grouped(("NWR", citing("W1", "SPU"), citing("W2", "SPU")), ("AGR", AGREEMENT)),
    ],
)
