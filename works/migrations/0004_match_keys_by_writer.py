"""Gives each stored match key the upper half that puts it beside its writer's other keys.

Lower halves are unchanged, so they say which of a profile's keys were stored.
"""

from collections import defaultdict
from typing import Any

from django.db import migrations

from works.domain.candidates import own_keys
from works.domain.matching import Profile

LOWER_HALF, AT_ONCE = 0xFFFF_FFFF, 2000
TABLES = [  # Each with what its keys find, and the way from that to the society.
    ("MatchKey", "claim", "account__society"),
    ("WithdrawnKey", "claim", "account__society"),
    ("DescriptionKey", "description", "society"),
]


def rekeyed(old: list[int], society: int, profile: Any) -> set[int]:
    keys = own_keys(society, Profile.from_plain(profile))
    new = {key & LOWER_HALF: key for key in keys.stored | keys.spare}
    return {new.get(key & LOWER_HALF, key) for key in old}


def rekey(model: Any, owner: str, society: str, editor: Any) -> None:
    table, last = model._meta.db_table, 0
    owners = model._meta.get_field(owner).related_model._base_manager.order_by("pk")
    editor.execute(f"CREATE INDEX rekeying ON {table} ({owner}_id)")
    while some := list(owners.filter(pk__gt=last).values_list("pk", society, "profile")[:AT_ONCE]):
        among = f"{table} WHERE {owner}_id BETWEEN {some[0][0]} AND {(last := some[-1][0])}"
        with editor.connection.cursor() as cursor:
            cursor.execute(f'SELECT {owner}_id, "key" FROM {among}')
            old = defaultdict(list)
            for pk, key in cursor.fetchall():
                old[pk].append(key)
            rows = [(key, pk) for pk, *of in some if pk in old for key in rekeyed(old[pk], *of)]
            cursor.execute(f"DELETE FROM {among}")
            cursor.executemany(f'INSERT INTO {table} ("key", {owner}_id) VALUES (%s, %s)', rows)
    editor.execute("DROP INDEX rekeying")


def rekey_all(apps: Any, editor: Any) -> None:
    for name, owner, society in TABLES:
        model = apps.get_model("works", name)
        if model._base_manager.exists():
            rekey(model, owner, society, editor)


class Migration(migrations.Migration):
    dependencies = [("works", "0003_indexes_for_lists")]
    operations = [migrations.RunPython(rekey_all)]
