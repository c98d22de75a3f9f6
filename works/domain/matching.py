"""Which Work a statement is about. The rules are set out in docs/matching-and-conflicts.md."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from works.domain.names import Identity
from works.domain.sameness import name_forms, same_party
from works.domain.societies import ALL_SOCIETIES
from works.domain.titles import TitleForms, close_title, forms_of, same_title
from works.domain.work import Work

MOST_TITLES = 50
MOST_DOUBTS = 5
_PUBLIC_DOMAIN = ALL_SOCIETIES
_UNKNOWN = frozenset(
    "UNKNOWN UNKNOWNWRITER WRITERUNKNOWN UNKNOWNCOMPOSER COMPOSERUNKNOWN UNKNOWNAUTHOR "
    "UNKNOWNUNKNOWN UNKNOWNCOMPOSERAUTHOR INCONNU UNBEKANNT DESCONOCIDO".split()
)
_NOBODY = frozenset(
    "TRAD TRADITIONAL TRADITIONNEL TRADITIONELL TRADICIONAL PD DP PUBLICDOMAIN DOMAINPUBLIC "
    "DOMAINEPUBLIC DOMINIOPUBLICO ANON ANONYMOUS ANONYME".split()
)


class Reason(StrEnum):
    """Why a claim is on its Work."""

    NEW = "new"
    SAME_CLAIM = "same_claim"
    WORK_NUMBER = "work_number"
    ISWC = "iswc"
    TITLE_AND_WRITERS = "title_and_writers"
    MERGED = "merged"
    SPLIT = "split"
    TRANSFERRED = "transferred"

    @property
    def label(self) -> str:
        return {
            "new": "No registered work matched it",
            "same_claim": "The same publisher and work number",
            "work_number": "It cites the society's work number, with a title or a writer in common",
            "iswc": "The same ISWC, with a title or a writer in common",
            "title_and_writers": "The same title, writers and derivation",
            "merged": "Staff merged two works",
            "split": "Staff found it to be a different work",
            "transferred": "Staff transferred it from another publisher",
        }[self]


class Likeness(StrEnum):
    """Why two Works may be one, the strongest first."""

    REVISED = "revised"
    SEVERAL = "several"
    SAME_ACCOUNT = "same_account"
    IDENTIFIERS_DISAGREE = "identifiers_disagree"
    OTHER_ISWC = "other_iswc"
    CLOSE_TITLE = "close_title"
    SOME_WRITERS = "some_writers"
    OTHER_DERIVATION = "other_derivation"
    IDENTIFIER_ONLY = "identifier_only"

    @property
    def label(self) -> str:
        return _LIKENESS[self][1]

    @property
    def score(self) -> int:
        """Out of 100. It orders the queue, and is not a probability."""
        return _LIKENESS[self][0]


_LIKENESS = {
    "revised": (95, "A revision made one match the other"),
    "several": (90, "The same title and writers as several works"),
    "same_account": (85, "The same title and writers, under two work numbers of one publisher"),
    "identifiers_disagree": (80, "Its identifiers point to more than one work"),
    "other_iswc": (75, "The same title and writers, but another ISWC"),
    "close_title": (70, "The same writers and a close title"),
    "some_writers": (40, "The same title and some writers in common"),
    "other_derivation": (35, "The same title and writers, but one is a version, excerpt or composite"),
    "identifier_only": (20, "The same ISWC or work number, and nothing else in common"),
}  # fmt: skip


class Writers(NamedTuple):
    named: tuple[Identity, ...]
    public_domain: tuple[Identity, ...]
    unknown: int


class Profile(NamedTuple):
    """All that matching knows of one statement."""

    titles: tuple[TitleForms, ...]
    writers: Writers
    derivation: str
    iswc: str

    @classmethod
    def of(cls, work: Work) -> "Profile":
        titles = [forms_of(work.title, work.language_code)] + [
            forms_of(each.title, each.language_code or work.language_code)
            for each in work.other_titles[:MOST_TITLES]
        ]
        derivation = (
            "V" * (work.version_type == "MOD")
            + "E" * bool(work.excerpt_type)
            + "C" * bool(work.composite_type)
        )
        return cls(tuple(dict.fromkeys(titles)), writers_of(work), derivation, work.iswc)

    @classmethod
    def from_plain(cls, plain: Sequence[Any]) -> "Profile":
        """From what JSON makes of one."""
        titles, (named, public_domain, unknown), derivation, iswc = plain
        return cls(
            tuple(map(TitleForms._make, titles)),
            Writers(
                tuple(map(Identity._make, named)),
                tuple(map(Identity._make, public_domain)),
                unknown,
            ),
            derivation,
            iswc,
        )


def writers_of(work: Work) -> Writers:
    named: list[Identity] = []
    public_domain: list[Identity] = []
    unknown = 0
    for writer in work.writers:
        identity = writer.identity
        forms = name_forms(identity)
        if writer.unknown_indicator == "Y" or forms & _UNKNOWN or not (forms or any(identity[2:])):
            unknown += 1
        elif not forms & _NOBODY:
            kept = public_domain if writer.pr_society == _PUBLIC_DOMAIN else named
            if not any(same_party(identity, other) for other in kept):
                kept.append(identity)
    return Writers(tuple(named), tuple(public_domain), unknown)


def cited_numbers(work: Work, society_code: str) -> list[str]:
    """The society's own work numbers that the statement gives, in XRF or ARI."""
    numbers = [
        each.identifier
        for each in work.cross_references
        if (each.organisation_code, each.identifier_type, each.validity) == (society_code, "W", "Y")
    ]
    numbers += [each.work_number for each in work.remarks if each.society_code == society_code]
    return list(dict.fromkeys(filter(None, numbers)))


def _missing(these: Iterable[Identity], among: Sequence[Identity]) -> int:
    """How many have no counterpart. One writer is never the counterpart of two."""
    left, missing = list(among), 0
    for writer in sorted(these, key=lambda each: not any(each[2:])):
        fitting = [each for each in left if same_party(writer, each)]
        if fitting:
            left.remove(max(fitting, key=lambda each: each[2:] == writer[2:]))
        else:
            missing += 1
    return missing


def _shared(one: Writers, other: Writers) -> int:
    return len(one.named) - _missing(one.named, other.named)


def _same_writers(one: Writers, other: Writers) -> bool:
    """Given that they share a named writer, for whom an unknown one may then stand."""
    ours, theirs = one.named + one.public_domain, other.named + other.public_domain
    if _missing(one.public_domain, theirs) and _missing(other.public_domain, ours):
        return False  # One arranger's settings of two old composers.
    return _missing(one.named, theirs) <= other.unknown and (
        _missing(other.named, ours) <= one.unknown
    )


class Candidate(NamedTuple):
    """A Work, which answers to the titles, writers and ISWCs of all its live claims."""

    id: int
    profiles: Sequence[Profile]
    is_cited: bool = False  # By the society's work number.
    is_own: bool = False  # The account has a claim on it under another work number.


def _has_title(stated: Profile, profiles: Sequence[Profile]) -> bool:
    return any(same_title(a, b) for each in profiles for b in each.titles for a in stated.titles)


def has_anything_in_common(stated: Profile, profiles: Sequence[Profile]) -> bool:
    return _has_title(stated, profiles) or any(
        _shared(stated.writers, each.writers) for each in profiles
    )


class Doubt(NamedTuple):
    work_id: int
    likeness: Likeness
    score: int


@dataclass(slots=True)
class Match:
    work_id: int | None = None  # None: a new Work.
    reason: Reason = Reason.NEW
    doubts: list[Doubt] = field(default_factory=list)  # Possible duplicates, best first.


def _compare(stated: Profile, candidate: Candidate) -> Reason | Doubt | None:
    """The rule by which the two would be joined, or else how nearly."""
    profiles = candidate.profiles
    iswcs = {each.iswc for each in profiles} - {""}

    def doubt(likeness: Likeness, bonus: int = 0) -> Doubt:
        return Doubt(candidate.id, likeness, likeness.score + bonus)

    if candidate.is_cited or stated.iswc in iswcs:
        if not has_anything_in_common(stated, profiles):
            return doubt(Likeness.IDENTIFIER_ONLY)
        return Reason.WORK_NUMBER if candidate.is_cited else Reason.ISWC
    has_title = _has_title(stated, profiles)
    if not has_title and not any(
        close_title(a, b) for each in profiles for b in each.titles for a in stated.titles
    ):
        return None
    sharing = [
        (n, each.writers) for each in profiles if (n := _shared(stated.writers, each.writers))
    ]
    is_same = any(_same_writers(stated.writers, writers) for _, writers in sharing)
    if not has_title:
        return doubt(Likeness.CLOSE_TITLE) if is_same else None
    if not sharing:
        return None
    if not is_same:
        ours = len(stated.writers.named)
        part = max(29 * n // max(ours, len(writers.named)) for n, writers in sharing)
        return doubt(Likeness.SOME_WRITERS, part)
    if all(each.derivation != stated.derivation for each in profiles):
        return doubt(Likeness.OTHER_DERIVATION)
    if stated.iswc and iswcs:
        return doubt(Likeness.OTHER_ISWC)
    return doubt(Likeness.SAME_ACCOUNT) if candidate.is_own else Reason.TITLE_AND_WRITERS


def match(stated: Profile, candidates: Collection[Candidate], *, may_join: bool = True) -> Match:
    """Rules 2 to 4. A revision stays on its Work, so it may not join, but it can raise doubts."""
    doubts: list[Doubt] = []
    met: dict[Reason, list[int]] = {}
    for candidate in candidates:
        verdict = _compare(stated, candidate)
        if isinstance(verdict, Doubt):
            doubts.append(verdict)
        elif verdict:
            met.setdefault(verdict, []).append(candidate.id)
    found = Match()
    reason = next((each for each in Reason if each in met), Reason.NEW)
    is_identified = reason in (Reason.WORK_NUMBER, Reason.ISWC)
    rivalled = not is_identified and any(
        each.likeness in (Likeness.SAME_ACCOUNT, Likeness.OTHER_ISWC) for each in doubts
    )
    if may_join and len(met.get(reason, ())) == 1 and not rivalled:
        found = Match(met.pop(reason)[0], reason)
        # Rule 4 is for new Works, but an identifier that points elsewhere is always worth a look.
        doubts = [each for each in doubts if each.likeness is Likeness.IDENTIFIER_ONLY]
    for rule, works in met.items():
        if not may_join:
            likeness = Likeness.REVISED
        elif rule is Reason.TITLE_AND_WRITERS:
            likeness = Likeness.SEVERAL
        else:
            likeness = Likeness.IDENTIFIERS_DISAGREE
        doubts += [Doubt(work, likeness, likeness.score) for work in works]
    found.doubts = sorted(doubts, key=lambda each: (-each.score, each.work_id))[:MOST_DOUBTS]
    return found
