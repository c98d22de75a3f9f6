from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("works", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="language",
            field=models.CharField(blank=True, db_default="", default=""),
        ),
        migrations.AddField(
            model_name="user",
            name="regional_format",
            field=models.CharField(blank=True, db_default="", default=""),
        ),
        migrations.AddField(
            model_name="user",
            name="time_zone",
            field=models.CharField(blank=True, db_default="", default=""),
        ),
    ]
