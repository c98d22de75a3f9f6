"""Titles, related works, performers, recordings, origins, uses, instruments and cross references."""

from ingest.edits.facts import RegistryFacts
from tests.builders.cwr3 import a_licence, a_wrk
from tests.pure.edits.examples import values
from tests.pure.edits.examples.table import Values
from tests.pure.edits.examples.values import codes
from tests.pure.edits.examples3.table import ISNI, SCRIPT, TEXT, WORK, edit, fields, holding

DIALECT = codes("ENG yuh", "QQ9")
ISRC = Values([""], ["GB1234"])
YEAR = Values([1000, 2999, 0], [999, 3000])

fields(
    "ALT",
    ("ALTF001", "title", values.ENTERED),
    ("ALTF002", "title_type", codes("TE", "OT XX", required=True)),
    ("ALTF003", "language_code", values.LANGUAGE),
    ("ALTF004 ALTF005", "title", TEXT),
)
fields(
    "NAT",
    ("NATF001", "title", values.ENTERED),
    ("NATF002", "title_type", codes("OT", "XX", required=True)),
    ("NATF003", "language_code", values.LANGUAGE),
    ("NATF004", "script_code", SCRIPT),
)
fields(
    "OWK",
    ("OWKF001", "title", values.ENTERED),
    ("OWKF002", "iswc", values.ISWC),
    ("OWKF003", "language_code", values.LANGUAGE),
    ("OWKF004", "writer_1_ipi_name_number", values.IPI_NAME_NUMBER),
    ("OWKF005", "writer_2_ipi_name_number", values.IPI_NAME_NUMBER),
    ("OWKF006", "writer_1_ipi_base_number", values.IPI_BASE_NUMBER),
    ("OWKF007", "writer_2_ipi_base_number", values.IPI_BASE_NUMBER),
    ("OWKF009", "title", TEXT),
    ("OWKF010", "writer_1_last_name", TEXT),
    ("OWKF011", "writer_1_first_name", TEXT),
    ("OWKF012", "writer_2_last_name", TEXT),
    ("OWKF013", "writer_2_first_name", TEXT),
)
fields(
    "NOT",
    ("NOTF001", "title", values.ENTERED),
    ("NOTF002", "language_code", values.LANGUAGE),
    ("NOTF003", "script_code", SCRIPT),
)
fields(
    "NOW",
    ("NOWF001", "name", values.ENTERED),
    ("NOWF002", "language_code", values.LANGUAGE),
    ("NOWF003", "writer_position", codes("0 2", "3")),
    ("NOWF004", "script_code", SCRIPT),
)
fields(
    "PER",
    ("PERF001", "last_name", values.ENTERED),
    ("PERF002", "ipi_name_number", values.IPI_NAME_NUMBER),
    ("PERF003", "last_name", TEXT),
    ("PERF004", "first_name", TEXT),
    ("PERF005", "isni", ISNI),
    ("PERF006", "performance_dialect", DIALECT),
)
fields(
    "NPR",
    ("NPRF001", "ipi_name_number", values.IPI_NAME_NUMBER),
    ("NPRF002", "performance_language", values.LANGUAGE),
    ("NPRF004", "performance_dialect", DIALECT),
    ("NPRF005", "isni", ISNI),
    ("NPRF006", "language_code", values.LANGUAGE),
    ("NPRF007", "script_code", SCRIPT),
)
fields(
    "REC",
    ("RECF003", "release_duration", values.DURATION),
    ("RECF004", "isrc", ISRC),
    ("RECF005", "recording_title", TEXT),
    ("RECF006", "version_title", TEXT),
    ("RECF009", "ipi_name_number", values.IPI_NAME_NUMBER),
    ("RECF010", "display_artist", TEXT),
    ("RECF011", "isni", ISNI),
)
fields(
    "NRC",
    ("NRCF003", "release_duration", values.DURATION),
    ("NRCF004", "isrc", ISRC),
    ("NRCF008", "ipi_name_number", values.IPI_NAME_NUMBER),
    ("NRCF010", "language_code", values.LANGUAGE),
    ("NRCF011", "script_code", SCRIPT),
    ("NRCF012", "isni", ISNI),
)
fields(
    "ORN",
    ("ORNF001", "intended_purpose", codes("GEN", "XXX", required=True)),
    ("ORNF003", "cut_number", values.NUMBER),
    ("ORNF004", "bltvr", codes("B", "X")),
    ("ORNF006", "production_year", YEAR),
    ("ORNF009", "production_title", TEXT),
    ("ORNF010", "episode_title", TEXT),
)
fields(
    "FTV",
    ("FTVF001", "intended_purpose", codes("TEL", "GEN", required=True)),
    ("FTVF003", "production_year", YEAR),
    ("FTVF005", "production_title", values.ENTERED),
    ("FTVF006", "production_title", TEXT),
    ("FTVF007", "episode_title", TEXT),
)
fields(
    "IND",
    ("INDF001", "instrument_code", codes("VLN", "XXX", required=True)),
    ("INDF002", "number_of_players", values.NUMBER),
)
fields(
    "XRF",
    ("XRFF001", "organisation_code", codes("52 ISW ABCD", "0000 099 998", required=True)),
    ("XRFF002", "identifier_type", codes("R", "V", required=True)),
    ("XRFF003", "validity", codes("U", "X", required=True)),
)

edit(
    "ALTF006",
    passes=[holding("ALT", title_type="OL", language_code="FR")],
    fails=[holding("ALT", title_type="AL")],
)
ORIGINAL = holding("NAT", title_type="OT")
edit("NATR001", passes=[ORIGINAL.add("NAT")], fails=[ORIGINAL.add("NAT", title_type="OT")])
EXCERPT = a_wrk(excerpt_type="MOV").add("OWK")
edit("OWKR001", passes=[EXCERPT, holding("OWK").add("OWK")], fails=[EXCERPT.add("OWK")])
edit(
    "OWKF008",
    given=RegistryFacts(titles={"W7": ["THE LANTERN SUITE"], "W8": ["NEW MOSS"]}),
    passes=[holding("OWK", submitter_work_number="W7")],
    fails=[holding("OWK", submitter_work_number="W8")],
)
edit(
    "NOTR001",
    passes=[holding("NOT").add("NOT")],
    fails=[WORK.add("NOT"), holding("NOW").add("NOT")],
)
edit("NOWR001", passes=[holding("NOT").add("NOW").add("NOW")], fails=[WORK.add("NOW")])
edit(
    "NPRF003",
    passes=[holding("NPR", name="", performance_language="FR")],
    fails=[holding("NPR", name="")],
)

for kind, validity, one_id in [("REC", "RECF007", "RECF008"), ("NRC", "NRCF005", "NRCF006")]:
    titled = holding(kind, recording_title="TAKE ONE")
    edit(
        f"{kind}F001",
        passes=[titled.set(kind, release_date=0)],
        fails=[holding(kind, release_date=0)],
    )
    edit(f"{kind}F002", passes=[titled], fails=[titled.set(kind, release_date="20230229")])
    take = {"isrc": "GBZZZ2400001", "isrc_validity": "U", "submitter_recording_id": "TAKE1"}
    first = holding(kind, **take)
    edit(validity, passes=[first], fails=[first.set(kind, isrc_validity="")])
    other = take | {"isrc": "GBZZZ2400002"}
    edit(
        one_id,
        passes=[first.add(kind, **take), first.add("NRC" if kind == "REC" else "REC", **other)],
        fails=[first.add(kind, **other), a_licence().add(kind, **take).add(kind, **other)],
    )

LIBRARY = holding("ORN", intended_purpose="LIB", production_title="", library="OTTER LIBRARY")
edit("ORNF002", passes=[LIBRARY.set("ORN", cd_identifier="OT7")], fails=[LIBRARY])
edit("ORNF008", passes=[holding("ORN")], fails=[holding("ORN", production_title="")])
edit(
    "ORNF011",
    passes=[holding("ORN", intended_purpose="FIL")],
    fails=[LIBRARY.set("ORN", intended_purpose="TEL")],
)
ISAN = {"isan_root": "0000000018CF", "isan_episode": "A000"}
EIDR = {"eidr_root": "0123456789ABCDEF0123"}
for kind, isan, eidr in [("ORN", "ORNF005", "ORNF012"), ("FTV", "FTVF002", "FTVF008")]:
    good, bad = (holding(kind, **ISAN, isan_check_1=each) for each in "W1")
    edit(isan, passes=[good], fails=[bad])
    good, bad = (holding(kind, **EIDR, eidr_check=each) for each in "L1")
    edit(eidr, passes=[good], fails=[bad])

UNSAID = holding("INS", description="")
edit(
    "INSR001",
    passes=[UNSAID.add("IND"), UNSAID.set("INS", standard_instrumentation="BND")],
    fails=[UNSAID, UNSAID.add("INS").add("IND")],
)
edit(
    "INDR001",
    passes=[holding("INS").add("IND").add("IND")],
    fails=[holding("INS").add("FTV").add("IND")],
)
