"""Match keys are stored. If they changed, new works would no longer find those already registered."""

from hashlib import sha256
from random import Random

from works.domain.candidates import Index
from works.domain.matching import Profile
from works.domain.work import Title, Work, Writer

AS_MIGRATED = "fe6a1f795550dc50cf4819c5025e4a2b188a1c296528581d1300e6071fc2a52a"
LOWER_HALVES = "7edcfe78a36689384e825ec13a64256489bd2f8ce1ce42ed3ce7767cb463d085"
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


def digest_of_keys(mask):
    chance, index, digest = Random(1), Index(7), sha256()
    for _ in range(1000):
        index.learn_names(profile := Profile.of(a_work(chance)))
        keys = [sorted(key & mask for key in each) for each in index.keys_of(profile)]
        digest.update(repr(keys).encode())
    return digest.hexdigest()


def test_works_have_the_keys_that_the_last_migration_of_keys_gave_them():
    assert digest_of_keys(-1) == AS_MIGRATED


def test_their_lower_halves_are_the_first_release_s_as_that_migration_expects():
    assert digest_of_keys(0xFFFF_FFFF) == LOWER_HALVES


def test_a_work_s_keys_lie_together_for_each_writer():
    writers = [Writer(last_name="YARROW"), Writer(last_name="MOSS")]
    works = [
        Work(title=each, submitter_work_number="W1", writers=writers)
        for each in ("LANTERN SONG", "THE LONG FIELD")
    ]
    keys = [Index(7).keys_of(Profile.of(each)) for each in works]

    sought = {key for each in keys for key in each.sought - each.spare}

    assert (len(sought) >= 12, len({key >> 32 for key in sought})) == (True, 2)
