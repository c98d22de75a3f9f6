import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

from works.db.creating import CreateAtOnce


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        CreateAtOnce(
            [
                migrations.CreateModel(
                    name="Tenant",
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
                            "kind",
                            models.CharField(
                                choices=[("society", "Society"), ("publisher", "Publisher")]
                            ),
                        ),
                        ("code", models.CharField()),
                        ("name", models.CharField()),
                        ("requires_totp", models.BooleanField(default=False)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("kind", "code"), name="one_tenant_per_code"
                            )
                        ],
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
                    name="CatalogueParty",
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
                                choices=[("writer", "Writer"), ("publisher", "Publisher")]
                            ),
                        ),
                        ("number", models.CharField()),
                        ("last_name", models.CharField()),
                        ("first_name", models.CharField(blank=True)),
                        ("ipi_name_number", models.CharField(blank=True)),
                        ("ipi_base_number", models.CharField(blank=True)),
                        ("pr_society", models.CharField(blank=True)),
                        ("mr_society", models.CharField(blank=True)),
                        ("sr_society", models.CharField(blank=True)),
                        ("controlled", models.BooleanField()),
                        ("revision", models.IntegerField(default=1)),
                        ("unapplied", models.CharField(blank=True)),
                        ("name_key", models.CharField()),
                        ("search_text", models.TextField()),
                    ],
                    options={
                        "verbose_name": "party",
                        "verbose_name_plural": "parties",
                        "indexes": [
                            models.Index(
                                fields=["publisher", "kind", "name_key", "id"],
                                name="own_party_by_name",
                            ),
                            models.Index(
                                fields=["publisher", "ipi_name_number"], name="own_party_by_ipi"
                            ),
                            models.Index(
                                condition=models.Q(("unapplied", ""), _negated=True),
                                fields=["publisher"],
                                name="own_party_edited",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "number"), name="one_own_party_per_number"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Catalogue",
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
                            "own_party",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.catalogueparty",
                            ),
                        ),
                        ("pr_share", models.SmallIntegerField(default=5000)),
                        ("mr_share", models.SmallIntegerField(default=10000)),
                        ("sr_share", models.SmallIntegerField(default=10000)),
                        ("last_work_number", models.BigIntegerField(default=0)),
                        ("last_party_number", models.BigIntegerField(default=0)),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(fields=("publisher",), name="one_catalogue")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="CatalogueAgreement",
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
                        ("number", models.CharField()),
                        ("stated", models.JSONField()),
                        ("administers", models.BooleanField(default=False)),
                        ("writer_rate", models.SmallIntegerField(null=True)),
                        ("society_numbers", models.JSONField(default=dict)),
                        ("revision", models.IntegerField(default=1)),
                        ("updated_at", models.DateTimeField()),
                        (
                            "assignor_party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="assignments",
                                to="works.catalogueparty",
                            ),
                        ),
                        ("party_numbers", models.TextField()),
                        ("agreement_type", models.CharField()),
                        ("assignor", models.CharField()),
                        ("acquirers", models.CharField()),
                        ("starts_on", models.DateField()),
                        ("ends_on", models.DateField(null=True)),
                        ("collects_until", models.DateField(null=True)),
                        ("search_text", models.TextField()),
                        ("next_change_on", models.DateField(db_index=True, null=True)),
                    ],
                    options={
                        "verbose_name": "agreement",
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "number"), name="one_own_agreement"
                            )
                        ],
                    },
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
                    name="Account",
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
                                related_name="accounts",
                                to="works.society",
                            ),
                        ),
                        (
                            "publisher",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="accounts",
                                to="works.publisher",
                            ),
                        ),
                        (
                            "standing",
                            models.CharField(
                                choices=[
                                    ("pending", "Awaiting approval"),
                                    ("approved", "Approved"),
                                    ("refused", "Refused"),
                                    ("suspended", "Suspended"),
                                ],
                                default="pending",
                            ),
                        ),
                        ("sender_code", models.CharField(blank=True)),
                        ("is_test", models.BooleanField(default=False)),
                        ("may_request_iswcs", models.BooleanField(default=False)),
                        ("asked_code", models.CharField(blank=True)),
                        ("application", models.TextField(blank=True)),
                        ("applied_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("answer", models.TextField(blank=True)),
                        ("is_untold", models.BooleanField(default=False)),
                        ("last_turn_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                    ],
                    options={
                        "verbose_name": "publisher",
                        "indexes": [
                            models.Index(
                                condition=models.Q(("is_untold", True)),
                                fields=["id"],
                                name="account_untold",
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("society", "publisher"), name="one_account"
                            ),
                            models.UniqueConstraint(
                                condition=models.Q(("sender_code", ""), _negated=True),
                                fields=("society", "sender_code"),
                                name="one_account_per_sender_code",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Allocation",
                    fields=[
                        (
                            "society",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.society",
                            ),
                        ),
                        ("stem", models.IntegerField(primary_key=True, serialize=False)),
                        ("at", models.DateTimeField()),
                    ],
                ),
                migrations.CreateModel(
                    name="IswcPolicy",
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
                            "in_registration",
                            models.CharField(
                                choices=[
                                    ("off", "No: only when asked"),
                                    ("ack", "Yes, in the acknowledgement"),
                                    ("later", "Yes, afterwards in an ISW file"),
                                ],
                                default="off",
                            ),
                        ),
                        ("warn_below", models.IntegerField(default=1000)),
                        ("target_minutes", models.IntegerField(default=60)),
                        ("is_block_real", models.BooleanField(default=True)),
                    ],
                    options={
                        "verbose_name": "ISWC settings",
                        "verbose_name_plural": "ISWC settings",
                        "constraints": [
                            models.UniqueConstraint(fields=("society",), name="one_iswc_policy")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Party",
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
                                related_name="parties",
                                to="works.account",
                            ),
                        ),
                        ("number", models.CharField()),
                        ("controlled", models.BooleanField()),
                        ("last_name", models.CharField(blank=True)),
                        ("first_name", models.CharField(blank=True)),
                        ("ipi_name_number", models.CharField(blank=True)),
                        ("ipi_base_number", models.CharField(blank=True)),
                    ],
                    options={
                        "verbose_name_plural": "parties",
                        "indexes": [
                            models.Index(
                                fields=["ipi_name_number"], name="party_by_ipi_name_number"
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("account", "number"), name="one_party_per_number"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Policy",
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
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.society",
                            ),
                        ),
                        ("deadline_days", models.SmallIntegerField(default=60)),
                        ("reminder_days", models.SmallIntegerField(default=7)),
                        ("right_bits", models.SmallIntegerField(default=7)),
                        ("country_mask", models.BinaryField(null=True)),
                    ],
                    options={
                        "verbose_name_plural": "policies",
                    },
                ),
                migrations.CreateModel(
                    name="Sender",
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
                                related_name="senders",
                                to="works.account",
                            ),
                        ),
                        ("ipi_name_number", models.CharField()),
                        ("name", models.CharField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("account", "ipi_name_number"), name="one_sender"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="SpecialParty",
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
                        ("ipi_name_number", models.CharField()),
                        ("name", models.CharField(blank=True)),
                        (
                            "treatment",
                            models.CharField(
                                choices=[
                                    ("reject", "Reject the request"),
                                    ("ignore", "Ignore in matching"),
                                    ("public_domain", "Treat as public domain"),
                                ]
                            ),
                        ),
                    ],
                    options={
                        "verbose_name_plural": "special parties",
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("society", "ipi_name_number"), name="one_treatment"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="User",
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
                        ("password", models.CharField(max_length=128, verbose_name="password")),
                        (
                            "last_login",
                            models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                        ),
                        ("email", models.EmailField(max_length=254, unique=True)),
                        ("name", models.CharField(blank=True)),
                        ("is_active", models.BooleanField(default=True)),
                        ("is_operator", models.BooleanField(default=False)),
                        ("times_signed_out", models.IntegerField(default=0)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                    ],
                ),
                migrations.CreateModel(
                    name="AuditEntry",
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
                        (
                            "by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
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
                    ],
                    options={
                        "verbose_name_plural": "audit entries",
                        "indexes": [
                            models.Index(fields=["tenant", "id"], name="audit_by_tenant"),
                            models.Index(
                                fields=["subject_type", "subject_id"], name="audit_by_subject"
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Invitation",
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
                        ("email", models.EmailField(max_length=254)),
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
                        ("digest", models.CharField(unique=True)),
                        (
                            "by",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("expires_at", models.DateTimeField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("tenant", "email"), name="one_invitation"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Membership",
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
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="memberships",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "tenant",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="memberships",
                                to="works.tenant",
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
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("user", "tenant"), name="one_membership"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ApiToken",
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
                                related_name="tokens",
                                to="works.membership",
                            ),
                        ),
                        ("name", models.CharField()),
                        ("digest", models.CharField(unique=True)),
                        ("is_read_only", models.BooleanField(default=False)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("expires_at", models.DateTimeField(null=True)),
                        ("last_used_at", models.DateTimeField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Letter",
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
                        ("to", models.EmailField(max_length=254)),
                        ("topic", models.CharField()),
                        ("text", models.TextField(blank=True)),
                        (
                            "invitation",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="letters",
                                to="works.invitation",
                            ),
                        ),
                        (
                            "membership",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="works.membership",
                            ),
                        ),
                        ("created_at", models.DateTimeField()),
                        ("due_at", models.DateTimeField(db_index=True)),
                        ("attempts", models.IntegerField(default=0)),
                    ],
                ),
                migrations.CreateModel(
                    name="PartyList",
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
                                related_name="party_lists",
                                to="works.society",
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
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                condition=models.Q(("due_at__isnull", False)),
                                fields=["due_at"],
                                name="lists_due",
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("state", "current")),
                                fields=("society",),
                                name="one_list_in_use",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ListedParty",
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
                            "party_list",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="parties",
                                to="works.partylist",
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
                    ],
                    options={
                        "verbose_name_plural": "listed parties",
                        "indexes": [
                            models.Index(
                                fields=["party_list", "ipi_name_number"],
                                name="listed_by_name_number",
                            ),
                            models.Index(
                                fields=["party_list", "ipi_base_number"],
                                name="listed_by_base_number",
                            ),
                            models.Index(
                                fields=["party_list", "name_key", "id"], name="listed_by_name"
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Statement",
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
                        ("sha256", models.CharField()),
                        ("size", models.BigIntegerField()),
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
                            "state",
                            models.CharField(
                                choices=[
                                    ("loading", "Loading"),
                                    ("ready", "Ready"),
                                    ("refused", "Refused"),
                                    ("removed", "Removed"),
                                ],
                                default="loading",
                            ),
                        ),
                        ("problem", models.TextField(blank=True)),
                        ("job_id", models.BigIntegerField(null=True)),
                        ("digest", models.CharField(blank=True)),
                        ("society_code", models.CharField(blank=True)),
                        ("society_name", models.CharField(blank=True)),
                        ("recipient", models.CharField(blank=True)),
                        ("currency", models.CharField(blank=True)),
                        ("distribution", models.CharField(blank=True)),
                        ("month", models.DateField(null=True)),
                        ("line_count", models.BigIntegerField(default=0)),
                        ("gross", models.BigIntegerField(default=0)),
                        ("commission", models.BigIntegerField(default=0)),
                        ("tax", models.BigIntegerField(default=0)),
                        ("net", models.BigIntegerField(default=0)),
                        ("adjustments", models.BigIntegerField(default=0)),
                        ("warnings", models.JSONField(default=list)),
                        ("shared_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["publisher", "id"], name="statement_by_age")
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("state", "ready")),
                                fields=("publisher", "digest"),
                                name="each_statement_once",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Subtotal",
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
                            "statement",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.statement",
                            ),
                        ),
                        ("amount", models.BigIntegerField()),
                        ("facet", models.CharField()),
                        ("value", models.CharField()),
                        ("label", models.CharField()),
                        ("lines", models.BigIntegerField()),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["statement", "facet"], name="subtotal_by_facet")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Work",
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
                                related_name="works",
                                to="works.society",
                            ),
                        ),
                        ("number", models.CharField()),
                        ("iswc", models.CharField(null=True)),
                        ("title", models.CharField()),
                        ("created_at", models.DateTimeField()),
                        (
                            "merged_into",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="absorbed",
                                to="works.work",
                            ),
                        ),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                condition=models.Q(("merged_into__isnull", False)),
                                fields=["merged_into"],
                                name="work_by_survivor",
                            ),
                            models.Index(
                                condition=models.Q(("iswc__isnull", False)),
                                fields=["society", "created_at"],
                                name="numbered_work_by_time",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("society", "number"), name="one_work_per_number"
                            ),
                            models.UniqueConstraint(
                                fields=("society", "iswc"), name="one_work_per_iswc"
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Conflict",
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
                            "work",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="conflicts",
                                to="works.work",
                            ),
                        ),
                        ("title", models.CharField()),
                        (
                            "kind",
                            models.CharField(
                                choices=[("overclaim", "Overclaim"), ("rival_claim", "Rival claim")]
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[("open", "Open"), ("closed", "Closed")], default="open"
                            ),
                        ),
                        (
                            "ending",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("revision", "A revision removed the overlap"),
                                    ("withdrawal", "A claim was withdrawn"),
                                    ("concession", "A side conceded"),
                                    ("ruling", "The society ruled"),
                                    ("transfer", "A claim changed hands"),
                                    ("lapse", "Another decision removed the overlap"),
                                ],
                            ),
                        ),
                        ("right_bits", models.SmallIntegerField()),
                        ("country_mask", models.BinaryField()),
                        ("size", models.IntegerField()),
                        (
                            "priority",
                            models.SmallIntegerField(
                                choices=[(0, "Low"), (1, "Normal"), (2, "High"), (3, "Urgent")],
                                default=1,
                            ),
                        ),
                        (
                            "assignee",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        ("opened_at", models.DateTimeField()),
                        ("deadline", models.DateTimeField()),
                        ("remind_at", models.DateTimeField(null=True)),
                        ("closed_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["society", "state", "deadline", "id"],
                                name="case_by_deadline",
                            ),
                            models.Index(
                                fields=["society", "state", "-priority", "id"],
                                name="case_by_priority",
                            ),
                            models.Index(
                                fields=["society", "state", "-size", "id"], name="case_by_size"
                            ),
                            models.Index(fields=["society", "id"], name="case_by_society"),
                            models.Index(fields=["remind_at"], name="case_by_reminder"),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Description",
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
                            "work",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="descriptions",
                                to="works.work",
                            ),
                        ),
                        (
                            "account",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.account",
                            ),
                        ),
                        ("work_code", models.CharField(blank=True)),
                        (
                            "origin",
                            models.CharField(
                                choices=[
                                    ("allocated", "Allocated"),
                                    ("matched", "Matched"),
                                    ("merged", "Merged"),
                                    ("accepted", "Accepted"),
                                ]
                            ),
                        ),
                        ("iswc", models.CharField(blank=True)),
                        ("profile", models.JSONField()),
                        ("sources", models.JSONField(null=True)),
                        ("told_apart_for", models.CharField(blank=True)),
                        ("came_from", models.JSONField(null=True)),
                        ("statement", models.JSONField()),
                        ("search_text", models.TextField()),
                        ("created_at", models.DateTimeField()),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["account", "work_code"], name="description_by_code"
                            ),
                            models.Index(fields=["society", "iswc"], name="description_by_iswc"),
                            models.Index(
                                fields=["society", "origin", "created_at"],
                                name="description_by_time",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="DescriptionKey",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "key",
                                "description",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        ("key", models.BigIntegerField()),
                        (
                            "description",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="works.description",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Entry",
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
                            "conflict",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="entries",
                                to="works.conflict",
                            ),
                        ),
                        (
                            "shared_in",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.conflict",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("opened", "Opened"),
                                    ("changed", "Changed"),
                                    ("message", "Message"),
                                    ("note", "Staff note"),
                                    ("evidence", "Evidence"),
                                    ("handling", "Handling"),
                                    ("deadline", "New deadline"),
                                    ("reminder", "Reminder"),
                                    ("overdue", "Overdue"),
                                    ("ruling", "Ruling"),
                                    ("concession", "Concession"),
                                    ("closed", "Closed"),
                                    ("reopened", "Reopened"),
                                ]
                            ),
                        ),
                        ("text", models.TextField(blank=True)),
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
                            "account",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.account",
                            ),
                        ),
                        ("at", models.DateTimeField()),
                        ("is_untold", models.BooleanField(default=True)),
                    ],
                    options={
                        "verbose_name_plural": "entries",
                        "indexes": [
                            models.Index(
                                condition=models.Q(("is_untold", True)),
                                fields=["id"],
                                name="entry_untold",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Evidence",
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
                            "entry",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="evidence",
                                to="works.entry",
                            ),
                        ),
                        ("name", models.CharField()),
                        ("size", models.BigIntegerField()),
                        ("sha256", models.CharField()),
                        ("path", models.CharField()),
                    ],
                    options={
                        "verbose_name_plural": "evidence",
                    },
                ),
                migrations.CreateModel(
                    name="NumberedWork",
                    fields=[],
                    options={
                        "verbose_name": "ISWC",
                        "proxy": True,
                    },
                    bases=("works.work",),
                ),
                migrations.CreateModel(
                    name="Participant",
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
                            "conflict",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="participants",
                                to="works.conflict",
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
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("account", "conflict"), name="one_participant"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Regrouping",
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
                            "kind",
                            models.CharField(choices=[("merge", "Merge"), ("split", "Split")]),
                        ),
                        (
                            "source",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.work",
                            ),
                        ),
                        (
                            "target",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.work",
                            ),
                        ),
                        ("claims", models.JSONField()),
                        ("reason", models.CharField(blank=True)),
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
                        ("at", models.DateTimeField()),
                        ("undone_at", models.DateTimeField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Duplicate",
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
                            "newer",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.work",
                            ),
                        ),
                        (
                            "older",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.work",
                            ),
                        ),
                        (
                            "likeness",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("revised", "A revision made one match the other"),
                                    ("several", "The same title and writers as several works"),
                                    (
                                        "same_account",
                                        "The same title and writers, under two work numbers of one publisher",
                                    ),
                                    (
                                        "identifiers_disagree",
                                        "Its identifiers point to more than one work",
                                    ),
                                    ("other_iswc", "The same title and writers, but another ISWC"),
                                    ("close_title", "The same writers and a close title"),
                                    ("some_writers", "The same title and some writers in common"),
                                    (
                                        "other_derivation",
                                        "The same title and writers, but one is a version, excerpt or composite",
                                    ),
                                    (
                                        "identifier_only",
                                        "The same ISWC or work number, and nothing else in common",
                                    ),
                                ],
                            ),
                        ),
                        ("score", models.SmallIntegerField()),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("open", "Open"),
                                    ("merged", "Merged"),
                                    ("different", "Different"),
                                    ("moot", "No longer arises"),
                                ],
                                default="open",
                            ),
                        ),
                        (
                            "inherited_in",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.regrouping",
                            ),
                        ),
                        ("created_at", models.DateTimeField()),
                    ],
                    options={
                        "verbose_name": "possible duplicate",
                        "indexes": [
                            models.Index(
                                fields=["society", "state", "-score", "id"], name="duplicate_queue"
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("newer", "older"), name="one_duplicate_per_pair"
                            ),
                            models.CheckConstraint(
                                condition=models.Q(("newer__gt", models.F("older"))),
                                name="duplicate_in_order",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Ruling",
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
                            "conflict",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="rulings",
                                to="works.conflict",
                            ),
                        ),
                        (
                            "decision",
                            models.CharField(
                                choices=[
                                    ("uphold", "Uphold the earlier claims"),
                                    ("accept", "Accept the new claim"),
                                    ("split", "Split the disputed share"),
                                    ("different_works", "Different works"),
                                    ("concede", "Concede"),
                                ]
                            ),
                        ),
                        ("reason", models.CharField(blank=True)),
                        ("caps", models.JSONField(default=dict)),
                        (
                            "regrouping",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.regrouping",
                            ),
                        ),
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
                        ("revoked_at", models.DateTimeField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="WorkVersion",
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
                        ("details", models.JSONField(null=True)),
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
                            ),
                        ),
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
                ),
                migrations.CreateModel(
                    name="CatalogueWork",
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
                        ("number", models.CharField()),
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.workversion",
                            ),
                        ),
                        ("revision", models.IntegerField()),
                        ("digest", models.CharField()),
                        ("is_removed", models.BooleanField(default=False)),
                        ("outdated_by", models.CharField(blank=True)),
                        ("created_at", models.DateTimeField()),
                        ("updated_at", models.DateTimeField()),
                        ("title", models.CharField()),
                        ("title_key", models.CharField()),
                        ("iswc", models.CharField(blank=True)),
                        ("credits", models.CharField(blank=True)),
                        ("chains_are_derived", models.BooleanField()),
                        ("has_recordings", models.BooleanField()),
                        ("iswc_obstacle", models.CharField(blank=True)),
                        ("search_text", models.TextField()),
                    ],
                    options={
                        "verbose_name": "work",
                        "indexes": [
                            models.Index(
                                fields=["publisher", "id", "is_removed"], name="own_work_by_age"
                            ),
                            models.Index(
                                fields=["publisher", "title_key", "id"], name="own_work_by_title"
                            ),
                            models.Index(fields=["publisher", "iswc"], name="own_work_by_iswc"),
                            models.Index(
                                models.F("publisher"),
                                django.db.models.functions.text.Upper("number"),
                                condition=models.Q(
                                    ("number", django.db.models.functions.text.Upper("number")),
                                    _negated=True,
                                ),
                                name="own_work_any_case",
                            ),
                            models.Index(
                                condition=models.Q(("is_removed", True)),
                                fields=["publisher", "id"],
                                name="own_work_removed",
                            ),
                            models.Index(
                                condition=models.Q(("outdated_by", ""), _negated=True),
                                fields=["publisher", "id"],
                                name="own_work_outdated",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "number"), name="one_own_work_per_number"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Claim",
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
                                related_name="claims",
                                to="works.account",
                            ),
                        ),
                        ("submitter_work_number", models.CharField()),
                        (
                            "work",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="claims",
                                to="works.work",
                            ),
                        ),
                        (
                            "version",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="claims",
                                to="works.workversion",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("registered", "Registered"),
                                    ("in_conflict", "In conflict"),
                                    ("cut", "Registered in part"),
                                    ("rejected", "Nothing left"),
                                    ("withdrawn", "Withdrawn"),
                                    ("transferred", "Transferred"),
                                ]
                            ),
                        ),
                        (
                            "matched_by",
                            models.CharField(
                                choices=[
                                    ("new", "No registered work matched it"),
                                    ("same_claim", "The same publisher and work number"),
                                    (
                                        "work_number",
                                        "It cites the society's work number, with a title or a writer in common",
                                    ),
                                    ("iswc", "The same ISWC, with a title or a writer in common"),
                                    ("title_and_writers", "The same title, writers and derivation"),
                                    ("merged", "Staff merged two works"),
                                    ("split", "Staff found it to be a different work"),
                                    ("transferred", "Staff transferred it from another publisher"),
                                ]
                            ),
                        ),
                        ("caps", models.JSONField(null=True)),
                        (
                            "successor",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.claim",
                            ),
                        ),
                        ("profile", models.JSONField()),
                        ("search_text", models.TextField()),
                        ("updated_at", models.DateTimeField()),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["account", "status", "id"], name="claim_by_status")
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("account", "submitter_work_number"),
                                name="one_claim_per_number",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ClaimEvent",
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
                            "claim",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="events",
                                to="works.claim",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("registered", "Registered"),
                                    ("revised", "Revised"),
                                    ("withdrawn", "Withdrawn"),
                                    ("disputed", "Disputed"),
                                    ("settled", "Settled"),
                                    ("moved", "Moved to another work"),
                                    ("transferred", "Transferred away"),
                                    ("acquired", "Acquired"),
                                ]
                            ),
                        ),
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.workversion",
                            ),
                        ),
                        (
                            "work",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.work",
                            ),
                        ),
                        ("work_number", models.CharField()),
                        (
                            "matched_by",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("new", "No registered work matched it"),
                                    ("same_claim", "The same publisher and work number"),
                                    (
                                        "work_number",
                                        "It cites the society's work number, with a title or a writer in common",
                                    ),
                                    ("iswc", "The same ISWC, with a title or a writer in common"),
                                    ("title_and_writers", "The same title, writers and derivation"),
                                    ("merged", "Staff merged two works"),
                                    ("split", "Staff found it to be a different work"),
                                    ("transferred", "Staff transferred it from another publisher"),
                                ],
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
                        ("is_live", models.BooleanField()),
                        ("caps", models.JSONField(null=True)),
                        (
                            "rival_version",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.workversion",
                            ),
                        ),
                        ("reason", models.CharField()),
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
                        ("at", models.DateTimeField()),
                        ("as_of", models.DateField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Announcement",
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
                            "event",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="announcement",
                                to="works.claimevent",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Credit",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "work",
                                "party",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        (
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="parties",
                                to="works.cataloguework",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="works",
                                to="works.catalogueparty",
                            ),
                        ),
                    ],
                    options={
                        "indexes": [models.Index(fields=["party", "work"], name="credit_by_party")],
                    },
                ),
                migrations.CreateModel(
                    name="IswcCase",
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
                            "kind",
                            models.CharField(
                                choices=[
                                    ("several", "Several works match a request"),
                                    ("differing", "A registration gives another ISWC"),
                                ]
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
                        ("work_code", models.CharField()),
                        ("title", models.CharField()),
                        ("request", models.JSONField()),
                        ("candidates", models.JSONField(default=list)),
                        (
                            "claim",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.claim",
                            ),
                        ),
                        ("stated_iswc", models.CharField(blank=True)),
                        ("opened_at", models.DateTimeField()),
                        (
                            "decision",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("same", "It is one of the registered works"),
                                    ("new", "It is a new work"),
                                    ("refuse", "The request is refused"),
                                    ("keep", "The work keeps its ISWC"),
                                    ("prefer", "The registration's ISWC is preferred"),
                                ],
                            ),
                        ),
                        (
                            "work",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.work",
                            ),
                        ),
                        ("iswc", models.CharField(blank=True)),
                        ("is_allocated", models.BooleanField(default=False)),
                        ("reason", models.CharField(blank=True)),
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
                        ("closed_at", models.DateTimeField(null=True)),
                    ],
                    options={
                        "verbose_name": "ISWC case",
                        "indexes": [
                            models.Index(
                                fields=["society", "closed_at", "id"], name="iswc_case_queue"
                            ),
                            models.Index(fields=["account", "work_code"], name="iswc_case_by_code"),
                            models.Index(
                                fields=["society", "stated_iswc"], name="iswc_case_by_iswc"
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="IswcOffer",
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
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.cataloguework",
                            ),
                        ),
                        ("iswc", models.CharField()),
                        ("doubt", models.CharField()),
                        ("source", models.CharField()),
                        ("society_code", models.CharField(blank=True)),
                        ("offered_at", models.DateTimeField()),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("open", "Open"),
                                    ("taken", "Taken"),
                                    ("declined", "Declined"),
                                ],
                                default="open",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "offered ISWC",
                        "indexes": [
                            models.Index(
                                fields=["publisher", "state", "id"], name="iswc_offer_by_state"
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(fields=("work", "iswc"), name="one_iswc_offer")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="MatchKey",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "key",
                                "claim",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        ("key", models.BigIntegerField()),
                        (
                            "claim",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="works.claim",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="PaidWork",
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
                        ("key", models.CharField()),
                        ("society_code", models.CharField()),
                        ("number", models.CharField(blank=True)),
                        ("work_code", models.CharField(blank=True)),
                        ("iswc", models.CharField(blank=True)),
                        ("title", models.CharField(blank=True)),
                        ("parties", models.CharField(blank=True)),
                        (
                            "work",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.cataloguework",
                            ),
                        ),
                        (
                            "match",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("number", "By your work number"),
                                    ("society_number", "By the society's work number"),
                                    ("iswc", "By its ISWC"),
                                    ("remembered", "As other lines with its number"),
                                    ("chosen", "Chosen by hand"),
                                    ("set_aside", "Set aside"),
                                ],
                            ),
                        ),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["publisher", "work_code"], name="paid_work_by_code"
                            ),
                            models.Index(fields=["publisher", "iswc"], name="paid_work_by_iswc"),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("publisher", "key"), name="one_paid_work"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Line",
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
                            "statement",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.statement",
                            ),
                        ),
                        ("amount", models.BigIntegerField()),
                        (
                            "paid",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.paidwork",
                            ),
                        ),
                        ("record_type", models.CharField()),
                        ("right", models.SmallIntegerField()),
                        ("usage", models.CharField()),
                        ("territory", models.CharField()),
                        ("period", models.CharField()),
                        ("description", models.CharField()),
                        ("quantity", models.BigIntegerField(null=True)),
                        ("gross", models.BigIntegerField()),
                        ("commission", models.BigIntegerField()),
                        ("tax", models.BigIntegerField()),
                    ],
                ),
                migrations.CreateModel(
                    name="Revision",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "work",
                                "number",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        (
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="history",
                                to="works.cataloguework",
                            ),
                        ),
                        ("number", models.IntegerField()),
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.workversion",
                            ),
                        ),
                        ("is_removal", models.BooleanField()),
                        ("source", models.CharField()),
                        ("batch", models.CharField(blank=True)),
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
                        ("at", models.DateTimeField()),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                condition=models.Q(("batch", ""), _negated=True),
                                fields=["batch", "work"],
                                name="revision_by_batch",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Side",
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
                            "conflict",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="sides",
                                to="works.conflict",
                            ),
                        ),
                        (
                            "claim",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="sides",
                                to="works.claim",
                            ),
                        ),
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.workversion",
                            ),
                        ),
                        ("caps", models.JSONField(null=True)),
                        ("is_newcomer", models.BooleanField(default=False)),
                        ("has_left", models.BooleanField(default=False)),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(fields=("conflict", "claim"), name="one_side")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Standing",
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
                            "work",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="standings",
                                to="works.cataloguework",
                            ),
                        ),
                        ("society_code", models.CharField()),
                        ("sent_digest", models.CharField(blank=True)),
                        ("sent_at", models.DateTimeField(null=True)),
                        ("sent_in", models.CharField(blank=True)),
                        ("is_awaited", models.BooleanField(default=False)),
                        ("status", models.CharField(blank=True)),
                        ("is_v30", models.BooleanField(default=False)),
                        (
                            "outcome",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("registered", "Registered"),
                                    ("pending", "Not final"),
                                    ("in_conflict", "In conflict"),
                                    ("rejected", "Rejected"),
                                    ("no_interest", "No interest"),
                                    ("withdrawn", "Withdrawn"),
                                    ("transferred", "Transferred"),
                                ],
                            ),
                        ),
                        ("reason", models.CharField(blank=True)),
                        ("messages", models.JSONField(default=list)),
                        ("existing_work", models.JSONField(null=True)),
                        ("answered_at", models.DateTimeField(null=True)),
                        ("answered_in", models.CharField(blank=True)),
                        ("answers_file_of", models.DateTimeField(null=True)),
                        ("result_id", models.BigIntegerField(null=True)),
                        ("import_id", models.BigIntegerField(null=True)),
                        ("society_work_number", models.CharField(blank=True)),
                        ("is_on_file", models.BooleanField(default=False)),
                        ("was_registered", models.BooleanField(default=False)),
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["publisher", "id"], name="standing_by_age"),
                            models.Index(
                                fields=["publisher", "society_code", "society_work_number"],
                                name="standing_by_society_number",
                            ),
                            models.Index(
                                fields=["publisher", "outcome", "work"], name="standing_by_outcome"
                            ),
                            models.Index(
                                condition=models.Q(("is_awaited", True)),
                                fields=["publisher", "sent_at"],
                                name="standing_awaited",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("work", "society_code"), name="one_standing"
                            )
                        ],
                    },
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
                        (
                            "publisher",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.publisher",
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="links",
                                to="works.workversion",
                            ),
                        ),
                        ("party", models.IntegerField()),
                        ("position", models.IntegerField()),
                        ("publisher_sequence", models.SmallIntegerField()),
                        ("publisher_party_number", models.CharField(blank=True)),
                        ("publisher_name", models.CharField(blank=True)),
                        ("submitter_agreement_number", models.CharField(blank=True)),
                        ("society_agreement_number", models.CharField(blank=True)),
                    ],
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="publishers",
                                to="works.workversion",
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
                    ],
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="recordings",
                                to="works.workversion",
                            ),
                        ),
                        ("position", models.IntegerField()),
                        ("recording_title", models.CharField(blank=True)),
                        ("isrc", models.CharField(blank=True)),
                        ("submitter_recording_id", models.CharField(blank=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["submitter_recording_id"], name="recording_by_submitter_id"
                            )
                        ],
                    },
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="territories",
                                to="works.workversion",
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
                    ],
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="titles",
                                to="works.workversion",
                            ),
                        ),
                        ("position", models.IntegerField()),
                        ("title", models.CharField()),
                        ("title_type", models.CharField()),
                        ("language_code", models.CharField(blank=True)),
                        ("native", models.BooleanField()),
                    ],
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="writers",
                                to="works.workversion",
                            ),
                        ),
                        ("position", models.IntegerField()),
                        ("controlled", models.BooleanField()),
                        ("last_name", models.CharField(blank=True)),
                        ("first_name", models.CharField(blank=True)),
                        ("designation", models.CharField(blank=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="WithdrawnKey",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "key",
                                "claim",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        ("key", models.BigIntegerField()),
                        (
                            "claim",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="works.claim",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="WorkTotal",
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
                            "statement",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.statement",
                            ),
                        ),
                        ("amount", models.BigIntegerField()),
                        (
                            "paid",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="totals",
                                to="works.paidwork",
                            ),
                        ),
                        ("right", models.SmallIntegerField()),
                        ("lines", models.BigIntegerField()),
                        ("whose", models.BigIntegerField()),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["statement", "whose", "amount", "lines"],
                                name="total_by_work",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="WriterName",
                    fields=[
                        (
                            "pk",
                            models.CompositePrimaryKey(
                                "society",
                                "ipi_number",
                                "token",
                                blank=True,
                                editable=False,
                                primary_key=True,
                                serialize=False,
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
                        ("ipi_number", models.CharField()),
                        ("token", models.CharField()),
                    ],
                ),
                migrations.CreateModel(
                    name="WriterPart",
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
                            "statement",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.statement",
                            ),
                        ),
                        ("amount", models.BigIntegerField()),
                        (
                            "total",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="parts",
                                to="works.worktotal",
                            ),
                        ),
                        (
                            "writer",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.catalogueparty",
                            ),
                        ),
                        ("agreement_number", models.CharField(blank=True)),
                        ("rate", models.SmallIntegerField(null=True)),
                        ("due", models.BigIntegerField(null=True)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                fields=["statement", "writer", "amount", "due"],
                                name="part_by_writer",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="AgreementVersion",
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
                        ("details", models.JSONField(null=True)),
                        ("agreement_type", models.CharField()),
                        ("start_date", models.DateField()),
                        ("end_date", models.DateField(null=True)),
                        ("retention_end_date", models.DateField(null=True)),
                        ("post_term_end_date", models.DateField(null=True)),
                        ("society_agreement_number", models.CharField(blank=True)),
                        ("source", models.CharField()),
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
                        ("decided_at", models.DateTimeField(null=True)),
                        ("note", models.CharField(blank=True)),
                        ("is_untold", models.BooleanField(db_default=False)),
                    ],
                    options={
                        "indexes": [
                            models.Index(
                                condition=models.Q(("is_untold", True)),
                                fields=["id"],
                                name="agreement_untold",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Agreement",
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
                                related_name="agreements",
                                to="works.account",
                            ),
                        ),
                        ("submitter_number", models.CharField()),
                        ("society_number", models.CharField(db_index=True)),
                        (
                            "latest",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.agreementversion",
                            ),
                        ),
                        (
                            "in_force",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.agreementversion",
                            ),
                        ),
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
                    ],
                    options={
                        "indexes": [
                            models.Index(fields=["account", "ends_on"], name="agreement_by_end"),
                            models.Index(
                                fields=["approval", "account"], name="agreement_by_approval"
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("account", "submitter_number"),
                                name="one_agreement_per_number",
                            )
                        ],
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
                        (
                            "account",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="works.account",
                            ),
                        ),
                        ("key", models.CharField()),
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="parties",
                                to="works.agreementversion",
                            ),
                        ),
                        ("position", models.IntegerField()),
                        ("agreement_role", models.CharField()),
                        ("last_name", models.CharField()),
                        ("first_name", models.CharField(blank=True)),
                    ],
                    options={
                        "ordering": ["position"],
                    },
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
                        (
                            "version",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="territories",
                                to="works.agreementversion",
                            ),
                        ),
                        ("position", models.IntegerField()),
                        ("inclusion_indicator", models.CharField()),
                        ("tis_code", models.CharField()),
                    ],
                    options={
                        "ordering": ["position"],
                    },
                ),
                migrations.AddField(
                    model_name="agreementversion",
                    name="agreement",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="works.agreement",
                    ),
                ),
            ]
        )
    ]
