import gc
import os
from importlib import import_module
from typing import Any

from django.core.wsgi import get_wsgi_application

from cwrportal.right_of_way import writing_first

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cwrportal.settings")
gc.disable()  # Loading makes many objects, and little garbage.
_django = get_wsgi_application()
import_module("cwrportal.urls")  # Once, before gunicorn forks, and not in each first request.
gc.freeze()
gc.enable()


def application(environ: Any, start_response: Any) -> Any:
    with writing_first():
        return _django(environ, start_response)
