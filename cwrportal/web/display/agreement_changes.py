"""What differs between two versions of an agreement, in words."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from django.utils.translation import gettext as _

from cwrportal.web.display.agreements import terms_of
from cwrportal.web.display.facts import right_in_words
from works.domain.agreement import Agreement
from works.domain.shares import RIGHTS
from works.domain.territories import describe
from works.local.writing import percent


def differences(old: Agreement, new: Agreement) -> list[str]:
    (terms_before, parties_before), (terms_after, parties_after) = _in_words(old), _in_words(new)
    changes = list(_of_facts("", terms_before, terms_after))
    if added := new.countries & ~old.countries:
        changes.append(_("Territories added: %(territories)s.") % {"territories": describe(added)})
    if removed := old.countries & ~new.countries:
        changes.append(
            _("Territories removed: %(territories)s.") % {"territories": describe(removed)}
        )
    changes += [
        _("%(name)s removed.") % {"name": name}
        for name in parties_before
        if name not in parties_after
    ]
    for name, facts in parties_after.items():
        if name in parties_before:
            changes += _of_facts(f"{name}: ", parties_before[name], facts)
        else:
            changes.append(_("%(name)s added.") % {"name": name})
    return changes or [
        _("Nothing changed.") if old == new else _("Only details not shown here changed.")
    ]


def changes_by_version(newest_first: Sequence[Agreement]) -> list[list[str]]:
    """The first version changed nothing."""
    return [*(differences(old, new) for new, old in pairwise(newest_first)), []]


def _in_words(terms: Agreement) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
    """The terms, and each party's facts, as its page words them."""
    shown, parties = terms_of(terms), {}
    for party in shown["parties"]:
        whose = f"{party.role.partition(',')[0]} {party.name}"
        while whose in parties:  # Namesakes.
            whose = _("%(name)s (another)") % {"name": whose}
        parties[whose] = dict(party.facts)
        for right, (share, society) in zip(RIGHTS, party.holdings, strict=True):
            parties[whose][_("%(right)s share") % {"right": right_in_words(right)}] = percent(share)
            parties[whose][_("%(right)s society") % {"right": right_in_words(right)}] = society
    return {_("Type"): shown["type"], **dict(shown["facts"])}, parties


def _of_facts(whose: str, old: dict[str, str], new: dict[str, str]) -> Iterator[str]:
    for label in old | new:
        if old.get(label, "") != new.get(label, ""):
            before, after = old.get(label) or _("not given"), new.get(label) or _("not given")
            yield _("%(subject)s changed from “%(before)s” to “%(after)s”.") % {
                "subject": whose + label,
                "before": before,
                "after": after,
            }
