"""Everything is set from the environment; page.py writes docs/settings.md from these modules."""

import django_stubs_ext

from cwrportal.settings.admin import *  # noqa: F403
from cwrportal.settings.api import *  # noqa: F403
from cwrportal.settings.data import *  # noqa: F403
from cwrportal.settings.delivery import *  # noqa: F403
from cwrportal.settings.environment import *  # noqa: F403
from cwrportal.settings.limits import *  # noqa: F403
from cwrportal.settings.mail import *  # noqa: F403
from cwrportal.settings.monitoring import *  # noqa: F403
from cwrportal.settings.pipeline import *  # noqa: F403
from cwrportal.settings.security import *  # noqa: F403
from cwrportal.settings.sftp import *  # noqa: F403
from cwrportal.settings.sign_in import *  # noqa: F403
from cwrportal.settings.site import *  # noqa: F403

django_stubs_ext.monkeypatch()  # Lets Django's classes take type arguments.
