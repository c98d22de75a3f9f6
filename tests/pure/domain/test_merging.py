from tests.pure.domain.claims import work, writer
from works.domain.merging import merged

FENNEL = writer("FENNEL", 50)


def test_a_writer_whom_both_added_with_different_shares_is_kept_twice():
    mine, theirs = writer("SORREL", 50), writer("SORREL", 40)
    both, _ = merged(base=work(FENNEL), mine=work(FENNEL, mine), theirs=work(FENNEL, theirs))
    assert both.writers == [FENNEL, mine, theirs]


def test_a_writer_whom_one_removed_and_the_other_changed_is_kept():
    changed = work(writer("FENNEL", 40))
    assert merged(base=work(FENNEL), mine=work(), theirs=changed) == (changed, [])
    assert merged(base=work(FENNEL), mine=changed, theirs=work()) == (changed, [])
