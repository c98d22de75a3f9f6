"""Formats the log. Code logs through `logging`, and says what it works on through structlog's context."""

import logging
from typing import Any

import structlog
from django_scopes import get_scope
from structlog.contextvars import get_contextvars
from structlog.typing import EventDict, Processor


def context() -> dict[str, Any]:
    """The request, task, upload, job and tenant at hand, as far as there are any."""
    tenant = get_scope().get("tenant")
    return ({"tenant": tenant.handle} if tenant else {}) | get_contextvars()


def _with_context(_: object, __: str, event: EventDict) -> EventDict:
    return context() | dict(event)


def _as_text(_: object, __: str, event: EventDict) -> str:
    """One line, whatever a user put in the message, and then any traceback."""
    fault = event.pop("exception", "")
    head = "{timestamp} {level} {logger}: {event}".format_map(event)
    rest = (
        f"{k}={v}" for k, v in event.items() if k not in ("timestamp", "level", "logger", "event")
    )
    line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in " ".join([head, *rest]))
    return f"{line}\n{fault}".rstrip().replace("\n", "\n  ")


def formatter(style: str) -> logging.Formatter:
    render: Processor = structlog.processors.JSONRenderer() if style == "json" else _as_text
    return structlog.stdlib.ProcessorFormatter(
        foreign_pre_chain=[
            structlog.processors.TimeStamper(fmt="iso"),
            structlog.stdlib.add_log_level,
            structlog.stdlib.add_logger_name,
            _with_context,
        ],
        processors=[
            structlog.stdlib.ProcessorFormatter.remove_processors_meta,
            structlog.processors.format_exc_info,
            render,
        ],
    )
