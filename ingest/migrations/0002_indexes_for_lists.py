from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ingest", "0001_initial"),
        ("works", "0003_indexes_for_lists"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="exportitem",
            index=models.Index(fields=["export", "id"], name="item_in_order"),
        ),
    ]
