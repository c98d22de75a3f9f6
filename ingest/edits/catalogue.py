"""The specification's numbered edits: what each rejects, where it applies and what it needs.

An id is the record (FILE: the whole file; PFX: the prefix), the level (T transaction, R record,
F field) and the specification's number. Paired records use the first one's name: NWR also serves
REV and ISW, and SPU, SPT, SWR and SWT serve OPU, OPT, OWR and OWT.
NWRT500 is our own, and numbers from 501 are left for the edits that societies write.
CWR 3.0 numbers its edits afresh, so one id may mean one thing there and another in 2.x.
"""

from pathlib import Path
from typing import NamedTuple

from ingest.edits.findings import WARNING, Severity
from ingest.formats.cwr.versions import V30, Version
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
    follows: str = ""  # Of a society's edit in 3.0: its twin in 2.x, whose setting it shares.

    @property
    def version(self) -> str:
        """What tells its id from the same one of 2.x: "3.0", or blank."""
        return V30 if self.versions == (V30,) else ""

    @property
    def key(self) -> str:
        return key_of(self.id, self.version)

    @property
    def setting(self) -> str:
        """The id under which a society sets it, and staff review and waive it."""
        return self.follows or self.id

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
EDITS_30 = {
    id_: Edit(id_, Severity(severity), (V30,), *rest)
    for id_, severity, *rest in read_table(Path(__file__).with_name("cwr3") / "edits.tsv")
}

# A fault that no numbered edit covers is at most a warning.
UNNUMBERED = Edit("", WARNING, tuple(Version), "", "file", "blank", "A value can be read.")


def edits_of(version: str) -> dict[str, Edit]:
    """By id. 2.1 and 2.2 share one table."""
    return EDITS_30 if version == V30 else EDITS


def key_of(edit_id: str, version: str) -> str:
    """What names an edit among those of every version."""
    return f"{edit_id}-{V30}" if version == V30 else edit_id


def rule_of(edit_id: str, version: str = "") -> str:
    """An id that only 3.0 has needs no version."""
    edit = edits_of(version).get(edit_id) or EDITS_30.get(edit_id)
    return edit.rule if edit else ISWC_RULES.get(edit_id, "")
