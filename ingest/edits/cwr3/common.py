"""The rules and the kinds of transaction that several families of edits share."""

import re

from ingest.edits.registry import ENCLOSED
from ingest.edits.rules import Rule, if_entered
from ingest.formats.cwr.fields import EVERYONE
from works.domain.codes import code_table
from works.domain.identifiers import is_isni
from works.domain.societies import SOCIETIES

WRK = f"WRK {ENCLOSED['WRK']}"  # On its own, and inside an ACK.
EXC = ENCLOSED["EXC"]
WORKS = f"{WRK} {EXC}"
WITH_CHAINS = f"{WORKS} LIC"

_CONTROL = r"\x00-\x1f\x7f-\x9f"
CHARACTERS = Rule(
    re.compile(f"[^{_CONTROL}]*").fullmatch,
    "any character but a control character",
    "Remove it. If it should be a letter, declare the file's character set in HDR.",
    forbidden=re.compile(f"[{_CONTROL}]"),
)
_SCRIPTS = frozenset(map(str.upper, code_table("script")))
SCRIPT = if_entered(
    lambda code: code.upper() in _SCRIPTS,
    "an ISO 15924 code, such as Cyrl",
    "Look up the code, or leave it blank.",
)
ISNI = if_entered(
    is_isni,
    "fifteen digits and a correct check character",
    "Check it against its source for a typing mistake, or leave it blank.",
)
RECIPIENT = if_entered(
    lambda code: code == EVERYONE or code in SOCIETIES or not code.isdecimal(),
    "a society's code, a sender's code, or 0000 for everyone",
    "Look up the code, or leave it blank.",
)
KNOWN = Rule(
    "N".__eq__, "N for a party that you control", "Enter N; in CWR 3.0 a blank will not do."
)
