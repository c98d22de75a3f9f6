"""An AGR's findings, for someone who typed the agreement in and has seen no record."""

from ingest.edits.findings import Finding

_CHECK_IT = "Check it against its source for a typing mistake, or leave it blank."
_NO_SOCIETY = "Name the society for this share. If there is none, say so with 099."
_NAME = "A name may hold letters, digits, spaces and ! # $ % & ' ( ) + , - . / ? @ only."
_NOT_POST_TERM = "This goes only with post-term collection until a date. Choose that, or clear it."
_NOT_PRIOR = "This goes only with earlier royalties from a date. Choose that, or clear it."
_MESSAGES = {
    "AGRF007": "Retention cannot end before the agreement does. Correct one of the two dates.",
    "AGRF009": "Earlier royalties from a date need a date before the agreement's start. Enter one.",
    "AGRF010": _NOT_PRIOR,
    "AGRF013": "This must be after the agreement and any retention have ended. Enter a later date.",
    "AGRF014": "Enter the last day of post-term collection.",
    "AGRF015": _NOT_POST_TERM,
    "AGRF020": "An agreement for listed works must say where mechanical rights apply. Choose one.",
    "AGRT002": "The agreement must cover somewhere. Include at least one territory.",
    "AGRT003": "{problem} Add the one that is missing.",
    "AGRT005": "{problem} Count what the assignor keeps as well as what is acquired.",
    "IPAF002": f"This is not an IPI name number: its last two digits do not fit. {_CHECK_IT}",
    "IPAF004": "Only a writer who assigns has a first name. Put a publisher's whole name in one.",
    "IPAF011": "Name a performing or a mechanical society. If there is none, say so with 099.",
    "IPAF012": _NO_SOCIETY,
    "IPAF013": _NO_SOCIETY,
    "IPAF014": _NO_SOCIETY,
    "IPAF017": f"This is not an IPI base number, which looks like I-000000229-7. {_CHECK_IT}",
    "IPAF018": _NAME,
    "IPAF019": _NAME,
}
_ABOUT_A_LIST = {"AGRT002": "territories", "AGRT003": "parties", "AGRT005": "parties"}


def input_of(finding: Finding, place: str) -> str:
    """The name of the input at fault. `place` is that of the finding's record."""
    return _ABOUT_A_LIST.get(finding.edit) or f"{place}.{finding.field}".strip(".")


def in_plain_words(finding: Finding, place: str) -> tuple[str, str]:
    """The input, and the message."""
    name = input_of(finding, place)
    if finding.edit in _MESSAGES:
        return name, _MESSAGES[finding.edit].format(problem=finding.problem)
    return name, finding.message
