import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import ingest.conversions.models
from works.db.creating import CreateAtOnce


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("works", "0001_initial"),
    ]

    operations = [
        CreateAtOnce(
            [
                migrations.CreateModel(
                    name="Action",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "society",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.society",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("waive", "Waived"),
                                    ("reject", "Rejected"),
                                    ("ask", "Asked"),
                                    ("check_again", "Checked again"),
                                    ("reply", "Replied"),
                                ]
                            ),
                        ),
                        ("text", models.TextField(blank=True)),
                        ("until", models.DateField(null=True)),
                        ("total", models.IntegerField()),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("at", models.DateTimeField()),
                        ("is_untold", models.BooleanField(default=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                condition=models.Q(("is_untold", True)),
                                fields=["id"],
                                name="action_untold",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="AddedEdit",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "society",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.society",
                            ),
                        ),
                        ("edit", models.CharField()),
                        ("definition", models.JSONField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("society", "edit"), name="one_edit_per_id"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="EditSetting",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "society",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.society",
                            ),
                        ),
                        ("edit", models.CharField()),
                        (
                            "mode",
                            models.CharField(
                                choices=[
                                    ("reject", "Reject"),
                                    ("hold", "Hold for staff"),
                                    ("warn", "Warn"),
                                    ("off", "Off"),
                                ]
                            ),
                        ),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("society", "edit"), name="one_setting_per_edit"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Filling",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        ("is_agreement", models.BooleanField()),
                        ("number", models.CharField()),
                        ("revision", models.IntegerField()),
                        ("made_at", models.DateTimeField()),
                        ("received_at", models.DateTimeField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "is_agreement", "number"),
                                name="one_filling_per_number",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="FolderEntry",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "account",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.account",
                            ),
                        ),
                        ("area", models.CharField(choices=[("/", "Cwr"), ("/iswc/", "Iswc")])),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting"),
                                    ("marker", "Marker"),
                                    ("note", "Note"),
                                ]
                            ),
                        ),
                        ("name", models.CharField()),
                        ("size", models.BigIntegerField(default=0)),
                        ("stored_as", models.CharField(blank=True)),
                        ("text", models.TextField(blank=True)),
                        ("created_at", models.DateTimeField(db_index=True)),
                    ],
                    options={
                        "verbose_name_plural": "folder entries",
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("account", "area", "name"), name="one_entry_per_name"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Job",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("free_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("is_taken", models.BooleanField(default=False)),
                        ("attempts", models.SmallIntegerField(default=0)),
                        (
                            "tenant",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.tenant",
                            ),
                        ),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("role", models.CharField(blank=True)),
                        ("kind", models.CharField()),
                        ("label", models.CharField()),
                        ("is_small", models.BooleanField(default=False)),
                        ("arguments", models.JSONField(default=dict)),
                        ("result", models.JSONField(default=dict)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("queued", "Queued"),
                                    ("running", "Running"),
                                    ("done", "Done"),
                                    ("refused", "Refused"),
                                    ("failed", "Failed"),
                                ],
                                default="queued",
                            ),
                        ),
                        ("done", models.BigIntegerField(default=0)),
                        ("total", models.BigIntegerField(default=0)),
                        ("problem", models.TextField(blank=True)),
                        ("fault", models.TextField(blank=True)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("woken_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("finished_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["state", "free_at"], name="job_by_state"),
                            models.Index(fields=["tenant", "kind", "state"], name="job_by_tenant"),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Dispatch",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        ("choice", models.JSONField()),
                        ("only_changed", models.BooleanField()),
                        ("retraction_reason", models.CharField(blank=True)),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("created_at", models.DateTimeField()),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["publisher", "id"], name="dispatch_by_age")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Mailbox",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "membership",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="mailbox",
                                to="works.membership",
                            ),
                        ),
                        ("chosen", models.JSONField(default=dict)),
                        ("free_at", models.DateTimeField()),
                        ("attempts", models.IntegerField(default=0)),
                    ],
                    options={
                        "verbose_name": "mail choices",
                        "verbose_name_plural": "mail choices",
                    },
                ),
                migrations.CreateModel(
                    name="Recipient",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[("society", "Society"), ("licensee", "Licensee")],
                                default="society",
                            ),
                        ),
                        ("code", models.CharField()),
                        ("name", models.CharField()),
                        (
                            "version",
                            models.CharField(
                                choices=[("2.1", "CWR 2.1"), ("2.2", "CWR 2.2"), ("3.0", "CWR 3.0")]
                            ),
                        ),
                        ("sender_code", models.CharField()),
                        ("character_set", models.CharField(blank=True)),
                        ("takes_agreements", models.BooleanField(default=True)),
                        ("is_removed", models.BooleanField(default=False)),
                        ("sequence_year", models.SmallIntegerField(default=0)),
                        ("next_sequence", models.SmallIntegerField(default=1)),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "code"), name="one_recipient"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="OutsideServer",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        (
                            "recipient",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="server",
                                to="ingest.recipient",
                            ),
                        ),
                        ("host", models.CharField()),
                        ("port", models.IntegerField(default=22)),
                        ("username", models.CharField()),
                        ("sealed_password", models.CharField(blank=True)),
                        ("sealed_key", models.TextField()),
                        ("public_key", models.TextField()),
                        ("send_folder", models.CharField(default="/incoming")),
                        ("collect_folder", models.CharField(blank=True, default="/outgoing")),
                        ("collect_minutes", models.IntegerField(default=60)),
                        ("removes_collected", models.BooleanField(default=False)),
                        ("is_paused", models.BooleanField(default=False)),
                        ("host_key", models.TextField(blank=True)),
                        ("offered_key", models.TextField(blank=True)),
                        ("delivers_from", models.DateTimeField(null=True)),
                        ("next_visit_at", models.DateTimeField(db_index=True, null=True)),
                        ("failures", models.IntegerField(default=0)),
                        (
                            "job",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "SFTP server",
                    },
                ),
                migrations.CreateModel(
                    name="CollectedFile",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "server",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="ingest.outsideserver",
                            ),
                        ),
                        ("name", models.CharField()),
                        ("size", models.BigIntegerField()),
                        ("modified", models.BigIntegerField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("server", "name"), name="collected_once"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="RememberedColumns",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        ("signature", models.CharField()),
                        ("columns", models.JSONField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "signature"), name="one_mapping_per_shape"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ServerEvent",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "server",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="ingest.outsideserver",
                            ),
                        ),
                        ("text", models.TextField()),
                        ("is_problem", models.BooleanField()),
                        ("at", models.DateTimeField()),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["server", "id"], name="server_event_by_age")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="SheetExport",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        ("name", models.CharField()),
                        ("format", models.CharField()),
                        ("path", models.CharField(blank=True)),
                        ("work_count", models.IntegerField(default=0)),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                        ("asked_at", models.DateTimeField(db_index=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="SheetImport",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        ("name", models.CharField()),
                        ("path", models.CharField()),
                        ("size", models.BigIntegerField(default=0)),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("received_at", models.DateTimeField()),
                        (
                            "step",
                            models.CharField(
                                choices=[
                                    ("checking", "Checking"),
                                    ("needs_columns", "Needs its columns named"),
                                    ("needs_answers", "Has questions"),
                                    ("preview", "Ready to import"),
                                    ("importing", "Importing"),
                                    ("imported", "Imported"),
                                    ("undoing", "Undoing"),
                                    ("undone", "Undone"),
                                    ("stopped", "Stopped"),
                                ],
                                default="checking",
                            ),
                        ),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                        ("top", models.JSONField(null=True)),
                        ("examples", models.JSONField(default=list)),
                        ("columns", models.JSONField(default=list)),
                        ("columns_are_settled", models.BooleanField(default=False)),
                        ("answers", models.JSONField(default=dict)),
                        ("questions", models.JSONField(default=list)),
                        ("other_sheets", models.JSONField(default=list)),
                        ("newest_work", models.BigIntegerField(default=0)),
                        ("counts", models.JSONField(default=dict)),
                        ("marked_path", models.CharField(blank=True)),
                    ],
                    options={
                        "verbose_name": "import",
                        "indexes": [models.Index(fields=["publisher", "id"], name="import_by_age")],
                    },
                ),
                migrations.CreateModel(
                    name="SheetEntry",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "sheet",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="entries",
                                to="ingest.sheetimport",
                            ),
                        ),
                        ("on_sheet", models.CharField(blank=True)),
                        ("row", models.IntegerField()),
                        ("rows", models.JSONField(null=True)),
                        (
                            "outcome",
                            models.CharField(
                                choices=[
                                    ("unchecked", "Unchecked"),
                                    ("new", "New"),
                                    ("changed", "Changed"),
                                    ("unchanged", "Unchanged"),
                                    ("error", "Has errors"),
                                    ("skipped", "Edited since the preview"),
                                    ("undone", "Undone"),
                                    ("left", "Edited since the import"),
                                ]
                            ),
                        ),
                        ("is_noted", models.BooleanField(default=False)),
                        ("number", models.CharField(blank=True)),
                        ("title", models.CharField(blank=True)),
                        ("credits", models.CharField(blank=True)),
                        ("faults", models.JSONField(default=list)),
                        ("changes", models.JSONField(default=list)),
                        (
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.cataloguework",
                            ),
                        ),
                        ("revision", models.IntegerField(default=0)),
                        ("typed", models.JSONField(null=True)),
                        ("states_chains", models.BooleanField(default=False)),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["sheet", "id"], name="entry_in_order"),
                            models.Index(
                                fields=["sheet", "outcome", "id"], name="entry_by_outcome"
                            ),
                            models.Index(fields=["sheet", "work"], name="entry_by_work"),
                            models.Index(
                                condition=models.Q(("is_noted", True)),
                                fields=["sheet", "id"],
                                name="entry_noted",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="SshKey",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "membership",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="ssh_keys",
                                to="works.membership",
                            ),
                        ),
                        ("name", models.CharField()),
                        ("public_key", models.TextField()),
                        ("fingerprint", models.CharField(db_index=True)),
                        ("created_at", models.DateTimeField()),
                        ("last_used_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "verbose_name": "SSH key",
                    },
                ),
                migrations.CreateModel(
                    name="StandingWaiver",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "account",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="waivers",
                                to="works.account",
                            ),
                        ),
                        ("edit", models.CharField()),
                        ("until", models.DateField()),
                        ("reason", models.TextField()),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("created_at", models.DateTimeField()),
                        ("revoked_at", models.DateTimeField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Upload",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        ("sha256", models.CharField()),
                        ("size", models.BigIntegerField()),
                        ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("is_export", models.BooleanField(default=False)),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "sha256"), name="one_upload_per_content"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="FileImport",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[("answers", "A society's answers"), ("works", "Works")]
                            ),
                        ),
                        (
                            "upload",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="imports",
                                to="ingest.upload",
                            ),
                        ),
                        ("name", models.CharField()),
                        ("society_code", models.CharField(blank=True)),
                        ("replaces", models.BooleanField(default=False)),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("received_at", models.DateTimeField()),
                        ("format", models.CharField(blank=True)),
                        ("made_at", models.DateTimeField(null=True)),
                        ("counts", models.JSONField(default=dict)),
                        ("fates", models.JSONField(default=dict)),
                        ("warnings", models.JSONField(default=list)),
                    ],
                    options={
                        "verbose_name": "import",
                        "indexes": [
                            models.Index(
                                fields=["publisher", "kind", "id"], name="file_import_by_age"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ImportItem",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "file",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="items",
                                to="ingest.fileimport",
                            ),
                        ),
                        ("line", models.BigIntegerField()),
                        ("record_type", models.CharField()),
                        ("number", models.CharField(blank=True)),
                        ("title", models.CharField(blank=True)),
                        ("status", models.CharField(blank=True)),
                        ("iswc", models.CharField(blank=True)),
                        ("answer", models.JSONField(null=True)),
                        (
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.cataloguework",
                            ),
                        ),
                        (
                            "fate",
                            models.CharField(
                                choices=[
                                    ("waiting", "Not looked at yet"),
                                    ("new", "New"),
                                    ("changed", "Updated"),
                                    ("unchanged", "Nothing new"),
                                    ("outdated", "Older than what is here"),
                                    ("incomplete", "Imported, needs mending"),
                                    ("changed_here", "Kept as it is here"),
                                    ("iswc_not_set", "ISWC not set"),
                                    ("unknown", "Not in the catalogue"),
                                    ("to_read", "For you to read"),
                                    ("left_out", "Left out"),
                                ]
                            ),
                        ),
                        ("notes", models.JSONField(default=list)),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["file", "id"], name="import_item_in_order"),
                            models.Index(fields=["file", "fate", "id"], name="import_item_by_fate"),
                            models.Index(fields=["file", "iswc"], name="import_item_by_iswc"),
                            models.Index(fields=["file", "number"], name="import_item_by_number"),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Submission",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("free_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("is_taken", models.BooleanField(default=False)),
                        ("attempts", models.SmallIntegerField(default=0)),
                        (
                            "upload",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="submissions",
                                to="ingest.upload",
                            ),
                        ),
                        (
                            "account",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="submissions",
                                to="works.account",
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
                        ("is_test", models.BooleanField(default=False)),
                        ("name", models.CharField()),
                        (
                            "by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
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
                        ("is_untold", models.BooleanField(default=True)),
                        ("bytes_scanned", models.BigIntegerField(default=0)),
                        ("chunk_count", models.IntegerField(default=0)),
                        ("chunks_checked", models.IntegerField(default=0)),
                        ("chunks_registered", models.IntegerField(default=0)),
                        ("version", models.CharField(blank=True)),
                        ("character_set", models.CharField(blank=True)),
                        ("name_in_header", models.CharField(blank=True)),
                        ("creation_date", models.CharField(blank=True)),
                        ("creation_time", models.CharField(blank=True)),
                        ("iswc_form", models.CharField(blank=True)),
                        ("iswc_header", models.JSONField(default=dict)),
                        ("transaction_count", models.IntegerField(default=0)),
                        ("record_count", models.IntegerField(default=0)),
                        ("is_rejected", models.BooleanField(default=False)),
                        ("rejected_groups", models.JSONField(default=dict)),
                        ("not_checked", models.JSONField(default=list)),
                        ("counts", models.JSONField(default=dict)),
                        ("edit_counts", models.JSONField(default=dict)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["state", "received_at"], name="submission_by_state"
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("upload", "sent_to"), name="one_submission_per_society"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="AgreementInFile",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "submission",
                                "number",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        (
                            "submission",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.submission",
                            ),
                        ),
                        ("number", models.CharField()),
                    ],
                ),
                migrations.CreateModel(
                    name="Arrival",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "submission",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="arrival",
                                to="ingest.submission",
                            ),
                        ),
                        ("area", models.CharField(choices=[("/", "Cwr"), ("/iswc/", "Iswc")])),
                    ],
                ),
                migrations.CreateModel(
                    name="Chunk",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("free_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("is_taken", models.BooleanField(default=False)),
                        ("attempts", models.SmallIntegerField(default=0)),
                        (
                            "submission",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="chunks",
                                to="ingest.submission",
                            ),
                        ),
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
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["submission", "step", "index"], name="chunk_by_step"
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("submission", "index"), name="one_chunk_per_index"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Document",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("name", models.CharField()),
                        (
                            "origin",
                            models.CharField(
                                choices=[
                                    ("dropped", "Dropped in here"),
                                    ("sent", "Sent or checked"),
                                    ("reply", "A society's reply"),
                                    ("imported", "Imported"),
                                    ("converted", "Converted"),
                                ]
                            ),
                        ),
                        ("key", models.UUIDField(default=uuid.uuid4)),
                        ("kept_at", models.CharField(blank=True)),
                        (
                            "submission",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.submission",
                            ),
                        ),
                        ("size", models.BigIntegerField(null=True)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                        (
                            "expires_at",
                            models.DateTimeField(
                                db_index=True, default=ingest.conversions.models.next_expiry
                            ),
                        ),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["publisher", "id"], name="document_by_age"),
                            models.Index(fields=["publisher", "kept_at"], name="document_by_path"),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Conversion",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "source",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="conversions",
                                to="ingest.document",
                            ),
                        ),
                        ("source_name", models.CharField()),
                        (
                            "result",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="conversion",
                                to="ingest.document",
                            ),
                        ),
                        ("target", models.CharField()),
                        ("recipient", models.CharField(blank=True)),
                        ("revisions", models.BooleanField(default=False)),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Export",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        (
                            "dispatch",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="exports",
                                to="ingest.dispatch",
                            ),
                        ),
                        (
                            "recipient",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="exports",
                                to="ingest.recipient",
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("checking", "Checking"),
                                    ("ready", "Ready"),
                                    ("writing", "Writing"),
                                    ("sent", "Sent"),
                                ],
                                db_index=True,
                                default="checking",
                            ),
                        ),
                        ("is_hosted", models.BooleanField()),
                        (
                            "version",
                            models.CharField(
                                choices=[("2.1", "CWR 2.1"), ("2.2", "CWR 2.2"), ("3.0", "CWR 3.0")]
                            ),
                        ),
                        ("character_set", models.CharField(blank=True)),
                        ("counts", models.JSONField(default=dict)),
                        ("outcomes", models.JSONField(default=dict)),
                        ("edit_counts", models.JSONField(default=dict)),
                        ("notes", models.JSONField(default=list)),
                        ("not_checked", models.JSONField(default=list)),
                        ("name", models.CharField(blank=True)),
                        ("year", models.SmallIntegerField(null=True)),
                        ("sequence", models.SmallIntegerField(null=True)),
                        ("created_at", models.DateTimeField(null=True)),
                        ("creation_date", models.CharField(blank=True)),
                        ("creation_time", models.CharField(blank=True)),
                        ("sent_at", models.DateTimeField(null=True)),
                        ("sha256", models.CharField(blank=True)),
                        ("size", models.BigIntegerField(default=0)),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                        (
                            "sent_by",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "submission",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="exports",
                                to="ingest.submission",
                            ),
                        ),
                    ],
                    options={
                        "indexes": [models.Index(fields=["publisher", "id"], name="export_by_age")],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("recipient", "year", "sequence"),
                                name="one_export_per_number",
                            ),
                            models.UniqueConstraint(
                                fields=("recipient", "created_at"), name="one_export_per_second"
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ExportItem",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "export",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="items",
                                to="ingest.export",
                            ),
                        ),
                        (
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="exported",
                                to="works.cataloguework",
                            ),
                        ),
                        ("number", models.CharField()),
                        ("title", models.CharField()),
                        ("digest", models.CharField()),
                        ("record_type", models.CharField()),
                        ("sequence", models.IntegerField(null=True)),
                        (
                            "outcome",
                            models.CharField(
                                choices=[
                                    ("clean", "No findings"),
                                    ("noted", "Passes, with findings"),
                                    ("left_out", "Left out"),
                                ]
                            ),
                        ),
                        ("findings", models.JSONField(null=True)),
                        ("terms", models.JSONField(null=True)),
                        ("citations", models.IntegerField(default=0)),
                        ("status", models.CharField(blank=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["export", "outcome", "id"], name="item_by_outcome"
                            ),
                            models.Index(
                                fields=["export", "record_type", "sequence"], name="item_by_place"
                            ),
                            models.Index(fields=["work", "number", "export"], name="item_by_work"),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ExportPart",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "export",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="parts",
                                to="ingest.export",
                            ),
                        ),
                        ("record_type", models.CharField()),
                        ("path", models.CharField()),
                    ],
                ),
                migrations.CreateModel(
                    name="IswcOrder",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
                        ("agency_code", models.CharField()),
                        ("is_hosted", models.BooleanField()),
                        ("allocates", models.BooleanField()),
                        (
                            "form",
                            models.CharField(
                                choices=[
                                    ("json", "JSON"),
                                    ("flat", "Flat file, with tabs"),
                                    ("isr", "CWR 3.0 ISR"),
                                ]
                            ),
                        ),
                        ("choice", models.JSONField()),
                        ("disambiguation_reason", models.CharField(blank=True)),
                        ("disambiguate_from", models.JSONField(default=list)),
                        ("name", models.CharField()),
                        ("created_at", models.DateTimeField()),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "job",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.job",
                            ),
                        ),
                        ("sha256", models.CharField(blank=True)),
                        (
                            "submission",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.submission",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "request for ISWCs",
                        "indexes": [
                            models.Index(fields=["publisher", "id"], name="iswc_order_by_age")
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "created_at"), name="one_order_a_second"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="OrderedWork",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "order",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="items",
                                to="ingest.iswcorder",
                            ),
                        ),
                        (
                            "work",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.cataloguework",
                            ),
                        ),
                        ("reference", models.IntegerField()),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("given", "Has its ISWC"),
                                    ("to_decide", "For you to decide"),
                                    ("awaited", "Awaiting an answer"),
                                    ("held", "With the agency's staff"),
                                    ("rejected", "Rejected"),
                                    ("left_out", "Not eligible"),
                                ]
                            ),
                        ),
                        ("iswc", models.CharField(blank=True)),
                        ("message", models.TextField(blank=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["order", "reference"], name="ordered_by_reference"
                            ),
                            models.Index(fields=["order", "state", "id"], name="ordered_by_state"),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Parcel",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "server",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="ingest.outsideserver",
                            ),
                        ),
                        (
                            "export",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="parcel",
                                to="ingest.export",
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting"),
                                    ("delivered", "Delivered"),
                                    ("cancelled", "Cancelled"),
                                ],
                                default="waiting",
                            ),
                        ),
                        ("is_uploaded", models.BooleanField(default=False)),
                        ("delivered_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["server", "state"], name="parcel_by_state")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Passage",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="passages",
                                to="ingest.document",
                            ),
                        ),
                        ("line", models.IntegerField()),
                        ("position", models.IntegerField()),
                        ("block", models.IntegerField()),
                        ("record_type", models.CharField()),
                        ("number", models.CharField()),
                        ("title", models.CharField()),
                        ("about", models.CharField()),
                        ("words", models.CharField()),
                        (
                            "grade",
                            models.SmallIntegerField(
                                choices=[(0, "No findings"), (1, "With findings"), (2, "Rejected")]
                            ),
                        ),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["document", "line"], name="passage_by_line"),
                            models.Index(
                                fields=["document", "grade", "position"], name="passage_by_grade"
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("document", "position"), name="one_passage_per_place"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Reply",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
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
                        ("run", models.SmallIntegerField(null=True)),
                        ("file_type", models.CharField(blank=True)),
                        (
                            "account",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.account",
                            ),
                        ),
                        ("year", models.SmallIntegerField()),
                        ("sequence", models.IntegerField()),
                        ("name", models.CharField()),
                        ("created_at", models.DateTimeField()),
                        ("size", models.BigIntegerField(null=True)),
                        ("sha256", models.CharField(blank=True)),
                        ("counts", models.JSONField(null=True)),
                        ("is_untold", models.BooleanField(default=True)),
                    ],
                    options={
                        "verbose_name_plural": "replies",
                        "ordering": ["pk"],
                        "indexes": [
                            models.Index(
                                condition=models.Q(("size", None)),
                                fields=["submission"],
                                name="reply_unwritten",
                            ),
                            models.Index(
                                condition=models.Q(("is_untold", True)),
                                fields=["id"],
                                name="reply_untold",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("account", "year", "sequence"), name="one_reply_per_number"
                            ),
                            models.UniqueConstraint(
                                fields=("submission", "run", "file_type"),
                                name="one_first_reply_per_run",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Notification",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "tenant",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.tenant",
                            ),
                        ),
                        ("kind", models.CharField()),
                        ("key", models.CharField()),
                        ("uid", models.UUIDField(default=uuid.uuid4)),
                        ("title", models.CharField()),
                        ("text", models.TextField(blank=True)),
                        ("link", models.CharField()),
                        ("data", models.JSONField(default=dict)),
                        ("forms", models.JSONField(default=list)),
                        (
                            "reply",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.reply",
                            ),
                        ),
                        ("created_at", models.DateTimeField(db_index=True)),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("tenant", "kind", "key"), name="told_once"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Notice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "membership",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="works.membership",
                            ),
                        ),
                        (
                            "notification",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="notices",
                                to="ingest.notification",
                            ),
                        ),
                        ("is_read", models.BooleanField(default=False)),
                        ("mail_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                condition=models.Q(("is_read", False)),
                                fields=["membership", "notification"],
                                name="notice_unread",
                            ),
                            models.Index(
                                condition=models.Q(("mail_at__isnull", False)),
                                fields=["mail_at", "membership"],
                                name="notice_due",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("membership", "notification"), name="one_notice"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Offer",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "reply",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="offer",
                                to="ingest.reply",
                            ),
                        ),
                        ("zip_size", models.BigIntegerField(null=True)),
                        ("picked_up_at", models.DateTimeField(null=True)),
                        ("is_removed", models.BooleanField(default=False)),
                    ],
                ),
                migrations.CreateModel(
                    name="TransactionResult",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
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
                                    ("NA", "No agreement number"),
                                    ("WA", "Wrong agreement number"),
                                    ("DU", "Duplicate"),
                                    ("NP", "No interest"),
                                    ("LD", "Not withdrawn"),
                                    ("UN", "Unknown claim"),
                                    ("RA", "Held"),
                                    ("RC", "Claim rejected"),
                                    ("CO", "In conflict"),
                                    ("DR", "Withdrawn"),
                                    ("FA", "Request accepted"),
                                    ("CR", "Registered and payable, with changes"),
                                    ("AC", "Registered with changes"),
                                    ("SR", "Registered and payable"),
                                    ("AS", "Registered"),
                                ]
                            ),
                        ),
                        ("society_number", models.CharField(blank=True)),
                        ("omitted_findings", models.IntegerField()),
                        ("supplied", models.JSONField(null=True)),
                        (
                            "agreement_version",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="results",
                                to="works.agreementversion",
                            ),
                        ),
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
                    ],
                    options={
                        "verbose_name": "transaction",
                        "indexes": [
                            models.Index(
                                fields=["submission", "status", "position"], name="result_by_status"
                            ),
                            models.Index(
                                condition=models.Q(("agreement_version__isnull", False)),
                                fields=["agreement_version"],
                                name="result_by_agreement",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("submission", "position"), name="one_result_per_position"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="EditFailure",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "result",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="failures",
                                to="ingest.transactionresult",
                            ),
                        ),
                        ("edit", models.CharField()),
                        ("rule", models.CharField()),
                        (
                            "mode",
                            models.CharField(
                                choices=[
                                    ("reject", "Reject"),
                                    ("hold", "Hold for staff"),
                                    ("warn", "Warn"),
                                    ("off", "Off"),
                                ]
                            ),
                        ),
                        ("finding", models.JSONField()),
                        (
                            "agreement",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.agreement",
                            ),
                        ),
                        (
                            "society",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.society",
                            ),
                        ),
                        (
                            "account",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="failures",
                                to="works.account",
                            ),
                        ),
                        (
                            "submission",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="failures",
                                to="ingest.submission",
                            ),
                        ),
                        ("record_type", models.CharField()),
                        ("number", models.CharField(blank=True)),
                        ("title", models.CharField(blank=True)),
                        ("is_priority", models.BooleanField()),
                        ("created_at", models.DateTimeField()),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("open", "Open"),
                                    ("asked", "Publisher asked"),
                                    ("answered", "Publisher replied"),
                                    ("waived", "Waived"),
                                    ("rejected", "Rejected"),
                                    ("cleared", "Passed when checked again"),
                                    ("superseded", "Superseded by a later version"),
                                ]
                            ),
                        ),
                        ("closed_at", models.DateTimeField(null=True)),
                        (
                            "due",
                            models.CharField(
                                choices=[("decision", "Decision"), ("check", "Check")], null=True
                            ),
                        ),
                        (
                            "assignee",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                condition=models.Q(("closed_at__isnull", True)),
                                fields=["society", "-is_priority", "id"],
                                name="failure_queue",
                            ),
                            models.Index(
                                condition=models.Q(("closed_at__isnull", True)),
                                fields=[
                                    "society",
                                    "edit",
                                    "account",
                                    "state",
                                    "created_at",
                                    "closed_at",
                                ],
                                name="failure_counts",
                            ),
                            models.Index(fields=["account", "number"], name="failure_by_number"),
                            models.Index(
                                condition=models.Q(("due__isnull", False)),
                                fields=["submission", "result"],
                                name="failure_due",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("result", "edit"), name="one_failure_per_edit"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ActionLink",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "failure",
                                "action",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        (
                            "failure",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="links",
                                to="ingest.editfailure",
                            ),
                        ),
                        (
                            "action",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="links",
                                to="ingest.action",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Finding",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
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
                        ("edit", models.CharField(blank=True)),
                        (
                            "severity",
                            models.CharField(
                                choices=[
                                    ("ER", "File rejected"),
                                    ("GR", "Group rejected"),
                                    ("TR", "Transaction rejected"),
                                    ("held", "Held for staff"),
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
                        ("version", models.CharField(blank=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["submission", "edit", "severity"], name="finding_by_edit"
                            ),
                            models.Index(fields=["result", "submission"], name="finding_by_result"),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="IswcRequest",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "society",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.society",
                            ),
                        ),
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
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.submission",
                            ),
                        ),
                        (
                            "result",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="iswc_request",
                                to="ingest.transactionresult",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("allocate", "Allocation"),
                                    ("resolve", "Resolution"),
                                    ("registration", "Within registration"),
                                ]
                            ),
                        ),
                        ("reference", models.BigIntegerField()),
                        ("work_code", models.CharField(blank=True)),
                        ("title", models.CharField(blank=True)),
                        ("received_at", models.DateTimeField()),
                        (
                            "outcome",
                            models.CharField(
                                choices=[
                                    ("allocated", "Allocated"),
                                    ("verified", "Verified"),
                                    ("held", "Held for staff"),
                                    ("waiting", "Waiting"),
                                    ("technical", "Technical rejection"),
                                    ("business", "Business rejection"),
                                    ("passed_over", "Not eligible"),
                                ]
                            ),
                        ),
                        ("iswc", models.CharField(blank=True)),
                        (
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.work",
                            ),
                        ),
                        ("edit", models.CharField(blank=True)),
                        ("message", models.TextField(blank=True)),
                        (
                            "case",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.iswccase",
                            ),
                        ),
                        ("opened_case", models.BooleanField(db_default=False)),
                        (
                            "reply",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.reply",
                            ),
                        ),
                        ("answered_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "verbose_name": "ISWC request",
                        "indexes": [
                            models.Index(
                                fields=["society", "received_at", "id"], name="iswc_request_by_time"
                            ),
                            models.Index(fields=["submission", "id"], name="iswc_request_by_file"),
                            models.Index(
                                condition=models.Q(
                                    ("outcome", "held"), ("outcome", "waiting"), _connector="OR"
                                ),
                                fields=["outcome", "submission"],
                                name="iswc_request_unanswered",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="LaterAnswer",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "submission",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ingest.submission",
                            ),
                        ),
                        (
                            "result",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="later_answers",
                                to="ingest.transactionresult",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("RJ", "Rejected"),
                                    ("NA", "No agreement number"),
                                    ("WA", "Wrong agreement number"),
                                    ("DU", "Duplicate"),
                                    ("NP", "No interest"),
                                    ("LD", "Not withdrawn"),
                                    ("UN", "Unknown claim"),
                                    ("RA", "Held"),
                                    ("RC", "Claim rejected"),
                                    ("CO", "In conflict"),
                                    ("DR", "Withdrawn"),
                                    ("FA", "Request accepted"),
                                    ("CR", "Registered and payable, with changes"),
                                    ("AC", "Registered with changes"),
                                    ("SR", "Registered and payable"),
                                    ("AS", "Registered"),
                                ]
                            ),
                        ),
                        ("society_number", models.CharField(blank=True)),
                        ("findings", models.JSONField()),
                        ("supplied", models.JSONField(null=True)),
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
                        ("created_at", models.DateTimeField()),
                        (
                            "reply",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="answers",
                                to="ingest.reply",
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
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "submission",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="ingest.submission",
                            ),
                        ),
                        ("kind", models.CharField()),
                        ("key", models.CharField()),
                        ("value", models.JSONField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("submission", "key", "kind"), name="one_trial_fact"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Verification",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("number", models.IntegerField(unique=True)),
                        ("started_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("finished_at", models.DateTimeField(null=True)),
                        ("free_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("current", models.CharField(blank=True)),
                        ("after", models.BigIntegerField(default=0)),
                        ("counts", models.JSONField(default=dict)),
                        ("problem_count", models.BigIntegerField(default=0)),
                        ("problems", models.JSONField(default=list)),
                    ],
                ),
                migrations.CreateModel(
                    name="Webhook",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "tenant",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.tenant",
                            ),
                        ),
                        ("url", models.CharField()),
                        ("kinds", models.JSONField(default=list)),
                        ("is_active", models.BooleanField(default=True)),
                        ("sealed_secret", models.TextField()),
                        ("sealed_old_secret", models.TextField(blank=True)),
                        ("old_secret_ends_at", models.DateTimeField(null=True)),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("created_at", models.DateTimeField()),
                        ("free_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("problem", models.CharField(blank=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Delivery",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "webhook",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="deliveries",
                                to="ingest.webhook",
                            ),
                        ),
                        (
                            "notification",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="deliveries",
                                to="ingest.notification",
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting"),
                                    ("delivered", "Delivered"),
                                    ("failed", "Failed"),
                                ],
                                default="waiting",
                            ),
                        ),
                        ("due_at", models.DateTimeField(null=True)),
                        ("attempts", models.SmallIntegerField(default=0)),
                        ("log", models.JSONField(default=list)),
                    ],
                    options={
                        "verbose_name_plural": "deliveries",
                        "indexes": [
                            models.Index(
                                condition=models.Q(("due_at__isnull", False)),
                                fields=["webhook", "due_at"],
                                name="delivery_due",
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("webhook", "notification"), name="one_delivery"
                            )
                        ],
                    },
                ),
            ]
        )
    ]
