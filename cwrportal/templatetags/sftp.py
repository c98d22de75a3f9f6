from django import template

from ingest.sftp import servers

register = template.Library()
register.filter(servers.goes_by_sftp)
