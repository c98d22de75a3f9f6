"""ALT and NAT, and the related works: EWT, VER, COM and their non-Roman records."""

from tests.builders import a_file
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import COMPOSITE, WORK, holding
from tests.pure.edits.examples.table import edit, field
from tests.pure.edits.examples.values import codes

field("ALTF001", "ALT", "title", values.ENTERED)
field("ALTF002", "ALT", "title_type", codes("TT", "OT XX", required=True))
field("ALTF003", "ALT", "language_code", values.LANGUAGE)
field("ALTF004", "ALT", "title", values.TITLE)
field("NATF001", "NAT", "title", values.ENTERED)
field("NATF002", "NAT", "title_type", codes("OT", "XX", required=True))
field("NATF003", "NAT", "language_code", values.LANGUAGE)


def national(title, kind="AL", language="FR"):
    work = holding("ALT", title=title, title_type=kind, language_code=language)
    return lambda version: a_file(work, version=version, character_set="UTF-8")


edit(
    "ALTF005",
    passes=[national("ÀÖØÞŒŠŸ €"), national("ÉTÉ", "OL")],
    fails=[national("Été"), national("ЖУК", "OL"), national("2\N{MULTIPLICATION SIGN}2")],
)
edit(
    "ALTF006", passes=[national("ÉTÉ")], fails=[national("ÉTÉ", kind, "") for kind in ("AL", "OL")]
)

ORIGINAL_TITLE = holding("NAT", title_type="OT")
edit(
    "NATR001",
    passes=[ORIGINAL_TITLE.add("NAT")],
    fails=[ORIGINAL_TITLE.add("NAT", title_type="OT")],
)

# The number of each field's edit in EWT and VER, then in COM.
for name, tried, in_source, in_component in [
    ("title", values.ENTERED, 1, 1),
    ("title", values.TITLE, 9, 11),
    ("iswc", values.ISWC, 2, 2),
    ("writer_1_ipi_name_number", values.IPI_NAME_NUMBER, 4, 5),
    ("writer_2_ipi_name_number", values.IPI_NAME_NUMBER, 5, 6),
    ("writer_1_ipi_base_number", values.IPI_BASE_NUMBER, 6, 8),
    ("writer_2_ipi_base_number", values.IPI_BASE_NUMBER, 7, 9),
    ("writer_1_last_name", values.NAME, 10, 12),
    ("writer_1_first_name", values.NAME, 11, 13),
    ("writer_2_last_name", values.NAME, 12, 14),
]:
    for kind, number in (("EWT", in_source), ("VER", in_source), ("COM", in_component)):
        field(f"{kind}F{number:03d}", kind, name, tried)

for kind in ("EWT", "VER"):
    field(f"{kind}F003", kind, "language_code", values.LANGUAGE)
    field(f"{kind}F013", kind, "writer_2_first_name", values.NAME)
    edit(f"{kind}R001", passes=[WORK.add("EWT").add("VER")], fails=[holding(kind).add(kind)])


def second_writer(first_name, last_name="TANSY"):
    return holding("COM", writer_2_first_name=first_name, writer_2_last_name=last_name)


field("COMF003", "COM", "duration", values.DURATION)
field("COMF004", "COM", "writer_1_last_name", values.ENTERED)
edit(
    "COMF015",
    passes=map(second_writer, values.NAME.good),
    fails=map(second_writer, values.NAME.bad),
)
edit("COMF007", passes=[second_writer("")], fails=[second_writer("IVY", "")])
edit("COMR001", passes=[holding("COM")], fails=[WORK.add("COM")])

field("NETF001", "NET NCT NVT", "title", values.ENTERED)
field("NETF002", "NET NCT NVT", "language_code", values.LANGUAGE)
for edit_id, kind, elsewhere in [
    ("NETR001", "NET", "COM"),
    ("NETR002", "NCT", "VER"),
    ("NETR003", "NVT", "EWT"),
]:
    edit(
        edit_id,
        passes=[holding(kind)],
        fails=[WORK.add(kind), holding(kind).add(kind), COMPOSITE.add(elsewhere).add(kind)],
    )

field("NOWF001", "NOW", "name", values.ENTERED)
field("NOWF002", "NOW", "language_code", values.LANGUAGE)
field("NOWF003", "NOW", "writer_position", codes("1 2", "3"))
edit(
    "NOWR001",
    passes=[holding(kind).add("NOW") for kind in ("EWT", "VER", "COM", "NET", "NCT", "NVT", "NOW")],
    fails=[WORK.add("NOW"), holding("PER").add("NOW")],
)
