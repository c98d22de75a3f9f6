"""The specification's numbered edits: what each rejects, where it applies and what it needs.

An id is the record (FILE: the whole file; PFX: the prefix), the level (T transaction, R record,
F field) and the specification's number. Paired records use the first one's name: NWR also serves
REV and ISW, and SPU, SPT, SWR and SWT serve OPU, OPT, OWR and OWT.
NWRT500 is our own, and numbers from 501 are left for the edits that societies write.
"""

from pathlib import Path
from typing import NamedTuple

from ingest.edits.findings import WARNING, Severity
from ingest.formats.cwr.versions import Version
from works.domain.iswc_errors import ISWC_RULES
from works.domain.tables import read_table


class Edit(NamedTuple):
    id: str
    severity: Severity
    versions: tuple[Version, ...]
    society: str  # Blank for a standard edit, or those that apply it.
    needs: str  # "file", or the outside data that it takes.
    default: str  # What replaces a rejected field.
    rule: str

    @property
    def family(self) -> str:
        return "FILE" if self.id.startswith("FILE") else self.id[:3]

    @property
    def level(self) -> str:
        return "E" if self.family == "FILE" else self.id[3:4]


EDITS = {
    id_: Edit(id_, Severity(severity), tuple(map(Version, versions.split())), *rest)
    for id_, severity, versions, *rest in read_table(Path(__file__).with_name("cwr2") / "edits.tsv")
}

# A fault that no numbered edit covers is at most a warning.
UNNUMBERED = Edit("", WARNING, tuple(Version), "", "file", "blank", "A value can be read.")


def rule_of(edit_id: str) -> str:
    return EDITS[edit_id].rule if edit_id in EDITS else ISWC_RULES.get(edit_id, "")
