from django.db import transaction

from works.audit.services import log_change
from works.tenants.models import User
from works.tenants.selectors import memberships_of


@transaction.atomic
def choose_preferences(*, user: User, language: str, regional_format: str, time_zone: str) -> None:
    """Blank leaves a choice to the browser. It is logged for each of the user's tenants."""
    chosen = {"language": language, "regional_format": regional_format, "time_zone": time_zone}
    after = {name: value for name, value in chosen.items() if value != getattr(user, name)}
    if not after:
        return
    before = {name: getattr(user, name) for name in after}
    user.language, user.regional_format, user.time_zone = language, regional_format, time_zone
    user.save(update_fields=list(after))
    for member in memberships_of(user):
        log_change(
            user,
            action="preferences changed",
            tenant=member.tenant,
            by=user,
            before=before,
            after=after,
        )
