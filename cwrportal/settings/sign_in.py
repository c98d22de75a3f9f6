from django.core.exceptions import ImproperlyConfigured

from cwrportal.settings.environment import env

SIGN_UP_IS_OPEN = env.bool("CWRPORTAL_SIGN_UP", True)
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
if _issuer := env.str("CWRPORTAL_OIDC_URL", ""):
    _app = {
        "provider_id": "sso",
        "name": env.str("CWRPORTAL_OIDC_NAME", "") or "your organisation",
        "client_id": env.str("CWRPORTAL_OIDC_CLIENT_ID", ""),
        "secret": env.str("CWRPORTAL_OIDC_SECRET", ""),
        "settings": {"server_url": _issuer.rstrip("/"), "oauth_pkce_enabled": True},
    }
    if not _app["client_id"]:
        raise ImproperlyConfigured("CWRPORTAL_OIDC_URL needs CWRPORTAL_OIDC_CLIENT_ID.")
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {"APPS": [_app]}
