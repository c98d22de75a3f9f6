"""What is stored or written to a file is English, whatever language its author reads."""

from django.utils import translation


def in_english(label: object) -> str:
    with translation.override(None):
        return str(label)
