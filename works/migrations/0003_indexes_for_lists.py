from typing import Any

from django.db import migrations, models


def mark_changes(apps: Any, schema_editor: Any) -> None:
    standings = apps.get_model("works", "Standing")._base_manager
    changed = standings.exclude(sent_digest=models.F("work__digest")).exclude(
        outcome__in=("withdrawn", "transferred")
    )
    works = apps.get_model("works", "CatalogueWork")._base_manager
    works.filter(pk__in=changed.values("work")).update(is_changed=True)


class Migration(migrations.Migration):
    dependencies = [
        ("works", "0002_user_preferences"),
    ]

    operations = [
        migrations.AddField(
            model_name="cataloguework",
            name="is_changed",
            field=models.BooleanField(db_default=False),
        ),
        migrations.AddIndex(
            model_name="catalogueparty",
            index=models.Index(fields=["publisher", "id"], name="own_party_by_age"),
        ),
        migrations.AddIndex(
            model_name="cataloguework",
            index=models.Index(fields=["publisher", "updated_at"], name="own_work_by_time"),
        ),
        migrations.AddIndex(
            model_name="cataloguework",
            index=models.Index(
                condition=models.Q(
                    models.Q(("outdated_by", ""), _negated=True),
                    ("is_changed", True),
                    _connector="OR",
                ),
                fields=["publisher", "id"],
                name="own_work_to_revise",
            ),
        ),
        migrations.AddIndex(
            model_name="cataloguework",
            index=models.Index(
                condition=models.Q(("is_changed", True)),
                fields=["publisher", "id"],
                name="own_work_changed",
            ),
        ),
        migrations.AddIndex(
            model_name="cataloguework",
            index=models.Index(
                condition=models.Q(("chains_are_derived", False)),
                fields=["publisher", "id"],
                name="own_work_stated",
            ),
        ),
        migrations.AddIndex(
            model_name="cataloguework",
            index=models.Index(
                condition=models.Q(("has_recordings", True)),
                fields=["publisher", "title_key", "id"],
                name="own_work_recorded",
            ),
        ),
        migrations.AddIndex(
            model_name="cataloguework",
            index=models.Index(
                condition=models.Q(("has_recordings", False)),
                fields=["publisher", "id"],
                name="own_work_unrecorded",
            ),
        ),
        migrations.AddIndex(
            model_name="cataloguework",
            index=models.Index(
                condition=models.Q(("iswc__gt", ""), _negated=True),
                fields=["publisher", "iswc_obstacle", "id"],
                name="own_work_by_obstacle",
            ),
        ),
        migrations.AddIndex(
            model_name="claim",
            index=models.Index(fields=["account", "updated_at"], name="claim_by_time"),
        ),
        migrations.AddIndex(
            model_name="standing",
            index=models.Index(
                condition=models.Q(("is_awaited", True), ("outcome", "pending"), _connector="OR"),
                fields=["publisher", "work"],
                name="standing_waiting",
            ),
        ),
        migrations.AddIndex(
            model_name="standing",
            index=models.Index(
                condition=models.Q(("is_awaited", True), ("outcome", "pending"), _connector="OR"),
                fields=["publisher", "society_code", "work"],
                name="standing_waiting_at",
            ),
        ),
        migrations.AddIndex(
            model_name="standing",
            index=models.Index(
                fields=["publisher", "society_code", "id"], name="standing_at_by_age"
            ),
        ),
        migrations.AddIndex(
            model_name="standing",
            index=models.Index(fields=["publisher", "outcome", "id"], name="standing_so_by_age"),
        ),
        migrations.RunPython(mark_changes, migrations.RunPython.noop),
    ]
