"""The edits that only some societies apply. Each sees the work as its recipient does."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ingest.edits.catalogue import EDITS_30
from ingest.edits.cwr2.parties import name_of
from ingest.edits.registry import CWR3, Breach, Check, F
from ingest.edits.societies.common import SOCIETY_NUMBER, is_member, publishers_terms
from ingest.edits.societies.register import SOCIETY_CHECKS, SOCIETY_CHECKS_30, Context
from ingest.edits.societies.sgae import SGAE
from ingest.edits.societies.territories import Terms
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.views import seen_by
from works.domain.agreement import SPECIFIC_TYPES


def _add(edit_id: str, check: Check) -> None:
    def run(work: Transaction, context: Context) -> Iterator[Breach]:
        yield from check.run(seen_by(work, context.recipient), context)

    edit = CWR3.checked(edit_id)
    SOCIETY_CHECKS_30.setdefault(edit.setting, []).append(replace(check, edit=edit, run=run))


def _society_edit(edit_id: str, *, message: str, fix: str) -> Callable[[F], F]:
    def register(function: F) -> F:
        _add(edit_id, Check(EDITS_30[edit_id], message, fix, function))
        return function

    return register


def _sub_publishers_in(work: Transaction, society: str) -> Iterator[tuple[Terms, str]]:
    """Each SPT on which a sub-publisher collects through that society, with its name."""
    for terms, entry in publishers_terms(work):
        if entry.record.publisher_type == "SE" and is_member(terms, society):
            yield terms, name_of(entry.record)


_ENTER = "Enter the number that the society gave the agreement."


@_society_edit(
    "SPTF020",
    message="{field} is blank; {name}, a sub-publisher of this society, must give one.",
    fix=_ENTER,
)
def sub_publisher_gives_a_number(work: Transaction, context: Context) -> Iterator[Breach]:
    for terms, name in _sub_publishers_in(work, context.recipient):
        if not terms.society_agreement_number:
            yield Breach(terms, SOCIETY_NUMBER, name=name)


@_society_edit(
    "SPTR004",
    message="{field} is blank; {name}, a sub-publisher of SGAE, must give one unless its agreement "
    "type is OS or PS.",
    fix=_ENTER,
)
def sub_publisher_of_sgae_gives_a_number(work: Transaction, _: Context) -> Iterator[Breach]:
    for terms, name in _sub_publishers_in(work, SGAE):
        if not terms.society_agreement_number and terms.agreement_type not in SPECIFIC_TYPES:
            yield Breach(terms, SOCIETY_NUMBER, name=name)


@_society_edit(
    "SPTR005",
    message="Agreement type is blank; {name}, a sub-publisher of SGAE, must give one.",
    fix="Enter PG for a whole catalogue, or PS for listed works.",
)
def sub_publisher_of_sgae_gives_a_type(work: Transaction, _: Context) -> Iterator[Breach]:
    for terms, name in _sub_publishers_in(work, SGAE):
        if not terms.agreement_type:
            yield Breach(terms, "agreement_type", name=name)


# The rest have their twins' functions. Two join the edits of several societies under one number.
_JOINED = {"WRKT019": "NWRT038", "WRKF023": "NWRF028"}
for _edit in EDITS_30.values():
    if _edit.society and _edit.setting not in SOCIETY_CHECKS_30:
        for _check in SOCIETY_CHECKS[_edit.follows or _JOINED[_edit.id]]:
            _add(_edit.id, _check)
