"""An edit's rule, for a reader who does not know CWR's records by their codes."""

import re

from works.domain.codes import spelt_out

_CODE = re.compile(r"\b([A-Z]{3})s?\b")


def records_named(rule: str) -> list[tuple[str, str]]:
    """Each record type in the rule, once, with its meaning."""
    meanings = {code: spelt_out("record_type", code) for code in _CODE.findall(rule)}
    return [(code, meaning) for code, meaning in meanings.items() if meaning != code]
