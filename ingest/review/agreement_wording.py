"""An AGR's findings, for someone who typed the agreement in and has seen no record."""

from django.utils.translation import gettext_lazy as _

from ingest.edits.findings import Finding

_NO_SOCIETY = _("Name the society for this share. If there is none, say so with 099.")
_NAME = _("A name may hold letters, digits, spaces and ! # $ % & ' ( ) + , - . / ? @ only.")
_NOT_POST_TERM = _(
    "This goes only with post-term collection until a date. Choose that, or clear it."
)
_NOT_PRIOR = _("This goes only with earlier royalties from a date. Choose that, or clear it.")
_MESSAGES = {
    "AGRF007": _("Retention cannot end before the agreement does. Correct one of the two dates."),
    "AGRF009": _(
        "Earlier royalties from a date need a date before the agreement's start. Enter one."
    ),
    "AGRF010": _NOT_PRIOR,
    "AGRF013": _(
        "This must be after the agreement and any retention have ended. Enter a later date."
    ),
    "AGRF014": _("Enter the last day of post-term collection."),
    "AGRF015": _NOT_POST_TERM,
    "AGRF020": _(
        "An agreement for listed works must say where mechanical rights apply. Choose one."
    ),
    "AGRT002": _("The agreement must cover somewhere. Include at least one territory."),
    "AGRT003": _("{problem} Add the one that is missing."),
    "AGRT005": _("{problem} Count what the assignor keeps as well as what is acquired."),
    "IPAF002": _(
        "This is not an IPI name number: its last two digits do not fit. "
        "Check it against its source for a typing mistake, or leave it blank."
    ),
    "IPAF004": _(
        "Only a writer who assigns has a first name. Put a publisher's whole name in one."
    ),
    "IPAF011": _("Name a performing or a mechanical society. If there is none, say so with 099."),
    "IPAF012": _NO_SOCIETY,
    "IPAF013": _NO_SOCIETY,
    "IPAF014": _NO_SOCIETY,
    "IPAF017": _(
        "This is not an IPI base number, which looks like I-000000229-7. "
        "Check it against its source for a typing mistake, or leave it blank."
    ),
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
