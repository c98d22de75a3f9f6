"""What differs between two versions of an agreement, in words."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cwrportal.web.display.agreements import terms_of
from works.domain.agreement import Agreement
from works.domain.shares import RIGHTS, as_percent
from works.domain.territories import describe


def differences(old: Agreement, new: Agreement) -> list[str]:
    (terms_before, parties_before), (terms_after, parties_after) = _in_words(old), _in_words(new)
    changes = list(_of_facts("", terms_before, terms_after))
    for countries, verb in (
        (new.countries & ~old.countries, "added"),
        (old.countries & ~new.countries, "removed"),
    ):
        if countries:
            changes.append(f"Territories {verb}: {describe(countries)}.")
    changes += [f"{name} removed." for name in parties_before if name not in parties_after]
    for name, facts in parties_after.items():
        if name in parties_before:
            changes += _of_facts(f"{name}: ", parties_before[name], facts)
        else:
            changes.append(f"{name} added.")
    return changes or ["Nothing changed." if old == new else "Only details not shown here changed."]


def changes_by_version(newest_first: Sequence[Agreement]) -> list[list[str]]:
    """The first version changed nothing."""
    return [*(differences(old, new) for new, old in pairwise(newest_first)), []]


def _in_words(terms: Agreement) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
    """The terms, and each party's facts, as its page words them."""
    shown, parties = terms_of(terms), {}
    for name, role, _, facts, holdings, *_ in shown["parties"]:
        whose = f"{role.partition(',')[0]} {name}"
        while whose in parties:  # Namesakes.
            whose += " (another)"
        parties[whose] = dict(facts)
        for right, (share, society) in zip(RIGHTS, holdings, strict=True):
            parties[whose][f"{right.label} share"] = as_percent(share)
            parties[whose][f"{right.label} society"] = society
    return {"Type": shown["type"], **dict(shown["facts"])}, parties


def _of_facts(whose: str, old: dict[str, str], new: dict[str, str]) -> Iterator[str]:
    for label in old | new:
        if old.get(label, "") != new.get(label, ""):
            before, after = old.get(label) or "not given", new.get(label) or "not given"
            yield f"{whose}{label} changed from “{before}” to “{after}”."
