import os
from typing import Any

from django.core.wsgi import get_wsgi_application

from cwrportal.right_of_way import writing_first

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cwrportal.settings")
_django = get_wsgi_application()


def application(environ: Any, start_response: Any) -> Any:
    with writing_first():
        return _django(environ, start_response)
