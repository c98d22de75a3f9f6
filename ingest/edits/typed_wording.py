"""Findings for someone who sees fields, not records: no record types, columns or padding."""

import re

from ingest.edits.findings import Finding
from works.domain.work import Work

_MODIFIER = "an arranger, adapter or translator"
# By edit: the path, where the record's own would mislead, and the message.
_PLAIN = {
    "NWRF001": ("", "Enter the title."),
    "NWRF007": ("", "A serious work needs a duration. Enter it, such as 3:45."),
    "NWRF021": ("", "A jazz work with a BMI party needs a duration. Enter it, such as 3:45."),
    "NWRF014": ("", "For a modified version, say what was done to the music."),
    "NWRF015": ("", "For a modified version, say what was done to the lyrics."),
    "NWRF018": ("", "Enter how many works this composite is made of."),
    "NWRF019": ("", "Choose the kind of composite, or clear the number of components."),
    "NWRT010": ("", f"A modified version needs {_MODIFIER}. Add one, or make it an original."),
    "NWRT012": ("writers", "Add at least one writer."),
    "NWRT015": ("writers", "At least one writer must be a composer or a lyricist."),
    "NWRT023": ("", "Only a modified version has this role. Change the role, or the version."),
    "NWRT032": ("writers", "At least one writer must be controlled by you."),
    "NWRT039": ("", "Film and television music must name its production. Add it as an origin."),
    "NWRT042": ("writers", "At least one writer must be a composer."),
    "NWRT045": ("", "A work that is music only has no lyricist. Change the role, or that."),
    "NWRT046": ("", "An arrangement must name the original composer too. Add that writer."),
    "NWRT047": ("", "A sub-author needs the original lyricist too. Add that writer."),
    "NWRT053": ("", "A serious work must state its instrumentation. Add it."),
    "SWRF003": ("", "Enter the writer's last name, or only name."),
    "SWRF007": ("", "Choose the role of a writer whom you control."),
    "ALTF001": ("", "Enter the title, or remove it."),
    "ALTF006": ("", "Choose the language of a title in national characters."),
    "COMR001": ("composite_type", "A work with components is a composite. Choose which kind."),
    "EWTR001": ("", "A work is an excerpt of one work at most. Remove this one."),
    "VERR001": ("", "A work is a version of one work at most. Remove this one."),
    "RECF001": ("", "Fill in what you know of this recording, or remove it."),
    "ORNF004": ("", "Library music needs the identifier of its album. Enter it."),
    "ORNF013": ("", "Enter the title of the film or programme."),
}
TOTALS = frozenset({"NWRT004", "NWRT009", "NWRT011", "NWRT014", "NWRT044", "NWRT024", "NWRT052"})
# A derived chain has no field for the number: it comes from the agreement.
_NUMBERED_AGREEMENTS = {"PWRF014": "writer's", "SPUF041": "sub-publishing"}
_PHRASES = {
    r'^(.+) is ("[0-9]{11}"|"T[0-9]{10}"|"[0-9]{13}"); it must be .* check digits?\. .*': (
        r"\1 \2 fails its check digits. Look for a typing mistake."
    ),
    r"^PR share": "Performing share",
    r"^MR share": "Mechanical share",
    r"^SR share": "Synchronisation share",
    r" It has five digits and no point: 02500 is 25%\.": "",
    r"or enter zeros": "or leave it blank",
    r"the unnamed (SWR|OWR) on line \d+": "the unnamed writer",
    r"the unnamed (SPU|OPU) on line \d+": "the unnamed publisher",
    r", or add the missing parties as OPU and OWR records": ", or add the missing parties",
    r", unless an OPU is marked unknown": "",
    r"With OPT and OWT": "With what others collect",
    r"Add an S[PW]T with the territory and collection shares": "Add where and what it collects",
    r"Add an SPT that includes": "Add a territory that includes",
    r"Add a PWR that names": "Choose",
    r"has no PWR": "has no publisher",
    r"\ban S[PW]T\b": "a territory",
    r"\bS[PW]T records\b": "its territories",
    r"\bS[PW]T\b": "territory",
    r"\b[Aa]n OPU\b": "a publisher that you do not control",
    r"as an SPU\b": "as controlled",
    r"\bOPU chains after the SPU chains": "those that you control first",
}


def reworded(finding: Finding, path: str, work: Work) -> tuple[str, str]:
    """The path and the message."""
    if finding.edit in _PLAIN:
        elsewhere, message = _PLAIN[finding.edit]
        return elsewhere or path, message
    if work.chains_are_derived and finding.edit in _NUMBERED_AGREEMENTS:
        whose = _NUMBERED_AGREEMENTS[finding.edit]
        return path, (
            f"This society wants its own number for the {whose} agreement, and has given none. "
            "Enter the agreement under Agreements if it is missing, and send it to the society."
        )
    message = finding.message
    for pattern, plain in _PHRASES.items():
        message = re.sub(pattern, plain, message)
    if finding.edit in TOTALS:
        path = "writers" if work.chains_are_derived else "publishers"
    return path, message[:1].upper() + message[1:]
