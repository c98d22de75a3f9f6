"""Gathers faults of a whole file or group. One that repeats is kept once, with a count."""

from ingest.edits.catalogue import edits_of
from ingest.edits.findings import ER, GR, WARNING, Finding, Severity
from ingest.formats.cwr.layout import LAYOUTS
from ingest.formats.cwr.source import Quirk, Source
from ingest.formats.cwr.versions import V22, V30

_RESAVE = "Save the file as plain text, without it."
_QUIRKS: dict[Quirk, tuple[str, Severity, str, str]] = {
    Quirk.UTF8_MARK: ("FILE001", WARNING, "The file starts with a UTF-8 byte order mark.", _RESAVE),
    Quirk.CTRL_Z: ("FILE001", WARNING, "The file ends with a Ctrl-Z character.", _RESAVE),
    Quirk.CR_LINE_ENDS: ("FILE001", WARNING, "Lines end with CR alone.", "End each with CR LF."),
    Quirk.UNDECLARED_UTF8: (
        "HDRF014",
        WARNING,
        "The text looks like UTF-8, but HDR declares no character set, so it was read as Latin-1.",
        "Put UTF-8 in the header's character set.",
    ),
    Quirk.UNDECODABLE: (
        "FILE001",
        ER,
        "The line has bytes that are not {encoding}, the character set that HDR declares.",
        "Save the file in that character set, or correct the header.",
    ),
    Quirk.NUL: ("FILE001", ER, "The line holds a NUL byte.", "Pad fields with blanks or zeros."),
}


class FileFaults:
    def __init__(self) -> None:
        self.version = V22  # Whose layouts and edits: 2.2 stands for 2.1 too.
        self._found: dict[tuple[str, str], Finding] = {}
        self.rejected_groups: dict[int, list[Finding]] = {}

    @property
    def findings(self) -> list[Finding]:
        return sorted(self._found.values(), key=lambda finding: finding.line)

    @property
    def reject_the_file(self) -> bool:
        return any(finding.severity is ER for finding in self._found.values())

    def add(self, finding: Finding, *, group: int = 0, cause: str = "") -> None:
        """Faults of one edit are one finding, unless they differ in `cause`."""
        finding.version = V30 if self.version is V30 else ""
        kept = self._found.setdefault((finding.edit, cause), finding)
        if kept is not finding:
            kept.count += 1
        # A group id has five digits, so a file with more groups is rejected whole.
        if finding.severity is GR and group <= 100_000:
            reasons = self.rejected_groups.setdefault(group, [])
            if all(reason.edit != finding.edit for reason in reasons):
                reasons.append(finding)

    def fail(
        self,
        edit: str,
        at: tuple[int, str],
        problem: str,
        fix: str,
        *,
        field: str = "",
        group: int = 0,
        cause: str = "",
    ) -> None:
        (line, text), severity = at, edits_of(self.version)[edit].severity
        finding = Finding(
            edit=edit, severity=severity, line=line, text=text, problem=problem, fix=fix
        )
        if field == "record_type":
            finding.field, finding.start, finding.size = field, 1, 3
        elif field:
            columns = LAYOUTS[self.version][text[:3]].kind.columns
            finding.field, finding.start, finding.size, *_ = columns[field]
        self.add(finding, group=group, cause=cause)

    def add_quirks_of(self, source: Source) -> None:
        for quirk, seen in source.quirks.items():
            edit, severity, problem, fix = _QUIRKS[quirk]
            finding = Finding(
                edit="HDRF008" if (edit, self.version) == ("HDRF014", V30) else edit,
                severity=severity,
                line=seen.line,
                text=seen.text,
                count=seen.count,
                problem=problem.format(encoding=source.encoding.upper()),
                fix=fix,
            )
            self.add(finding, cause=quirk.name)
