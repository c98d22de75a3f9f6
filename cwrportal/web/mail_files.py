"""Where mail goes when no SMTP server is set: one .eml file for each message."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import NamedTemporaryFile
from uuid import uuid4

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils import timezone


class MailFiles(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        """A file appears whole, and only its owner can read it, since a link in it may sign in."""
        folder = Path(settings.EMAIL_FILE_PATH)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for each in email_messages:
            name = f"{timezone.now():%Y%m%d-%H%M%S-%f}-{uuid4().hex[:8]}.eml"
            with NamedTemporaryFile(dir=folder, prefix=".part-") as draft:
                draft.write(each.message().as_bytes())
                draft.flush()
                (folder / name).hardlink_to(draft.name)
        return len(email_messages)
