import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("works", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("free_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_taken", models.BooleanField(default=False)),
                ("attempts", models.SmallIntegerField(default=0)),
                ("name", models.CharField()),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("scan", "Reading the file"),
                            ("chunks", "Checking and registering"),
                            ("reply", "Writing the acknowledgement"),
                        ],
                        default="scan",
                    ),
                ),
                ("run", models.SmallIntegerField(default=1)),
                ("stirred_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished_at", models.DateTimeField(null=True)),
                ("fault", models.TextField(blank=True)),
                ("bytes_scanned", models.BigIntegerField(default=0)),
                ("chunk_count", models.IntegerField(default=0)),
                ("chunks_checked", models.IntegerField(default=0)),
                ("chunks_registered", models.IntegerField(default=0)),
                ("version", models.CharField(blank=True)),
                ("character_set", models.CharField(blank=True)),
                ("creation_date", models.CharField(blank=True)),
                ("creation_time", models.CharField(blank=True)),
                ("transaction_count", models.IntegerField(default=0)),
                ("record_count", models.IntegerField(default=0)),
                ("is_rejected", models.BooleanField(default=False)),
                ("rejected_groups", models.JSONField(default=dict)),
                ("not_checked", models.JSONField(default=list)),
                ("counts", models.JSONField(default=dict)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="works.account",
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sent_to",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="works.society",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TransactionResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField()),
                ("line", models.BigIntegerField()),
                ("record_count", models.IntegerField()),
                ("group", models.IntegerField()),
                ("group_id", models.IntegerField()),
                ("sequence", models.IntegerField()),
                ("record_type", models.CharField()),
                ("number", models.CharField(blank=True)),
                ("title", models.CharField(blank=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("RJ", "Rejected"),
                            ("DU", "Duplicate"),
                            ("NP", "No interest"),
                            ("RA", "Held"),
                            ("RC", "Claim rejected"),
                            ("CO", "In conflict"),
                            ("AC", "Registered with changes"),
                            ("AS", "Registered"),
                        ]
                    ),
                ),
                ("society_number", models.CharField(blank=True)),
                ("omitted_findings", models.IntegerField()),
                (
                    "claim",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="works.claim",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="works.claimevent",
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="ingest.submission",
                    ),
                ),
            ],
            options={
                "verbose_name": "transaction",
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("edit", models.CharField(blank=True)),
                (
                    "severity",
                    models.CharField(
                        choices=[
                            ("ER", "File rejected"),
                            ("GR", "Group rejected"),
                            ("TR", "Transaction rejected"),
                            ("RR", "Record dropped"),
                            ("FR", "Field dropped"),
                            ("warning", "Warning"),
                        ]
                    ),
                ),
                ("line", models.BigIntegerField()),
                ("problem", models.TextField()),
                ("fix", models.TextField()),
                ("text", models.TextField(blank=True)),
                ("field", models.CharField(blank=True)),
                ("start", models.SmallIntegerField()),
                ("size", models.SmallIntegerField()),
                ("count", models.BigIntegerField()),
                (
                    "submission",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="ingest.submission",
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="findings",
                        to="ingest.transactionresult",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TrialFact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField()),
                ("key", models.CharField()),
                ("value", models.JSONField()),
                (
                    "submission",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ingest.submission",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sha256", models.CharField()),
                ("size", models.BigIntegerField()),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "publisher",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="works.publisher",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="submission",
            name="upload",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="submissions",
                to="ingest.upload",
            ),
        ),
        migrations.CreateModel(
            name="Reply",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("run", models.SmallIntegerField(null=True)),
                ("year", models.SmallIntegerField()),
                ("sequence", models.IntegerField()),
                ("name", models.CharField()),
                ("created_at", models.DateTimeField()),
                ("size", models.BigIntegerField(null=True)),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="works.account",
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replies",
                        to="ingest.submission",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "replies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("account", "year", "sequence"), name="one_reply_per_number"
                    ),
                    models.UniqueConstraint(
                        fields=("submission", "run"), name="one_first_reply_per_run"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("free_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_taken", models.BooleanField(default=False)),
                ("attempts", models.SmallIntegerField(default=0)),
                ("index", models.IntegerField()),
                ("first_position", models.IntegerField()),
                ("first_line", models.BigIntegerField()),
                (
                    "step",
                    models.SmallIntegerField(
                        choices=[(1, "Check"), (2, "Register"), (3, "Done")], default=1
                    ),
                ),
                ("late_findings", models.JSONField(default=list)),
                ("verdicts", models.JSONField(default=dict)),
                (
                    "submission",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="chunks",
                        to="ingest.submission",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["submission", "step", "index"], name="chunk_by_step")
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("submission", "index"), name="one_chunk_per_index"
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="transactionresult",
            index=models.Index(
                fields=["submission", "status", "position"], name="result_by_status"
            ),
        ),
        migrations.AddConstraint(
            model_name="transactionresult",
            constraint=models.UniqueConstraint(
                fields=("submission", "position"), name="one_result_per_position"
            ),
        ),
        migrations.AddIndex(
            model_name="finding",
            index=models.Index(fields=["submission", "edit", "severity"], name="finding_by_edit"),
        ),
        migrations.AddIndex(
            model_name="finding",
            index=models.Index(fields=["result", "submission"], name="finding_by_result"),
        ),
        migrations.AddConstraint(
            model_name="trialfact",
            constraint=models.UniqueConstraint(
                fields=("submission", "kind", "key"), name="one_trial_fact"
            ),
        ),
        migrations.AddConstraint(
            model_name="upload",
            constraint=models.UniqueConstraint(
                fields=("publisher", "sha256"), name="one_upload_per_content"
            ),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["state", "received_at"], name="submission_by_state"),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                fields=("upload", "sent_to"), name="one_submission_per_society"
            ),
        ),
    ]
