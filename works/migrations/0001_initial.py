import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                ("email", models.EmailField(max_length=254, unique=True)),
                ("name", models.CharField(blank=True)),
                ("is_active", models.BooleanField(default=True)),
                ("is_operator", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Account",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("suspended", "Suspended"),
                        ],
                        default="pending",
                    ),
                ),
                ("may_request_iswcs", models.BooleanField(default=False)),
                ("last_turn_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "verbose_name": "publisher",
            },
        ),
        migrations.CreateModel(
            name="Tenant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(choices=[("society", "Society"), ("publisher", "Publisher")]),
                ),
                ("code", models.CharField()),
                ("name", models.CharField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Sender",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ipi_name_number", models.CharField()),
                ("name", models.CharField()),
            ],
        ),
        migrations.CreateModel(
            name="Work",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField()),
                ("iswc", models.CharField(null=True)),
                ("title", models.CharField()),
                ("created_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="WorkVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("details", models.JSONField(null=True)),
                ("title", models.CharField()),
                ("submitter_work_number", models.CharField()),
                ("iswc", models.CharField(blank=True)),
                ("language_code", models.CharField(blank=True)),
                ("duration", models.IntegerField()),
                ("distribution_category", models.CharField()),
                ("version_type", models.CharField()),
                ("text_music_relationship", models.CharField(blank=True)),
                ("recorded_indicator", models.CharField(blank=True)),
                ("grand_rights_indicator", models.CharField(blank=True)),
                ("priority_flag", models.CharField(blank=True)),
                ("credits", models.CharField(blank=True)),
                ("created_at", models.DateTimeField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Agreement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("submitter_number", models.CharField()),
                ("society_number", models.CharField(db_index=True)),
                (
                    "approval",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("refused", "Refused"),
                            ("replaced", "Replaced"),
                        ]
                    ),
                ),
                ("updated_at", models.DateTimeField()),
                ("agreement_type", models.CharField()),
                ("assignor", models.CharField()),
                ("acquirers", models.CharField()),
                ("starts_on", models.DateField()),
                ("ends_on", models.DateField(null=True)),
                ("collects_until", models.DateField(null=True)),
                ("search_text", models.TextField()),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreements",
                        to="works.account",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AgreementVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("details", models.JSONField(null=True)),
                ("agreement_type", models.CharField()),
                ("start_date", models.DateField()),
                ("end_date", models.DateField(null=True)),
                ("retention_end_date", models.DateField(null=True)),
                ("post_term_end_date", models.DateField(null=True)),
                ("society_agreement_number", models.CharField(blank=True)),
                ("source", models.CharField()),
                ("created_at", models.DateTimeField()),
                (
                    "approval",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("refused", "Refused"),
                            ("replaced", "Replaced"),
                        ]
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("note", models.CharField(blank=True)),
                (
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="works.agreement",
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
                (
                    "decided_by",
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
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="agreement",
            name="in_force",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="works.agreementversion",
            ),
        ),
        migrations.AddField(
            model_name="agreement",
            name="latest",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="works.agreementversion",
            ),
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("action", models.CharField()),
                ("subject_type", models.CharField()),
                ("subject_id", models.BigIntegerField()),
                ("subject", models.CharField()),
                ("before", models.JSONField(null=True)),
                ("after", models.JSONField(null=True)),
                ("reason", models.CharField(blank=True)),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "audit entries",
            },
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("submitter_work_number", models.CharField()),
                (
                    "status",
                    models.CharField(
                        choices=[("registered", "Registered"), ("withdrawn", "Withdrawn")]
                    ),
                ),
                ("search_text", models.TextField()),
                ("updated_at", models.DateTimeField()),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="works.account",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ClaimEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("registered", "Registered"),
                            ("revised", "Revised"),
                            ("withdrawn", "Withdrawn"),
                        ]
                    ),
                ),
                ("reason", models.CharField()),
                ("at", models.DateTimeField()),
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
                    "claim",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="works.claim",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("admin", "Admin"),
                            ("reviewer", "Reviewer"),
                            ("editor", "Editor"),
                            ("viewer", "Viewer"),
                        ]
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(unique=True)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to="works.membership",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Party",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField()),
                ("controlled", models.BooleanField()),
                ("last_name", models.CharField(blank=True)),
                ("first_name", models.CharField(blank=True)),
                ("ipi_name_number", models.CharField(blank=True)),
                ("ipi_base_number", models.CharField(blank=True)),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parties",
                        to="works.account",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "parties",
            },
        ),
        migrations.CreateModel(
            name="PartyList",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("loading", "Loading"),
                            ("current", "In use"),
                            ("replaced", "Replaced"),
                            ("refused", "Refused"),
                            ("failed", "Failed"),
                        ],
                        default="loading",
                    ),
                ),
                ("row_count", models.IntegerField(default=0)),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished_at", models.DateTimeField(null=True)),
                ("size", models.BigIntegerField(default=0)),
                ("sha256", models.CharField(blank=True)),
                ("ignored_columns", models.JSONField(default=list)),
                ("problems", models.JSONField(default=list)),
                ("problem_count", models.IntegerField(default=0)),
                ("progress", models.FloatField(default=0)),
                ("is_read", models.BooleanField(default=False)),
                ("stored_to", models.BigIntegerField(default=0)),
                ("due_at", models.DateTimeField(null=True)),
                ("taken_until", models.DateTimeField(null=True)),
                ("attempts", models.SmallIntegerField(default=0)),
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
            ],
        ),
        migrations.CreateModel(
            name="ListedParty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ipi_name_number", models.CharField()),
                ("ipi_base_number", models.CharField(blank=True)),
                ("last_name", models.CharField()),
                ("first_name", models.CharField(blank=True)),
                ("kind", models.CharField()),
                ("pr_society", models.CharField(blank=True)),
                ("mr_society", models.CharField(blank=True)),
                ("sr_society", models.CharField(blank=True)),
                ("name_key", models.CharField()),
                (
                    "party_list",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parties",
                        to="works.partylist",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "listed parties",
            },
        ),
        migrations.CreateModel(
            name="Publisher",
            fields=[
                (
                    "tenant_ptr",
                    models.OneToOneField(
                        auto_created=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        parent_link=True,
                        primary_key=True,
                        serialize=False,
                        to="works.tenant",
                    ),
                ),
                ("ipi_name_number", models.CharField()),
            ],
            bases=("works.tenant",),
        ),
        migrations.CreateModel(
            name="Society",
            fields=[
                (
                    "tenant_ptr",
                    models.OneToOneField(
                        auto_created=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        parent_link=True,
                        primary_key=True,
                        serialize=False,
                        to="works.tenant",
                    ),
                ),
                ("last_work_number", models.BigIntegerField(default=0)),
                ("last_agreement_number", models.BigIntegerField(default=0)),
                ("first_iswc", models.IntegerField(blank=True, null=True)),
                ("last_iswc", models.IntegerField(blank=True, null=True)),
                ("approves_agreements_at_once", models.BooleanField(default=True)),
                ("home_territories", models.JSONField(blank=True, default=list)),
            ],
            options={
                "verbose_name_plural": "societies",
            },
            bases=("works.tenant",),
        ),
        migrations.CreateModel(
            name="VersionCitation",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "publisher",
                        "key",
                        "version",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("key", models.CharField()),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="citations",
                        to="works.workversion",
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
            ],
        ),
        migrations.CreateModel(
            name="VersionLink",
            fields=[
                ("details", models.JSONField(null=True)),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "party",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("party", models.IntegerField()),
                ("position", models.IntegerField()),
                ("publisher_sequence", models.SmallIntegerField()),
                ("publisher_party_number", models.CharField(blank=True)),
                ("publisher_name", models.CharField(blank=True)),
                ("submitter_agreement_number", models.CharField(blank=True)),
                ("society_agreement_number", models.CharField(blank=True)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="works.workversion",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VersionPublisher",
            fields=[
                ("details", models.JSONField(null=True)),
                ("party_number", models.CharField(blank=True)),
                ("ipi_name_number", models.CharField(blank=True)),
                ("ipi_base_number", models.CharField(blank=True)),
                ("pr_society", models.CharField(blank=True)),
                ("pr_share", models.SmallIntegerField()),
                ("mr_society", models.CharField(blank=True)),
                ("mr_share", models.SmallIntegerField()),
                ("sr_society", models.CharField(blank=True)),
                ("sr_share", models.SmallIntegerField()),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("position", models.IntegerField()),
                ("controlled", models.BooleanField()),
                ("name", models.CharField(blank=True)),
                ("publisher_sequence", models.SmallIntegerField()),
                ("publisher_type", models.CharField()),
                ("agreement_type", models.CharField(blank=True)),
                ("submitter_agreement_number", models.CharField(blank=True)),
                ("society_agreement_number", models.CharField(blank=True)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publishers",
                        to="works.workversion",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VersionRecording",
            fields=[
                ("details", models.JSONField(null=True)),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("position", models.IntegerField()),
                ("recording_title", models.CharField(blank=True)),
                ("isrc", models.CharField(blank=True)),
                ("submitter_recording_id", models.CharField(blank=True)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recordings",
                        to="works.workversion",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="VersionTerritory",
            fields=[
                ("details", models.JSONField(null=True)),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "party",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("party", models.IntegerField()),
                ("position", models.IntegerField()),
                ("controlled", models.BooleanField()),
                ("inclusion_indicator", models.CharField()),
                ("tis_code", models.CharField()),
                ("pr_share", models.SmallIntegerField()),
                ("mr_share", models.SmallIntegerField()),
                ("sr_share", models.SmallIntegerField()),
                ("shares_change", models.CharField(blank=True)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="territories",
                        to="works.workversion",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VersionTitle",
            fields=[
                ("details", models.JSONField(null=True)),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("position", models.IntegerField()),
                ("title", models.CharField()),
                ("title_type", models.CharField()),
                ("language_code", models.CharField(blank=True)),
                ("native", models.BooleanField()),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="titles",
                        to="works.workversion",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VersionWriter",
            fields=[
                ("details", models.JSONField(null=True)),
                ("party_number", models.CharField(blank=True)),
                ("ipi_name_number", models.CharField(blank=True)),
                ("ipi_base_number", models.CharField(blank=True)),
                ("pr_society", models.CharField(blank=True)),
                ("pr_share", models.SmallIntegerField()),
                ("mr_society", models.CharField(blank=True)),
                ("mr_share", models.SmallIntegerField()),
                ("sr_society", models.CharField(blank=True)),
                ("sr_share", models.SmallIntegerField()),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("position", models.IntegerField()),
                ("controlled", models.BooleanField()),
                ("last_name", models.CharField(blank=True)),
                ("first_name", models.CharField(blank=True)),
                ("designation", models.CharField(blank=True)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="writers",
                        to="works.workversion",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AgreementKey",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "account",
                        "key",
                        "agreement",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("key", models.CharField()),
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
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="keys",
                        to="works.agreement",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AgreementTerritory",
            fields=[
                ("details", models.JSONField(null=True)),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("position", models.IntegerField()),
                ("inclusion_indicator", models.CharField()),
                ("tis_code", models.CharField()),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="territories",
                        to="works.agreementversion",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="AgreementParty",
            fields=[
                ("details", models.JSONField(null=True)),
                ("party_number", models.CharField(blank=True)),
                ("ipi_name_number", models.CharField(blank=True)),
                ("ipi_base_number", models.CharField(blank=True)),
                ("pr_society", models.CharField(blank=True)),
                ("pr_share", models.SmallIntegerField()),
                ("mr_society", models.CharField(blank=True)),
                ("mr_share", models.SmallIntegerField()),
                ("sr_society", models.CharField(blank=True)),
                ("sr_share", models.SmallIntegerField()),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "version",
                        "position",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("position", models.IntegerField()),
                ("agreement_role", models.CharField()),
                ("last_name", models.CharField()),
                ("first_name", models.CharField(blank=True)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parties",
                        to="works.agreementversion",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.AddConstraint(
            model_name="tenant",
            constraint=models.UniqueConstraint(fields=("kind", "code"), name="one_tenant_per_code"),
        ),
        migrations.AddField(
            model_name="membership",
            name="tenant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="memberships",
                to="works.tenant",
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="tenant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="works.tenant"
            ),
        ),
        migrations.AddField(
            model_name="sender",
            name="account",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="senders",
                to="works.account",
            ),
        ),
        migrations.AddField(
            model_name="claim",
            name="work",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="claims", to="works.work"
            ),
        ),
        migrations.AddField(
            model_name="claimevent",
            name="version",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="works.workversion",
            ),
        ),
        migrations.AddField(
            model_name="claim",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="claims",
                to="works.workversion",
            ),
        ),
        migrations.AddIndex(
            model_name="agreement",
            index=models.Index(fields=["account", "ends_on"], name="agreement_by_end"),
        ),
        migrations.AddIndex(
            model_name="agreement",
            index=models.Index(fields=["approval", "account"], name="agreement_by_approval"),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.UniqueConstraint(
                fields=("account", "submitter_number"), name="one_agreement_per_number"
            ),
        ),
        migrations.AddIndex(
            model_name="party",
            index=models.Index(fields=["ipi_name_number"], name="party_by_ipi_name_number"),
        ),
        migrations.AddConstraint(
            model_name="party",
            constraint=models.UniqueConstraint(
                fields=("account", "number"), name="one_party_per_number"
            ),
        ),
        migrations.AddIndex(
            model_name="listedparty",
            index=models.Index(
                fields=["party_list", "ipi_name_number"], name="listed_by_name_number"
            ),
        ),
        migrations.AddIndex(
            model_name="listedparty",
            index=models.Index(
                fields=["party_list", "ipi_base_number"], name="listed_by_base_number"
            ),
        ),
        migrations.AddIndex(
            model_name="listedparty",
            index=models.Index(fields=["party_list", "name_key", "id"], name="listed_by_name"),
        ),
        migrations.AddField(
            model_name="workversion",
            name="publisher",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="works.publisher",
            ),
        ),
        migrations.AddField(
            model_name="account",
            name="publisher",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="accounts",
                to="works.publisher",
            ),
        ),
        migrations.AddField(
            model_name="work",
            name="society",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="works",
                to="works.society",
            ),
        ),
        migrations.AddField(
            model_name="partylist",
            name="society",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="party_lists",
                to="works.society",
            ),
        ),
        migrations.AddField(
            model_name="account",
            name="society",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="accounts",
                to="works.society",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("user", "tenant"), name="one_membership"),
        ),
        migrations.AddConstraint(
            model_name="sender",
            constraint=models.UniqueConstraint(
                fields=("account", "ipi_name_number"), name="one_sender"
            ),
        ),
        migrations.AddIndex(
            model_name="versionrecording",
            index=models.Index(fields=["submitter_recording_id"], name="recording_by_submitter_id"),
        ),
        migrations.AddConstraint(
            model_name="claim",
            constraint=models.UniqueConstraint(
                fields=("account", "submitter_work_number"), name="one_claim_per_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="work",
            constraint=models.UniqueConstraint(
                fields=("society", "number"), name="one_work_per_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="work",
            constraint=models.UniqueConstraint(
                fields=("society", "iswc"), name="one_work_per_iswc"
            ),
        ),
        migrations.AddIndex(
            model_name="partylist",
            index=models.Index(
                condition=models.Q(("due_at__isnull", False)), fields=["due_at"], name="lists_due"
            ),
        ),
        migrations.AddConstraint(
            model_name="partylist",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "current")),
                fields=("society",),
                name="one_list_in_use",
            ),
        ),
        migrations.AddConstraint(
            model_name="account",
            constraint=models.UniqueConstraint(fields=("society", "publisher"), name="one_account"),
        ),
    ]
