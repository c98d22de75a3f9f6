from django.urls import reverse
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, NotAuthenticated, PermissionDenied
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from works.tenants.models import ApiToken, User
from works.tenants.tokens import find_token, note_use


class BearerToken(BaseAuthentication):
    """The only way in: a session counts for nothing here, so no form can be forged."""

    def authenticate(self, request: Request) -> tuple[User, ApiToken]:
        scheme, _, secret = request.headers.get("Authorization", "").strip().partition(" ")
        if scheme.lower() != "bearer" or not secret:
            guide = request.build_absolute_uri(reverse("api:reference"))
            raise NotAuthenticated(
                f"Send your token in the header `Authorization: Bearer TOKEN`. To get one, see {guide}"
            )
        if not (token := find_token(secret.strip())):
            raise AuthenticationFailed(
                "The token is not valid. It may have expired or been revoked, or its user may "
                "have to set up two-step sign-in. Check it, or make a new one."
            )
        note_use(token, timezone.now())
        if token.is_read_only and request.method not in SAFE_METHODS:
            raise PermissionDenied("This token is read-only. Use one that may also write.")
        return token.membership.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerTokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
