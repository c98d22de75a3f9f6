import pytest
from django.core import mail


@pytest.fixture
def outbox():
    return mail.outbox
