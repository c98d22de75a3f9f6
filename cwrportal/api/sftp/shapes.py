from rest_framework import serializers

from cwrportal.api.inputs import Input
from cwrportal.api.outputs import Link, Output, TenantSerializer
from ingest.sftp import servers, sshkeys
from works.people.typed import LONGEST_NAME


class HostKeySerializer(Output):
    kind = serializers.CharField()
    public_key = serializers.CharField(help_text="As in known_hosts, after the host.")
    fingerprint = serializers.CharField()


class SftpSignInSerializer(Output):
    username = serializers.CharField()
    society = TenantSerializer()


class SftpSerializer(Output):
    is_on = serializers.BooleanField(help_text="Whether this site runs an SFTP server.")
    host = serializers.CharField()
    port = serializers.IntegerField(allow_null=True)
    host_keys = HostKeySerializer(many=True)
    sign_ins = SftpSignInSerializer(many=True, help_text="One for each approved account.")


class NewSshKeySerializer(Input):
    public_key = serializers.CharField(
        max_length=sshkeys.LONGEST, help_text="Ed25519, ECDSA, or RSA of 2,048 bits or more."
    )
    name = serializers.CharField(
        required=False, max_length=LONGEST_NAME, help_text="Left out, it is the key's comment."
    )


class SshKeySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:ssh_key")
    name = serializers.CharField()
    owner = serializers.CharField(source="membership.user.email")
    public_key = serializers.CharField()
    fingerprint = serializers.CharField()
    created_at = serializers.DateTimeField()
    last_used_at = serializers.DateTimeField(allow_null=True)


class ServerSettingsSerializer(Input):
    host = serializers.CharField(max_length=255)
    port = serializers.IntegerField(required=False, min_value=1, max_value=65535)
    username = serializers.CharField(max_length=200)
    password = serializers.CharField(
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        max_length=1000,
        help_text="Left out, the stored one is kept. Blank, it is forgotten.",
    )
    private_key = serializers.CharField(
        required=False,
        max_length=sshkeys.LONGEST,
        help_text="With no passphrase. Left out, the stored one is kept, or one is made.",
    )
    send_folder = serializers.CharField(required=False, max_length=200)
    collect_folder = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="Blank: collect nothing."
    )
    collect_minutes = serializers.IntegerField(
        required=False, min_value=servers.SHORTEST_INTERVAL, max_value=servers.LONGEST_INTERVAL
    )
    removes_collected = serializers.BooleanField(required=False)
    is_paused = serializers.BooleanField(required=False)


class HostKeyConfirmationSerializer(Input):
    fingerprint = serializers.CharField(
        max_length=200, help_text="As the recipient gave it to you: SHA256:..."
    )


class OutsideServerSerializer(Output):
    url = Link("api:server", source="recipient.code")
    log_url = Link("api:server_log", source="recipient.code")
    state = serializers.ChoiceField(["unconfirmed", "working", "failing", "paused"])
    host = serializers.CharField()
    port = serializers.IntegerField()
    username = serializers.CharField()
    has_password = serializers.BooleanField()
    public_key = serializers.CharField(help_text="Yours, for the recipient to install.")
    fingerprint = serializers.CharField(help_text="Of the confirmed host key. Blank if none is.")
    offered_fingerprint = serializers.CharField(help_text="Of a key that awaits confirmation.")
    send_folder = serializers.CharField()
    collect_folder = serializers.CharField()
    collect_minutes = serializers.IntegerField()
    removes_collected = serializers.BooleanField()
    is_paused = serializers.BooleanField()
    is_connecting = serializers.BooleanField()
    failures = serializers.IntegerField(help_text="Connections in a row that went wrong.")
    next_visit_at = serializers.DateTimeField(allow_null=True)


class ServerEventSerializer(Output):
    at = serializers.DateTimeField()
    text = serializers.CharField()
    is_problem = serializers.BooleanField()


class SftpDeliverySerializer(Output):
    state = serializers.ChoiceField(["waiting", "delivered", "cancelled"])
    delivered_at = serializers.DateTimeField(allow_null=True)
