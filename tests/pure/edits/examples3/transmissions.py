"""The file's framing."""

from ingest.edits.facts import Senders
from tests.builders import SENDER, SENDER_IPI, a_transmission, ipi_of
from tests.builders.cwr3 import a_licence, a_retraction, a_wrk
from tests.pure.edits.examples.table import case
from tests.pure.edits.examples3.table import ACK2, WORK, edit


def file_of(*drafts, **options):
    return a_transmission(*drafts, version="3.0", **options)


FILE = file_of(WORK, a_wrk("W2"), a_retraction("W3"))
HDR, GRH = FILE.lines[:2]

for edit_ids, *spoilt in [
    (
        "FILE001",
        file_of(a_wrk(title="A\0B")),
        FILE.set("HDR", character_set="UTF-8").set("WRK", title="É"),
    ),
    ("FILE002 HDRF001", FILE.without("HDR")),
    ("FILE003", FILE.without("GRH")),
    ("FILE004 GRHF003", FILE.without("GRT")),
    ("FILE005", FILE.without("TRL")),
    ("FILE006", FILE.without("DRW")),
    ("FILE007", FILE.without("GRH#2")),
    ("FILE008", FILE.insert(HDR, after="GRT")),
    ("PFXF001", FILE.rewrite("SWT", lambda line: "ARI" + line[3:])),
    ("PFXF002", FILE.set("DRW", transaction_sequence=1)),
    ("PFXF003 PFXF007", FILE.set("WRK#2", transaction_sequence=2)),
    ("PFXF004 PFXF008", FILE.set("SPU", transaction_sequence=1)),
    ("PFXF005", FILE.set("DRW", record_sequence=1)),
    ("PFXF006", FILE.set("SPU", record_sequence=2)),
    (
        "PFXF009",
        FILE.rewrite("PWR", lambda line: line + "X"),
        FILE.rewrite("PWR", lambda line: line[:15]),
    ),
    ("HDRF002", FILE.set("HDR", sender_type="01")),
    ("HDRF003 HDRF004", FILE.set("HDR", ipi_name_number="")),
    ("HDRF005", FILE.set("HDR", creation_date=0)),
    ("HDRF006", FILE.set("HDR", transmission_date="20230229")),
    ("HDRF007", FILE.set("HDR", sender_type="WR", ipi_name_number="00123456791")),
    ("HDRF008", FILE.set("HDR", character_set="KOI8-R")),
    ("HDRF009", FILE.set("HDR", version="3.1")),
    ("HDRF010", FILE.set("HDR", revision=1)),
    ("GRHF001", FILE.set("GRH", transaction_type="EXC")),
    ("GRHF002", FILE.set("GRH#2", group_id=3)),
    ("GRHF004", FILE.set("GRH", version_number="02.20")),
    ("GRHF005", file_of(groups=[("ACK", [ACK2]), ("ACK", [ACK2])])),
    ("GRTF001", FILE.set("GRT", group_id=2)),
    ("GRTF002", FILE.set("GRT", transaction_count=1)),
    ("GRTF003", FILE.set("GRT", record_count=12)),
    ("TRLF001", FILE.set("TRL", group_count=1)),
    ("TRLF002", FILE.set("TRL", transaction_count=2)),
    ("TRLF003", FILE.set("TRL", record_count=1)),
    ("WRKT016", file_of(groups=[("WRK", [WORK, a_retraction()])])),
    ("ACKT002", file_of(groups=[("WRK", [ACK2])], file_type="ACK2")),
    ("LICT004", file_of(groups=[("WRK", [a_licence()])], file_type="LIC")),
    ("LICT005", file_of(a_licence(), file_type="SUB")),
    ("WRKF003", file_of(WORK, WORK)),
    ("DRWF003", file_of(a_retraction(), a_retraction())),
]:
    edit(edit_ids, passes=[FILE], fails=spoilt)

edit("HDRF008", passes=[FILE.set("HDR", character_set=each) for each in ("iso 8859-5", "LATIN 1")])
edit("HDRF009", passes=[FILE.set("HDR", version="")])
edit("LICT005", passes=[file_of(a_licence(), a_licence()), file_of(a_licence(), file_type="LI")])

ACCOUNT = Senders({SENDER_IPI: SENDER}, code="BRS")
edit(
    "HDRF003",
    given=ACCOUNT,
    passes=[FILE, FILE.set("HDR", ipi_name_number="", sender_code="BRS")],
    fails=[
        FILE.set("HDR", ipi_name_number=ipi_of("NETTLE MUSIC"), sender_code="BRS"),
        FILE.set("HDR", ipi_name_number="", sender_code="NET"),
        FILE.set("HDR", ipi_name_number="", sender_type="OO"),
        FILE.set("HDR", sender_type="SO", sender_code="052"),
        case(FILE, given=Senders({SENDER_IPI: SENDER}, approved=False)),
    ],
)
edit("GRHF001", given=ACCOUNT, fails=[a_licence(), ACK2])
edit(
    "GRHF001",
    given=Senders({SENDER_IPI: SENDER}, replies_from="052"),
    passes=[file_of(ACK2).set("HDR", sender_type="SO", sender_code="052")],
    fails=[a_licence()],
)
edit(
    "HDRF003",
    given=Senders({SENDER_IPI: SENDER}, replies_from="052"),
    passes=[FILE.set("HDR", sender_type="SO", sender_code="052")],
    fails=[FILE.set("HDR", sender_type="SO", sender_code="035")],
)
edit("PFXF009", fails=[file_of(a_retraction()).rewrite("DRW", lambda line: line + "X")])
