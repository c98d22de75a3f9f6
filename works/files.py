"""What is asked of every file that a user sends."""

import hashlib
from typing import Any

from django.conf import settings
from django.core.files import File
from django.utils.translation import gettext as _


def bare_name(file: "File[Any]") -> str:
    """Without its folders, or anything unprintable."""
    name = (file.name or "").replace("\\", "/").rpartition("/")[2]
    return "".join(filter(str.isprintable, name))


def name_of(file: "File[Any]") -> str:
    return bare_name(file)[:255] or "unnamed"


def sha256_of(file: "File[Any]") -> str:
    digest = hashlib.sha256()
    for block in file.chunks():
        digest.update(block)
    return digest.hexdigest()


def over_the_limit() -> str:
    return _("The file is larger than the limit of %(limit)s. Split it into several.") % {
        "limit": settings.LIMITS.size_label
    }
