from cwrportal.settings.environment import Topic, read

API_REQUESTS_A_MINUTE = read(
    Topic.LIMITS, "CWRPORTAL_API_REQUESTS_A_MINUTE", 1200, "Requests that one API token may make"
)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],  # Routes get theirs from TokenView.
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["cwrportal.api.parsers.BoundedJson"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "cwrportal.api.errors.answer_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "cwrportal API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Send CWR files to collecting societies, and read what became of them.\n\n"
        "Every route takes `Authorization: Bearer TOKEN`; to try one here, choose **Authorize**. "
        "Lists are `{next, results}`: follow `next` until it is null. "
        "Errors are `{error: {code, message, fields}}`. "
        "Fields and values may be added, so ignore those that you do not know."
    ),
    "COMPONENT_SPLIT_REQUEST": True,
    # Without the usual hook, choices stay beside their fields, so none needs a name.
    "POSTPROCESSING_HOOKS": [
        "cwrportal.api.stated.describe_works",
        "cwrportal.api.base.describe_refusals",
    ],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "filter": True, "validatorUrl": None},
}
