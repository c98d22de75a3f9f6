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
    "COMPONENT_SPLIT_REQUEST": True,
    # Without the usual hook, choices stay beside their fields, so none needs a name.
    "POSTPROCESSING_HOOKS": [
        "cwrportal.api.stated.describe_works",
        "cwrportal.api.base.describe_refusals",
        "cwrportal.api.reference.document.add_the_prose",
    ],
    "GET_LIB_DOC_EXCLUDES": "cwrportal.api.reference.document.not_for_readers",
    "SORT_OPERATIONS": False,  # They and their parameters stay in the order that they are written in.
    "SORT_OPERATION_PARAMETERS": False,
}
