"""How an example is written.

    edit("NWRT012", passes=[WORK], fails=[WORK.without("SWR", "SWT", "PWR")])
    field("NWRF002", "NWR REV ISW", "language_code", LANGUAGE)
    edit("NWRT032", passes=[WORK], fails=[OTHER_WRITER], recipient="034")
    edit("NWRT013", passes=[a_work("W2")], fails=[a_work("W1")], given=RegistryFacts(...))

A subject is a draft, or a function from the version to a file. It is tried in every version that
has the edit. Options given to `edit` hold for all its subjects, and `case` gives one its own.

A passing example must set off no edit at all. A failing example of an edit that drops a record or
a field must set off that edit alone. `also` names the exceptions to both.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ingest.formats.cwr.versions import V22
from tests.builders.checking import findings_given, findings_of
from tests.builders.societies import Society
from tests.pure.edits.examples.subjects import holding


@dataclass(frozen=True)
class Example:
    subject: object
    fails: bool
    only: str = ""  # The one version in which it holds.
    recipient: str = ""
    given: object = None  # Stored facts, or a Society.
    also: str = ""  # Other edits that it sets off.
    at: tuple[str, str] | None = None  # The record type and field that the finding points at.

    def built(self, version):
        return self.subject(version) if callable(self.subject) else self.subject

    def findings(self, version):
        if isinstance(self.given, Society):
            return self.given.findings(self.built(version), version)
        if self.given is not None:
            return findings_given(self.given, self.built(version), version)
        return findings_of(self.built(version), version, recipient=self.recipient)


class Case(NamedTuple):
    subject: object
    options: dict


class Values(NamedTuple):
    good: list
    bad: list


EXAMPLES = defaultdict(list)  # By edit.


def examples_of(edit_id, version):
    return [each for each in EXAMPLES.get(edit_id, []) if each.only in ("", version)]


def case(subject, **options):
    return Case(subject, options)


def edit(edit_ids, *, passes=(), fails=(), table=EXAMPLES, **options):
    """Several ids are edits that the specification numbers twice for one fault."""
    for failing, subjects in ((False, passes), (True, fails)):
        for each in subjects:
            subject, own = each if isinstance(each, Case) else (each, {})
            for edit_id in edit_ids.split():
                table[edit_id].append(Example(subject, failing, **options | own))


def field(edit_id, record_types, name, values, **options):
    """Tries each value in that field of each record type, in an otherwise valid transaction."""
    for kind in record_types.split():
        only = V22 if kind in ("OPT", "OWT") else ""
        good, bad = ([holding(kind, **{name: value}) for value in each] for each in values)
        edit(edit_id, passes=good, fails=bad, at=(kind, name), **{"only": only} | options)
