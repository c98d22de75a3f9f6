from django.core.exceptions import ImproperlyConfigured

from cwrportal.settings.environment import Topic, read

METRICS_TOKEN = read(
    Topic.MONITORING,
    "CWRPORTAL_METRICS_TOKEN",
    "",
    "What Prometheus sends for [`/metrics`](monitoring.md#metrics), which is off without it",
).strip()
STUCK_MINUTES = read(
    Topic.MONITORING,
    "CWRPORTAL_STUCK_MINUTES",
    30.0,
    "The operator's page lists an upload or job that has taken longer",
)

_STYLE = read(
    Topic.MONITORING, "CWRPORTAL_LOG_FORMAT", "text", "Or `json`, an object on each line"
).lower()
if _STYLE not in ("text", "json"):
    raise ImproperlyConfigured(f"CWRPORTAL_LOG_FORMAT must be text or json, not {_STYLE!r}.")
_LEVEL = read(
    Topic.MONITORING,
    "CWRPORTAL_LOG_LEVEL",
    "WARNING",
    "`INFO` adds a line for each request, upload and job to [the log](monitoring.md#the-log)",
).upper()
if _LEVEL not in ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL"):
    raise ImproperlyConfigured(f"CWRPORTAL_LOG_LEVEL must be like INFO or ERROR, not {_LEVEL!r}.")
_OF_OTHERS = "WARNING" if _LEVEL == "INFO" else _LEVEL  # Celery would tell of every idle round.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"ours": {"()": "cwrportal.monitoring.logs.formatter", "style": _STYLE}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "ours"},
        "faults": {"class": "cwrportal.monitoring.faults.FaultRecorder", "level": "ERROR"},
    },
    "root": {"handlers": ["stderr", "faults"], "level": _OF_OTHERS},
    "loggers": {
        **{name: {"level": _LEVEL} for name in ("cwrportal", "ingest", "works")},
        "django": {"handlers": []},
        "django.request": {"level": "ERROR"},
        # Scanners cause these all day, and they are no fault of ours.
        "django.security": {"handlers": ["stderr"], "propagate": False},
        "gunicorn.error": {"handlers": ["stderr"], "propagate": False},
    },
}
