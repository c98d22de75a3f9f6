"""A member's own SSH keys. An admin sees and removes everyone's."""

from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingest.sftp.models import SshKey
from ingest.sftp.sshkeys import fingerprint_of, read_public_key
from works.audit.services import log_change
from works.people.members import as_it_stands
from works.people.typed import LONGEST_NAME, name_from
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Membership

MOST = 20


def keys_seen_by(member: Membership) -> QuerySet[SshKey]:
    keys = SshKey.objects.select_related("membership__user")
    return keys if member.is_admin else keys.filter(membership=member)


@transaction.atomic
def add_key(*, public_key: str, name: str = "", by: Membership, at: datetime) -> SshKey:
    """Without a name, it takes the key's comment."""
    line, comment = read_public_key(public_key)
    name = name_from(name or "".join(filter(str.isprintable, comment))[:LONGEST_NAME] or "Unnamed")
    own, fingerprint = as_it_stands(by).ssh_keys, fingerprint_of(line)
    if SshKey.objects.filter(fingerprint=fingerprint).exists():
        raise Invalid(
            public_key=_("A member of %(tenant)s has added this key already.")
            % {"tenant": by.tenant}
        )
    if own.count() >= MOST:
        raise Invalid(
            public_key=_("You have %(most)s keys, which is the most. Remove one first.")
            % {"most": MOST}
        )
    key = own.create(name=name, public_key=line, fingerprint=fingerprint, created_at=at)
    after = {"fingerprint": fingerprint}
    log_change(key, action="added", tenant=by.tenant, by=by.user, after=after)
    return key


@transaction.atomic
def remove_key(*, key: SshKey, by: Membership) -> None:
    if not keys_seen_by(as_it_stands(by)).filter(pk=key.pk).delete()[0]:
        raise AlreadyDecided(_("The key has been removed already."))
    before = {"fingerprint": key.fingerprint, "owner": key.membership.user.email}
    log_change(key, action="removed", tenant=by.tenant, by=by.user, before=before)
