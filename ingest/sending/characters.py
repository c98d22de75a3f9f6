"""Fits a transaction's lines to the character set that a recipient reads."""

from django.utils.translation import gettext as _

from ingest.formats.cwr.source import UNDECLARED, codec_for
from ingest.formats.cwr.versions import V30, Version
from works.domain.codes import code_table
from works.domain.names import in_ascii

ASCII, UTF_8 = "ASCII", "UTF-8"
# Each repeats in its own script what another record says in CISAC's characters.
_NON_ROMAN = frozenset("NPA NPN NWN NAT NET NCT NVT NOW NPR NOT NRC".split())


def character_sets(version: Version) -> dict[str, str]:
    """Those that a recipient may ask for, with their meanings."""
    sets = dict(code_table("character_set"))
    if version is V30:
        return sets | dict(code_table("character_set_v3"))
    return sets | {ASCII: _("Plain ASCII, with no non-Roman records")}


def _can_hold(codec: str, text: str) -> bool:
    try:
        text.encode(codec)
    except UnicodeEncodeError:
        return False
    return True


def needs_utf_8(lines: list[str], version: Version) -> bool:
    """Whether they hold more than a file that declares nothing can."""
    return not _can_hold(UNDECLARED if version is V30 else "ascii", "".join(lines))


def fitted(lines: list[str], character_set: str, version: Version) -> list[str]:
    """Non-Roman records that do not fit are left out. In others, each character keeps its column."""
    codec = codec_for(character_set, version) or "utf-8"  # Blank leaves the choice to us.
    if _can_hold(codec, "".join(lines)):
        return lines
    return [
        "".join(each if _can_hold(codec, each) else in_ascii(each)[:1] or "?" for each in text)
        for text in lines
        if text[:3] not in _NON_ROMAN or _can_hold(codec, text)
    ]
