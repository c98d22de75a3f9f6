"""The register of societies' edits. `ingest.edits.policy` runs those that are in force."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ingest.edits.modes import Mode
from ingest.edits.reference import AgreementFacts, Reference
from ingest.edits.registry import Check, F, checked

SOCIETY_CHECKS: dict[str, list[Check]] = {}  # By id. An edit with two demands has two checks.
SOCIETY_CHECKS_30: dict[str, list[Check]] = {}  # By `Edit.setting`.


class Context(NamedTuple):
    """What an edit may know besides the work."""

    recipient: str
    reference: Reference
    in_force: Mapping[str, Mode]

    def has(self, needs: str) -> bool:
        if needs == "agreements":
            return self.reference.agreements is not None
        return needs == "file" or needs in self.reference.at_hand

    @property
    def agreements(self) -> AgreementFacts:
        """For an edit that needs them, which is not run without."""
        assert self.reference.agreements
        return self.reference.agreements

    def speaks_for(self, edit_id: str, other_id: str) -> bool:
        """Whether the first is set at least as harshly, so that a shared fault can be left to it."""
        return self.in_force.get(edit_id, Mode.OFF).rank <= self.in_force[other_id].rank


def society_edit(edit_id: str, *, message: str, fix: str) -> Callable[[F], F]:
    """For a function of a work's Transaction and a Context that yields Breaches.

    A Breach's `agreement_id` names the stored agreement that the work was compared with.
    """

    def register(function: F) -> F:
        check = Check(checked(edit_id), message, fix, function)
        SOCIETY_CHECKS.setdefault(edit_id, []).append(check)
        return function

    return register
