"""Roles and removal. A tenant's changes take turns, so that it cannot lose its last admin."""

from django.apps import apps
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled
from django_stubs_ext import StrOrPromise

from works.audit.services import log_change
from works.people.models import Invitation
from works.tenants.acting import acting_membership, has_totp
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.locks import lock_registry
from works.tenants.models import Membership, Tenant, User


def lock_tenant(tenant_id: int) -> None:
    Tenant.objects.select_for_update(no_key=True).get(pk=tenant_id)


def as_it_stands(by: Membership) -> Membership:
    """Waits for the tenant's turn, in which someone else may have removed or demoted the actor."""
    lock_tenant(by.tenant_id)
    if not (actor := acting_membership(by.pk)):
        raise NotAllowed(_("You can no longer act for %(tenant)s.") % {"tenant": by.tenant})
    return actor


def require_admin(by: Membership, to: StrOrPromise) -> None:
    if not by.is_admin:
        # Translators: "to" is an action, such as "change roles".
        raise NotAllowed(
            _("Only an admin of %(tenant)s can %(to)s.") % {"tenant": by.tenant, "to": to}
        )


def admins_of(tenant_id: int) -> QuerySet[Membership]:
    with scopes_disabled():  # A society writes to a publisher's, and an operator looks for any.
        return Membership.objects.filter(
            tenant=tenant_id, role=Membership.Role.ADMIN, user__is_active=True
        ).select_related("user")


def vet_role(role: str, tenant: Tenant) -> None:
    if role not in (roles := Membership.ROLES[Tenant.Kind(tenant.kind)]):
        raise Invalid(
            role=_("A %(kind)s's roles are %(choices)s. Choose one of them.")
            % {"kind": tenant.kind, "choices": ", ".join(roles)}
        )


def end_sessions(user: User) -> None:
    User.objects.filter(pk=user.pk).update(times_signed_out=F("times_signed_out") + 1)
    user.refresh_from_db(fields=["times_signed_out"])


@transaction.atomic
def change_role(*, member: Membership, role: str, by: Membership) -> None:
    """Its sessions, tokens and keys have the new role from their next request."""
    require_admin(as_it_stands(by), _("change roles"))
    vet_role(role, by.tenant)
    member = _afresh(member, by)
    if role == member.role:
        return
    _step_down(member)
    before, member.role = {"role": member.role}, role
    member.save(update_fields=["role"])
    if not member.may_decide:
        unassign(member, by=by.user)
    after = {"role": role}
    log_change(
        member, action="role changed", tenant=by.tenant, by=by.user, before=before, after=after
    )


@transaction.atomic
def remove_member(*, member: Membership, by: Membership) -> None:
    """Anyone may leave. The user is signed out everywhere, and its tokens and keys are deleted."""
    actor = as_it_stands(by)
    if member.pk != by.pk:
        require_admin(actor, _("remove members"))
    member = _afresh(member, by)
    _step_down(member)
    action = "left" if member.pk == by.pk else "removed"
    log_change(member, action=action, tenant=by.tenant, by=by.user)
    unassign(member, by=by.user)
    end_sessions(member.user)
    member.delete()


@scopes_disabled()
def unassign(member: Membership, *, by: User | None) -> None:
    """From every model with an `assignee`. Closed rows too, since one can be reopened."""
    if not member.tenant.is_society:
        return
    lock_registry(member.tenant_id)
    theirs, freed = {"society": member.tenant_id, "assignee": member.user_id}, {}
    for model in (each for each in apps.get_models() if hasattr(each, "assignee")):
        if total := model._base_manager.filter(**theirs).update(assignee=None):
            freed[str(model._meta.verbose_name_plural)] = total
    if freed:
        log_change(member, action="unassigned", tenant=member.tenant, by=by, after=freed)


def _afresh(member: Membership, by: Membership) -> Membership:
    rows = Membership.objects.filter(pk=member.pk, tenant=by.tenant_id)
    if not (found := rows.select_related("user", "tenant").first()):
        raise AlreadyDecided(_("%(user)s is no longer a member.") % {"user": member.user})
    return found


def _step_down(member: Membership) -> None:
    if not member.is_admin:
        return
    if not admins_of(member.tenant_id).exclude(pk=member.pk).exists():
        raise Invalid(
            role=_("%(user)s is the last admin of %(tenant)s. Make someone else an admin first.")
            % {"user": member.user, "tenant": member.tenant}
        )
    withdraw_invitations_of(member)


def withdraw_invitations_of(member: Membership) -> None:
    """Or an admin could invite another address of their own, and come back by it."""
    for invitation in Invitation.objects.filter(tenant=member.tenant_id, by=member.user_id):
        why = f"{member.user}, who sent it, is no longer an admin"
        log_change(invitation, action="withdrawn", tenant=member.tenant, by=None, reason=why)
        invitation.delete()


@transaction.atomic
def require_totp(*, is_required: bool, by: Membership) -> None:
    """A member without it can then do nothing but set it up."""
    actor = as_it_stands(by)
    require_admin(actor, _("require two-step sign-in"))
    if is_required and not has_totp(by.user_id):
        raise Invalid(
            is_required=_("Set up two-step sign-in for yourself first, under Your sign-in.")
        )
    if is_required != actor.tenant.requires_totp:
        Tenant.objects.filter(pk=by.tenant_id).update(requires_totp=is_required)
        action = f"two-step sign-in {'required' if is_required else 'made optional'}"
        log_change(by, action=action, tenant=by.tenant, by=by.user)
