"""A synthetic set of works, restated and imitated, and how matching scores on it."""

from collections import Counter
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from random import Random

from works.domain.candidates import Index
from works.domain.identifiers import ipi_name_number_from, iswc_from
from works.domain.matching import Candidate, Match, Profile, match
from works.domain.work import Title, Work, Writer

WORDS = """LOVE HOME HEART NIGHT RAIN FIRE RIVER ROAD DREAM ANGEL SUMMER WINTER MOON OCEAN CITY GARDEN
    MIRROR SHADOW LIGHT MORNING TRAIN LETTER PROMISE STORM GOLDEN LONELY SILENT BITTER HOLLOW""".split()
FIRST_NAMES = "ANNA BEN CARLA DAVID ELENA FELIX GRACE HUGO INES KOFI LENA MARCO NADIA OSCAR".split()
SYLLABLES = "BAR BEL CAL DUN FEN GAR HAL KEN LIN MOR NOR PEM ROS SAL TON VAL WES ZAN".split()
LETTERS = "ABCDEFGHIJKLMNOPRSTUVWY"
TWO_CHANGES = "two changes"
Change = Callable[[Work, Random], None]


def _slip(text: str, rng: Random) -> str:
    at, letter = rng.randrange(len(text) - 1), rng.choice(LETTERS)
    head, a, b, tail = text[:at], text[at], text[at + 1], text[at + 2 :]
    return head + rng.choice([b, letter + b, a + letter + b, b + a]) + tail


def _number(rng: Random) -> str:
    return f"{rng.randrange(10**9):09d}"


def _person(rng: Random) -> Writer:
    name, number = "".join(rng.sample(SYLLABLES, 3)), ipi_name_number_from(_number(rng))
    return Writer(last_name=name, first_name=rng.choice(FIRST_NAMES), ipi_name_number=number)


def punctuated(work: Work, rng: Random) -> None:
    work.title = work.title.title().replace("e", "é", 1).replace(" ", rng.choice(["-", ", ", ""]))


def with_an_article(work: Work, rng: Random) -> None:
    work.title = rng.choice(["THE {}", "{}, THE", "LA {}"]).format(work.title)


def translated(work: Work, rng: Random) -> None:
    work.title, work.other_titles = _person(rng).last_name, [Title(title=work.title)]


def misspelt_title(work: Work, rng: Random) -> None:
    work.title = _slip(work.title, rng)


def reordered_title(work: Work, rng: Random) -> None:
    work.title = " ".join(reversed(work.title.split()))


def with_brackets(work: Work, rng: Random) -> None:
    work.title += rng.choice([" (LIVE)", " [RADIO EDIT]"])


def reordered_writers(work: Work, rng: Random) -> None:
    work.writers.reverse()
    for each in work.writers:
        each.last_name, each.first_name = f"{each.last_name}, {each.first_name}", ""


def without_ipi_numbers(work: Work, rng: Random) -> None:
    for each in work.writers:
        each.ipi_name_number = ""


def misspelt_writer(work: Work, rng: Random) -> None:
    writer = rng.choice([each for each in work.writers if each.last_name])
    writer.last_name = _slip(writer.last_name, rng)


def unknown_co_writer(work: Work, rng: Random) -> None:
    if len(work.writers) > 1:
        work.writers[-1] = Writer(unknown_indicator="Y", controlled=False)


def missing_co_writer(work: Work, rng: Random) -> None:
    work.writers = work.writers[:-1] or work.writers


def namesakes(work: Work, rng: Random) -> None:
    for each in work.writers:
        each.ipi_name_number = ipi_name_number_from(_number(rng))


def other_writers(work: Work, rng: Random) -> None:
    work.writers = [_person(rng), Writer(unknown_indicator="Y", controlled=False)]


def another_co_writer(work: Work, rng: Random) -> None:
    work.writers = [work.writers[0], _person(rng)]


def a_sequel(work: Work, rng: Random) -> None:
    work.title += rng.choice([" II", " PART 2"])


def an_arrangement(work: Work, rng: Random) -> None:
    work.version_type = "MOD"


def a_stray_iswc(work: Work, rng: Random) -> None:
    work.title, work.writers = _person(rng).last_name, [_person(rng)]


SAME: list[Change] = [
    *(punctuated, with_an_article, translated, misspelt_title, reordered_title, with_brackets),
    *(
        reordered_writers,
        without_ipi_numbers,
        misspelt_writer,
        unknown_co_writer,
        missing_co_writer,
    ),
]
DIFFERENT: list[Change] = [
    *(namesakes, other_writers, another_co_writer, a_sequel, an_arrangement, a_stray_iswc)
]


class Registry:
    """In memory, behind the keys and the rules that registration uses."""

    def __init__(self) -> None:
        self.index, self.profiles, self.most_compared = Index(1), list[Profile](), 0

    def find(self, work: Work) -> Match:
        profile = Profile.of(work)
        self.index.learn_names(profile)
        found = self.index.find(self.index.keys_of(profile))
        self.most_compared = max(self.most_compared, len(found))
        return match(profile, [Candidate(pk, [self.profiles[pk]]) for pk in found])

    def add(self, work: Work) -> None:
        profile = Profile.of(work)
        self.index.learn_names(profile)
        self.index.add(len(self.profiles), self.index.keys_of(profile))
        self.profiles.append(profile)


@dataclass
class Score:
    same: dict[str, Counter[str]] = field(default_factory=dict)
    different: dict[str, Counter[str]] = field(default_factory=dict)
    total: Counter[str] = field(default_factory=Counter)

    def recall(self, *names: str) -> float:
        """The part of true pairs that is joined or queued: of these kinds, or of all."""
        counts = sum((self.same[name] for name in names or self.same), Counter[str]())
        return (counts["joined"] + counts["queued"]) / counts.total()

    @property
    def recall_of_one_change(self) -> float:
        return self.recall(*self.same.keys() - {TWO_CHANGES})

    @property
    def precision(self) -> float:
        return self.total["joined"] / (self.total["joined"] + self.total["wrongly joined"])


def _originals(count: int, rng: Random) -> list[Work]:
    """Titles recur and some writers are prolific, but no writer has one title twice."""
    pool, works = [_person(rng) for _ in range(count // 4 + 10)], list[Work]()
    used: set[tuple[frozenset[str], int]] = set()
    while len(works) < count:
        title = rng.sample(WORDS, rng.choice([1, 2, 2, 3, 3, 4]))
        writers = {int(len(pool) * rng.random() ** 2) for _ in range(rng.choice([1, 2, 2, 3, 4]))}
        credits = {(frozenset(title), each) for each in writers}
        if not credits & used:
            used |= credits
            work = Work(title=" ".join(title), submitter_work_number=str(len(works)))
            work.iswc = iswc_from(_number(rng)) if rng.random() < 0.4 else ""
            work.writers = [deepcopy(pool[each]) for each in sorted(writers)]
            works.append(work)
    return works


def measure(count: int, seed: int = 1) -> Score:
    """Each work is sought as another publisher might state it, and as a look-alike."""
    rng, registry, score = Random(seed), Registry(), Score()
    originals = _originals(count, rng)
    for work in originals:
        registry.add(work)
    for pk, original in enumerate(originals):
        for is_same in (True, False):
            work = deepcopy(original)
            changes = (
                rng.sample(SAME, rng.choice([1, 1, 2])) if is_same else [rng.choice(DIFFERENT)]
            )
            if not (rng.random() < 0.5 if is_same else changes == [a_stray_iswc]):
                work.iswc = ""
            for change in changes:
                change(work, rng)
            found = registry.find(work)
            if found.work_id is not None:
                result = "joined" if is_same and found.work_id == pk else "wrongly joined"
            elif pk in [doubt.work_id for doubt in found.doubts]:
                result = "queued" if is_same else "apart, queued"
            else:
                result = "missed" if is_same else "apart"
            name = changes[0].__name__.replace("_", " ") if len(changes) == 1 else TWO_CHANGES
            (score.same if is_same else score.different).setdefault(name, Counter())[result] += 1
            score.total[result] += 1
    return score
