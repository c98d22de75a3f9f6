"""How `serve` starts the server: on a socket that it has opened, given by its descriptor."""

import os
import socket
import sys
from importlib import import_module

import django

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cwrportal.settings")
    django.setup()
    server = import_module("cwrportal.sftp.server")
    server.serve_until_stopped(socket.socket(fileno=int(sys.argv[1])))
