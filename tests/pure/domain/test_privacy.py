from tests.pure.domain.claims import publishing
from works.domain.privacy import as_shown_to_a_rival


def test_a_rival_sees_new_party_numbers_and_none_where_none_was_given():
    shown = as_shown_to_a_rival(publishing("A", "ONE", 50), "S1")
    assert [each.party_number for each in shown.publishers] == ["X00000001", ""]
    assert [each.party_number for each in shown.writers] == ["X00000002", ""]
