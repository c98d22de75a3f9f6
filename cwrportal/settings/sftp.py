import warnings
from pathlib import Path

from cwrportal.settings.environment import HOME, env
from cwrportal.settings.mail import SITE_HOST

SFTP_PORT = int(env.str("CWRPORTAL_SFTP_PORT", "") or 0)  # 0: there is no SFTP server.
# What publishers are told to connect to, where a balancer or a firewall stands in front.
SFTP_PUBLIC_HOST = env.str("CWRPORTAL_SFTP_PUBLIC_HOST", "") or SITE_HOST
SFTP_PUBLIC_PORT = int(env.str("CWRPORTAL_SFTP_PUBLIC_PORT", "") or 0)
SFTP_HOST_KEYS = Path(env.str("CWRPORTAL_SFTP_HOST_KEYS", "") or HOME / "sftp")
SFTP_DAYS = env.int("CWRPORTAL_SFTP_DAYS", 90)

warnings.filterwarnings("ignore", module=r"asyncssh\.crypto")  # Of ciphers that we do not offer.
