from cwrportal.settings.data import REDIS_URL
from cwrportal.settings.environment import HOME, env
from ingest.formats.limits import Limits

LIMITS = Limits.from_environment()
MAX_EVIDENCE_SIZE = env.int("CWRPORTAL_MAX_EVIDENCE_SIZE", 25 << 20)
DOCUMENT_DAYS = env.int("CWRPORTAL_DOCUMENT_DAYS", 30)
CHUNK_TRANSACTIONS = env.int("CWRPORTAL_CHUNK_TRANSACTIONS", 500)
PARALLEL_CHECKS = env.int("CWRPORTAL_PARALLEL_CHECKS", 4)
LEASE_SECONDS = env.float("CWRPORTAL_LEASE_SECONDS", 30)
VERIFY_HOURS = env.float("CWRPORTAL_VERIFY_HOURS", 24)
PARTY_LIST_ROWS = env.int("CWRPORTAL_MAX_PARTY_LIST_ROWS", 5_000_000)
SHEET_ROWS = env.int("CWRPORTAL_MAX_SHEET_ROWS", 500_000)
SHEET_SIZE = env.int("CWRPORTAL_MAX_SHEET_SIZE", 256 << 20)
PARTY_LIST_BATCH = env.int("CWRPORTAL_PARTY_LIST_BATCH", 5000)
# A decision waits for at most one round, which leaves the rest of the time to act on it.
FOLLOW_UP_SECONDS = env.float("CWRPORTAL_LATER_ACK_SECONDS", 5) * 0.4

CELERY_BROKER_URL = REDIS_URL or "filesystem://localhost"
if not REDIS_URL:
    CELERY_BROKER_TRANSPORT = "cwrportal.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": HOME / "broker",
        "data_folder_out": HOME / "broker",
        "polling_interval": 0.05,
    }
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_QUEUES = {name: {"exchange": name, "routing_key": name} for name in ("quick", "bulk")}
CELERY_TASK_DEFAULT_QUEUE = "bulk"
CELERY_TASK_IGNORE_RESULT = True
# No limit: a solo worker takes one message at a time anyway. With a limit, a message that could not
# be acknowledged while Redis was down would fill it for good, and the worker take no more.
CELERY_WORKER_PREFETCH_MULTIPLIER = 0
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # Nothing in the schedule needs remembering.
_STALE = {"expires": 30, "queue": "quick"}  # Rounds that no worker took do not pile up.
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "ingest.sweep", "schedule": min(LEASE_SECONDS / 2, 5), "options": _STALE},
    "sweep party lists": {
        "task": "ingest.sweep_party_lists",
        "schedule": min(LEASE_SECONDS / 2, 5),
        "options": _STALE,
    },
    "remind": {"task": "ingest.remind", "schedule": 60, "options": {"expires": 60}},
    "follow up": {"task": "ingest.follow_up", "schedule": FOLLOW_UP_SECONDS, "options": _STALE},
}
