from ingest.review.decisions import waive
from tests.builders import a_work
from tests.review.steps import NO_COMPOSER, decide, lyrics, set_edits
from tests.world import Role


def test_a_later_ack_is_found_among_the_replies(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    held = world.send(lyrics("W1", "POEM")).pk
    other = world.send(a_work("W2")).pk
    decide(world, waive, reason="A poem.")

    def listed(role=Role.EDITOR, **query):
        found = world.api(role).get("/api/v1/replies/", query).json()["results"]
        return [(each["upload_id"], each["is_later"]) for each in found]

    assert listed() == listed(Role.REVIEWER) == [(held, False), (other, False), (held, True)]
    assert listed(is_later=True) == [(held, True)]
    assert listed(upload=other, created_since="2020-01-01") == [(other, False)]
    assert listed(created_since="2999-01-01") == listed(society="999") == []
    assert listed(Role.OTHER_PUBLISHER) == listed(Role.OTHER_SOCIETY) == []
    assert world.api(Role.EDITOR).get(f"/api/v1/uploads/{held}/").json()["counts"] == {"AS": 1}
