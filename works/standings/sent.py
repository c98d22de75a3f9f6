from collections.abc import Mapping
from datetime import datetime

from django.db import transaction

from works.catalogue.changes import mark_changes
from works.catalogue.locks import lock_catalogue
from works.db.bulk import insert_rows, update_rows
from works.db.lookups import value_in
from works.standings.models import Standing
from works.tenants.scoping import unscoped


@transaction.atomic
def note_sent(
    *, publisher_id: int, society_code: str, digests: Mapping[int, str], name: str, at: datetime
) -> None:
    """`digests` are by the work's id. `name` and `at` are the file's, as in its header."""
    lock_catalogue(publisher_id)
    known = unscoped(Standing)  # Given the tenant, SQLite walks all its rows.
    there = known.filter(value_in("work", digests), society_code=society_code)
    ids = dict(there.values_list("work", "pk"))
    sent = {"sent_at": at, "sent_in": name, "is_awaited": True}
    update_rows(Standing, ["sent_digest"], [(digests[work], pk) for work, pk in ids.items()])
    known.filter(value_in("pk", ids.values())).update(**sent)
    blank = Standing(publisher_id=publisher_id, society_code=society_code, **sent)
    same = {
        each.name: each.value_from_object(blank)
        for each in Standing._meta.concrete_fields
        if each.name not in ("id", "work", "sent_digest")
    }
    new = [row for row in digests.items() if row[0] not in ids]
    insert_rows(Standing, ["work", "sent_digest"], new, **same)
    mark_changes(digests)
