"""Match keys are stored. If they changed, new works would no longer find those already registered."""

from hashlib import sha256
from random import Random

from works.domain.candidates import Index
from works.domain.matching import Profile
from works.domain.work import Title, Work, Writer

AS_RELEASED = "e46d1c245a6dac0c3bc5803768d5145d8df7524f90babe3c97559c78d49a0e4c"
WORDS = "THE A Río don't moss-2 II (LIVE) lantern ST. & OX No.9 `ti l'été 灯 [REMIX] yarrowfield".split()


def a_work(chance):
    def text(most):
        return " ".join(chance.choices(WORDS, k=chance.randint(1, most)))

    def a_writer():
        number = chance.choice(["", f"{chance.randrange(40):011d}"])
        return Writer(
            last_name=text(2), first_name=chance.choice(["", text(1)]), ipi_name_number=number
        )

    return Work(
        title=text(5),
        submitter_work_number="W1",
        iswc=chance.choice(["", "T0345246801"]),
        other_titles=[Title(title=text(3), title_type="AT") for _ in range(chance.randrange(3))],
        writers=[a_writer() for _ in range(chance.randrange(4))],
    )


def test_works_have_the_keys_that_the_first_release_gave_them():
    chance, index, digest = Random(1), Index(7), sha256()
    for _ in range(1000):
        index.learn_names(profile := Profile.of(a_work(chance)))
        digest.update(repr([sorted(each) for each in index.keys_of(profile)]).encode())
    assert digest.hexdigest() == AS_RELEASED
