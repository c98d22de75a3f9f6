"""What changed between two versions of a work, in words."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.web.display.facts import fields_in_words, label_of, right_in_words
from cwrportal.web.display.works import NOT_FACTS, PARTS, items_of, links_of, name_of, role_of
from works.domain.collection import by_region, collection_of
from works.domain.shares import RIGHTS
from works.domain.territories import describe
from works.domain.work import Publisher, Work, Writer
from works.local.writing import percent

Party = Publisher | Writer
_DERIVATION = {
    True: gettext_lazy("Chains of title are now derived."),
    False: gettext_lazy("Chains of title are now as stated."),
}
_OWNERSHIP = {
    True: gettext_lazy("Ownership is now stated, as in CWR 2."),
    False: gettext_lazy("Ownership is no longer stated, as in CWR 3.0."),
}


def changes_between(old: Work, new: Work) -> list[str]:
    changes = [
        *changes_of_fields("", fields_in_words(old, NOT_FACTS), fields_in_words(new, NOT_FACTS)),
        *[str(_DERIVATION[new.chains_are_derived])]
        * (old.chains_are_derived != new.chains_are_derived),
        *[str(_OWNERSHIP[new.states_ownership])] * (old.states_ownership != new.states_ownership),
        *_of_parties(old, new),
        *(change for part in PARTS for change in _of_items(old, new, part)),
    ]
    return changes or [
        _("Nothing changed.") if old == new else _("Only details not shown here changed.")
    ]


def changes_of_fields(whose: str, old: dict[str, str], new: dict[str, str]) -> Iterator[str]:
    for name, after in new.items():
        before, subject = old[name], whose + label_of(name)
        if before and after and before != after:
            yield _("%(subject)s changed from %(before)s to %(after)s.") % {
                "subject": subject,
                "before": before,
                "after": after,
            }
        elif before != after:
            yield (
                _("%(subject)s added: %(value)s.") % {"subject": subject, "value": after}
                if after
                else _("%(subject)s removed (was %(before)s).")
                % {"subject": subject, "before": before}
            )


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
            yield _("%(role)s %(name)s removed.") % {"role": role_of(party), "name": name_of(party)}
    for key, party in after.items():
        if key not in before:
            yield _("%(role)s %(name)s added.") % {"role": role_of(party), "name": name_of(party)}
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
    for controlled, what in ((True, _("collection")), (False, _("uncontrolled collection"))):
        both = [
            collection_of(each for each in party.territories if each.controlled == controlled)
            for party in (old, new)
        ]
        for countries, (before, after) in by_region(both):
            moves = [
                _("%(right)s from %(before)s to %(after)s")
                % {
                    "right": right_in_words(right),
                    "before": percent(before[right]),
                    "after": percent(after[right]),
                }
                for right in RIGHTS
                if before[right] != after[right]
            ]
            if moves:
                yield _("%(subject)s in %(territories)s changed: %(changes)s.") % {
                    "subject": whose + what,
                    "territories": describe(countries, 4),
                    "changes": ", ".join(moves),
                }


def _of_items(old: Work, new: Work, part: str) -> Iterator[str]:
    noun = str(PARTS[part][1])
    before, after = (
        Counter((item.name, tuple(item.facts)) for item in items_of(work, part))
        for work in (old, new)
    )
    removed, added = (
        [name or ", ".join(text for _, text in facts) for name, facts in difference]
        for difference in (before - after, after - before)
    )
    yield from (
        _("%(subject)s removed: %(value)s.") % {"subject": noun, "value": name}
        for name in removed
        if name not in added
    )
    for name in added:
        said = (
            _("%(subject)s changed: %(value)s.")
            if name in removed
            else _("%(subject)s added: %(value)s.")
        )
        yield said % {"subject": noun, "value": name}
