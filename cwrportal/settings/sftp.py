import warnings
from pathlib import Path

from cwrportal.settings.environment import HOME, Topic, read
from cwrportal.settings.mail import SITE_HOST

SFTP_PORT = read(
    Topic.SFTP,
    "CWRPORTAL_SFTP_PORT",
    0,
    "`serve` starts the [SFTP server](sftp.md#running-the-server) on this port, "
    "and the portal shows how to connect",
)
SFTP_PUBLIC_HOST = read(
    Topic.SFTP,
    "CWRPORTAL_SFTP_PUBLIC_HOST",
    SITE_HOST,
    "What publishers are told to connect to, where a balancer or a firewall stands in front",
    shown="That of `CWRPORTAL_URL`",
)
SFTP_PUBLIC_PORT = read(
    Topic.SFTP,
    "CWRPORTAL_SFTP_PUBLIC_PORT",
    0,
    "The port that they are told",
    shown="`CWRPORTAL_SFTP_PORT`",
)
SFTP_HOST_KEYS = Path(
    read(
        Topic.SFTP,
        "CWRPORTAL_SFTP_HOST_KEYS",
        str(HOME / "sftp"),
        "The folder of an Ed25519 and an ECDSA key, made once and readable by their owner alone",
        shown="`sftp/` in the data folder",
    )
)
SFTP_DAYS = read(Topic.SFTP, "CWRPORTAL_SFTP_DAYS", 90, "How long files stay in the folders")

warnings.filterwarnings("ignore", module=r"asyncssh\.crypto")  # Of ciphers that we do not offer.
