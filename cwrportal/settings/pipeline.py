from cwrportal.settings.data import DATABASES, REDIS_TIMEOUTS, REDIS_URL
from cwrportal.settings.environment import HOME, Topic, read

CHUNK_TRANSACTIONS = read(
    Topic.WORKERS,
    "CWRPORTAL_CHUNK_TRANSACTIONS",
    1000,
    "Transactions in a chunk. It changes memory and speed, never an answer",
)
PARALLEL_CHECKS = read(
    Topic.WORKERS,
    "CWRPORTAL_PARALLEL_CHECKS",
    4,
    "Chunks at the start of a file that are checked at once. The rest are checked in their turn",
)
PARTY_LIST_BATCH = read(
    Topic.WORKERS,
    "CWRPORTAL_PARTY_LIST_BATCH",
    5000,
    "Rows of a list of interested parties stored or removed in one database transaction",
)
LEASE_SECONDS = read(
    Topic.WORKERS,
    "CWRPORTAL_LEASE_SECONDS",
    30.0,
    "How long a silent worker keeps a step before another may take it",
)
VERIFY_HOURS = read(
    Topic.WORKERS,
    "CWRPORTAL_VERIFY_HOURS",
    24.0,
    "From the start of one scheduled [verification](monitoring.md#verify) to the next. "
    "0 turns them off",
)
# A decision waits for at most one round, which leaves the rest of the time to act on it.
FOLLOW_UP_SECONDS = 0.4 * read(
    Topic.WORKERS, "CWRPORTAL_LATER_ACK_SECONDS", 5.0, "How soon a later ACK follows a decision"
)

CELERY_BROKER_URL = REDIS_URL or "filesystem://localhost"
# A request that wakes a worker must not hang on a silent Redis. The sweeper makes up for the message.
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object] = dict(REDIS_TIMEOUTS)
CELERY_TASK_PUBLISH_RETRY_POLICY = {"max_retries": 1}  # For a connection that has gone stale.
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
if DATABASES["default"]["ENGINE"].endswith("postgresql"):
    CELERY_DB_REUSE_MAX = 10_000  # Else each task starts a server process, with nothing cached.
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
