"""What changed between two versions of a work, in words."""

from collections import Counter
from collections.abc import Iterator

from cwrportal.web.display.facts import fields_in_words, label_of
from cwrportal.web.display.works import NOT_FACTS, PARTS, items_of, links_of, name_of, role_of
from works.domain.collection import by_region, collection_of
from works.domain.shares import RIGHTS, as_percent
from works.domain.territories import describe
from works.domain.work import Publisher, Work, Writer

Party = Publisher | Writer
_DERIVATION = {
    True: "Chains of title are now derived.",
    False: "Chains of title are now as stated.",
}
_OWNERSHIP = {
    True: "Ownership is now stated, as in CWR 2.",
    False: "Ownership is no longer stated, as in CWR 3.0.",
}


def changes_between(old: Work, new: Work) -> list[str]:
    changes = [
        *changes_of_fields("", fields_in_words(old, NOT_FACTS), fields_in_words(new, NOT_FACTS)),
        *[_DERIVATION[new.chains_are_derived]] * (old.chains_are_derived != new.chains_are_derived),
        *[_OWNERSHIP[new.states_ownership]] * (old.states_ownership != new.states_ownership),
        *_of_parties(old, new),
        *(change for part in PARTS for change in _of_items(old, new, part)),
    ]
    return changes or ["Nothing changed." if old == new else "Only details not shown here changed."]


def changes_of_fields(whose: str, old: dict[str, str], new: dict[str, str]) -> Iterator[str]:
    for name, after in new.items():
        before, subject = old[name], whose + label_of(name)
        if before and after and before != after:
            yield f"{subject} changed from {before} to {after}."
        elif before != after:
            yield f"{subject} added: {after}." if after else f"{subject} removed (was {before})."


def _by_key(work: Work) -> dict[tuple[object, ...], Party]:
    """One party may appear several times, such as in two chains."""
    seen = Counter[tuple[type, str]]()
    parties: dict[tuple[object, ...], Party] = {}
    for party in work.parties:
        key = (type(party), party.party_number or name_of(party))
        seen[key] += 1
        parties[*key, seen[key]] = party
    return parties


def _party_fields(party: Party) -> dict[str, str]:
    found = fields_in_words(party, ("territories", "publishers"))
    if isinstance(party, Writer):
        found["publishers"] = ", ".join(text for _, text in links_of(party))
    return found


def _of_parties(old: Work, new: Work) -> Iterator[str]:
    before, after = _by_key(old), _by_key(new)
    for key, party in before.items():
        if key not in after:
            yield f"{role_of(party)} {name_of(party)} removed."
    for key, party in after.items():
        if key not in before:
            yield f"{role_of(party)} {name_of(party)} added."
            continue
        whose = f"{name_of(party)}: "
        was, now = _party_fields(before[key]), _party_fields(party)
        if old.states_ownership != new.states_ownership:  # Said once, for the whole work.
            now = {name: text for name, text in now.items() if "_share" not in name}
        # A derived share only follows from the contribution, which says it in one line.
        follows = new.chains_are_derived and was.get("contribution") != now.get("contribution")
        now = {name: text for name, text in now.items() if not (follows and "_share" in name)}
        yield from changes_of_fields(whose, was, now)
        if not follows:
            yield from _of_collection(whose, before[key], party)


def _of_collection(whose: str, old: Party, new: Party) -> Iterator[str]:
    for controlled, what in ((True, "collection"), (False, "uncontrolled collection")):
        both = [
            collection_of(each for each in party.territories if each.controlled == controlled)
            for party in (old, new)
        ]
        for countries, (before, after) in by_region(both):
            moves = [
                f"{right.label} from {as_percent(before[right])} to {as_percent(after[right])}"
                for right in RIGHTS
                if before[right] != after[right]
            ]
            if moves:
                yield f"{whose}{what} in {describe(countries, 4)} changed: {', '.join(moves)}."


def _of_items(old: Work, new: Work, part: str) -> Iterator[str]:
    noun = PARTS[part][1].capitalize()
    before, after = (
        Counter((item.name, tuple(item.facts)) for item in items_of(work, part))
        for work in (old, new)
    )
    removed, added = (
        [name or ", ".join(text for _, text in facts) for name, facts in difference]
        for difference in (before - after, after - before)
    )
    yield from (f"{noun} removed: {name}." for name in removed if name not in added)
    yield from (f"{noun} {'changed' if name in removed else 'added'}: {name}." for name in added)
