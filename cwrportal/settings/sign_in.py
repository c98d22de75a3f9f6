from django.core.exceptions import ImproperlyConfigured

from cwrportal.settings.environment import Topic, read

SIGN_UP_IS_OPEN = read(
    Topic.SIGN_IN,
    "CWRPORTAL_SIGN_UP",
    True,
    "`off` stops publishers from signing up. Invitations still work",
)
AUTH_USER_MODEL = "works.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
ACCOUNT_ADAPTER = "cwrportal.web.sign_in.SignInAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"  # No user is made until its address has been proved.
ACCOUNT_LOGOUT_REDIRECT_URL = LOGIN_URL
ACCOUNT_RATE_LIMITS = {  # Each of these sends mail to an address that anyone may type.
    "reset_password": "20/m/ip,5/h/key",
    "signup": "20/m/ip,5/h/key",
    "change_email": "20/m/ip,5/h/key,10/h/user",
    "invite": "100/h/user",
    "new_publisher": "20/d/user",
}
PASSWORD_RESET_TIMEOUT = 24 * 60 * 60

MFA_ADAPTER = "cwrportal.web.second_step.SecondStepAdapter"
MFA_ALLOW_UNVERIFIED_EMAIL = True  # allauth has no record of the proof.
MFA_RECOVERY_CODES_SHOW_ONCE = True
MFA_TOTP_TOLERANCE = 1  # A code that has just left the phone's screen still counts.

SOCIALACCOUNT_ADAPTER = "cwrportal.web.single_sign_on.ProviderAdapter"
SOCIALACCOUNT_PROVIDERS = {}
_issuer = read(
    Topic.SIGN_IN,
    "CWRPORTAL_OIDC_URL",
    "",
    "The issuer for [OpenID Connect](people.md#openid-connect), such as "
    "`https://id.example.org/realms/music`",
)
_app = {
    "provider_id": "sso",
    "client_id": read(Topic.SIGN_IN, "CWRPORTAL_OIDC_CLIENT_ID", "", "From that provider"),
    "secret": read(Topic.SIGN_IN, "CWRPORTAL_OIDC_SECRET", "", "From that provider"),
    "name": read(
        Topic.SIGN_IN,
        "CWRPORTAL_OIDC_NAME",
        "your organisation",
        'For the button: "Sign in with …"',
    ),
    "settings": {"server_url": _issuer.rstrip("/"), "oauth_pkce_enabled": True},
}
if _issuer:
    if not _app["client_id"]:
        raise ImproperlyConfigured("CWRPORTAL_OIDC_URL needs CWRPORTAL_OIDC_CLIENT_ID.")
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {"APPS": [_app]}
