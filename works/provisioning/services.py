from typing import Any, TypeVar

from django.db import models, transaction
from django_scopes import scopes_disabled

from works.audit.services import log_change
from works.domain.societies import society_name
from works.iswc.block import lock_blocks, society_holding
from works.people.members import lock_tenant, unassign, withdraw_invitations_of
from works.provisioning.plan import InvalidPlan, Plan, PlannedPublisher, PlannedSociety, PlannedUser
from works.tenants.models import Account, Membership, Publisher, Sender, Society, Tenant, User
from works.tenants.tokens import issue_token

M = TypeVar("M", bound=models.Model)


def provision(plan: Plan) -> dict[str, str]:
    """Create or update what the plan names, remove nothing, and give a new token for each email.

    A user listed more than once gets the token of the first membership.
    """
    with transaction.atomic(), scopes_disabled():
        _societies(plan.societies)
        for publisher in plan.publishers:
            _publisher(publisher)
        tokens: dict[str, str] = {}
        admins = Membership.objects.filter(role=Membership.Role.ADMIN)
        emails = [user.email.lower() for user in plan.users]
        led = set(admins.filter(user__email__in=emails).values_list("tenant", flat=True))
        for tenant_id in sorted(led):
            lock_tenant(tenant_id)
        for user in plan.users:
            membership = _membership(user)
            if user.email not in tokens:
                tokens[user.email] = issue_token(membership=membership)
                log_change(membership, action="token issued", tenant=membership.tenant, by=None)
        if leaderless := Tenant.objects.filter(pk__in=led).exclude(memberships__in=admins):
            cure = "would lose its last admin; name another"
            raise InvalidPlan([f"users: {each} {cure}." for each in leaderless])
        return tokens


def _ensure(
    model: type[M],
    tenant: Tenant | None,
    key: dict[str, Any],
    values: dict[str, Any],
    **if_new: Any,
) -> M:
    """Logged under `tenant`, or under the row itself if that is a tenant."""
    row, created = model._default_manager.get_or_create(**key, defaults=if_new | values)
    before = {name: getattr(row, name) for name in values}
    owner: Any = tenant or row
    if created:
        log_change(row, action="created", tenant=owner, by=None, after=if_new | values)
    elif before != values:
        for name, value in values.items():
            setattr(row, name, value)
        row.save(update_fields=values)
        log_change(row, action="changed", tenant=owner, by=None, before=before, after=values)
    return row


def _societies(planned: list[PlannedSociety]) -> None:
    """Blocks are compared once all are set, so two can be swapped. One that stays is not judged."""
    lock_blocks()
    had = {each.code: (each.first_iswc, each.last_iswc) for each in Society.objects.all()}
    hosted = [(each, _society(each)) for each in planned]
    problems = [
        f"{each.place}.iswc_block: it overlaps the block of {other}, "
        f"{other.first_iswc} to {other.last_iswc}; check the numbers with CISAC."
        for each, society in hosted
        if each.iswc_block
        and each.iswc_block != had.get(each.code)
        and (other := society_holding(*each.iswc_block, besides=society))
    ]
    if problems:
        raise InvalidPlan(problems)


def _society(planned: PlannedSociety) -> Society:
    values: dict[str, Any] = {"name": planned.name} if planned.name else {}
    if planned.iswc_block:
        values["first_iswc"], values["last_iswc"] = planned.iswc_block
    key = {"kind": Tenant.Kind.SOCIETY, "code": planned.code}
    return _ensure(Society, None, key, values, name=society_name(planned.code))


def _publisher(planned: PlannedPublisher) -> None:
    key = {"kind": Tenant.Kind.PUBLISHER, "code": planned.code}
    values = {"name": planned.name, "ipi_name_number": planned.ipi_name_number}
    publisher = _ensure(Publisher, None, key, values)
    for code in planned.societies:
        society = Society.objects.filter(code=code).first()
        if not society:
            raise InvalidPlan(
                [f"{planned.place}.societies: {code} is not hosted; add it to societies."]
            )
        rivals = Account.objects.filter(society=society).exclude(publisher=publisher)
        if holder := rivals.filter(sender_code=planned.code).first():
            problem = f"{society} has given {planned.code} to {holder}; choose another"
            raise InvalidPlan([f"{planned.place}.code: {problem}."])
        account = _ensure(
            Account,
            society,
            {"society": society, "publisher": publisher},
            {} if planned.iswc is None else {"may_request_iswcs": planned.iswc},
            standing=Account.Standing.APPROVED,  # Running it again does not lift a suspension.
            sender_code=planned.code,
        )
        for number, name in planned.senders.items():
            _ensure(
                Sender, society, {"account": account, "ipi_name_number": number}, {"name": name}
            )


def _membership(planned: PlannedUser) -> Membership:
    tenant = Tenant.objects.filter(kind=planned.kind, code=planned.code).first()
    if not tenant:
        problem = (
            f"{planned.place}.{planned.kind}: there is no {planned.kind} {planned.code!r}; add it."
        )
        raise InvalidPlan([problem])
    key, values = {"email": planned.email.lower()}, {"name": planned.name} if planned.name else {}
    user = _ensure(User, tenant, key, values)
    # Setting the same password again would end the user's sessions.
    if planned.password and not (user.password and user.check_password(planned.password)):
        user.set_password(planned.password)
        user.save(update_fields=["password"])
        log_change(user, action="password set", tenant=tenant, by=None)
    elif not user.password:
        user.set_unusable_password()
        user.save(update_fields=["password"])
    member = _ensure(Membership, tenant, {"user": user, "tenant": tenant}, {"role": planned.role})
    if not member.is_admin:
        withdraw_invitations_of(member)
    if not member.may_decide:
        unassign(member, by=None)
    return member
