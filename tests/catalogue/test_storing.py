import pytest
from django.utils import timezone

from tests.catalogue.works import a_typed_work, a_writer, add_works
from tests.world import Role
from works.catalogue.choosing import Choice
from works.catalogue.selectors import catalogue_parties, catalogue_works, current_works
from works.catalogue.services import remove_work, restore_work, save_work
from works.tenants.errors import AlreadyDecided, Invalid


def test_works_are_numbered_and_kept_as_typed_and_a_repeat_changes_nothing(world):
    def typed():
        yield a_typed_work(
            "Čaj", a_writer("Müller", 50), a_writer("Тансы", 50), number="BRS0000001"
        )
        yield a_typed_work("Second", a_writer("MULLER", ipi_name_number="", pr_society=""))

    first, second = add_works(world, *typed())
    (again,) = add_works(world, next(typed()))

    assert (first.change, second.change, again.change) == ("new", "new", "unchanged")
    assert second.work.submitter_work_number == "BRS0000002"
    assert second.work.writers[0].identity[2:] == first.work.writers[0].identity[2:]
    with world.acting_as(Role.EDITOR):
        assert current_works(list(catalogue_works().order_by("pk"))) == [first.work, second.work]
        assert sorted(map(str, catalogue_parties("writer"))) == ["Ada Müller", "Ada Тансы"]
        assert [each.title for each in Choice(q="caj muller").works()] == ["Čaj"]
    with world.acting_as(Role.OTHER_PUBLISHER):
        assert not catalogue_works()


def test_namesakes_with_their_own_ipi_numbers_stay_apart_and_neither_is_guessed(world):
    one, other = a_writer(), a_writer(ipi_name_number=a_writer("Tansy").ipi_name_number)
    unsure = a_writer(ipi_name_number="")

    stored = add_works(world, *(a_typed_work("Song", each) for each in (one, other, unsure)))

    assert len({each.work.writers[0].party_number for each in stored}) == 3
    assert stored[2].work.writers[0].ipi_name_number == ""


def test_nobody_overwrites_a_change_that_they_have_not_seen(world):
    with world.acting_as(Role.EDITOR) as member:
        acting = {"by": member, "at": timezone.now()}
        save_work(work=a_typed_work("One", number="W1"), **acting)
        row = save_work(work=a_typed_work("Two", number="W1"), revises=1, **acting)
        with pytest.raises(AlreadyDecided):
            save_work(work=a_typed_work("Three", number="W1"), revises=1, **acting)
        with pytest.raises(Invalid, match="has the number W1"):
            save_work(work=a_typed_work("Three", number="W1"), **acting)
        remove_work(row=row, **acting)
        assert not catalogue_works()

        row = restore_work(row=row, revision=1, revises=3, **acting)

        assert (row.title, row.revision, row.is_removed) == ("One", 4, False)
