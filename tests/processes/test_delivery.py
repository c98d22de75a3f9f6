"""One real worker, a mail server and a receiver that will not finish its answer."""

from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

import pytest

from benchmarks import catalogue
from benchmarks.services import until
from benchmarks.site import a_site
from tests.delivery.receiver import TRICKLE, Receiver

pytestmark = [pytest.mark.processes, pytest.mark.slow]


class Smtp(StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                data = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.taken.append(message_from_bytes(data, policy=policy.default))
            self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")


@pytest.fixture
def smtp():
    with ThreadingTCPServer(("127.0.0.1", 0), Smtp) as server:
        server.taken = []
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_a_receiver_that_hangs_holds_up_neither_the_only_worker_nor_the_mail(smtp):
    settings = {
        "CWRPORTAL_PRIVATE_TARGETS": "127.0.0.1",
        "CWRPORTAL_WEBHOOK_SECONDS": "600",
        "CWRPORTAL_SMTP_URL": f"smtp://127.0.0.1:{smtp.server_address[1]}",
    }
    with Receiver() as receiver, a_site(**settings) as site:
        site.provision(["008"])
        site.start(workers=1)
        receiver.answers = [TRICKLE]
        hook = site.send_json("/api/v1/webhooks/", {"url": receiver.url})
        site.call(f"/api/v1/webhooks/{hook['id']}/test/", method="POST")
        until("the test to arrive", lambda: receiver.received)

        catalogue.main(["--works", "5", str(file := site.home / "five.V22")])
        ack = site.reply_to(site.upload(file, "008"))
        (message,) = until("the mail", lambda: smtp.taken)
        assert [each.get_content() for each in message.iter_attachments()] == [ack]
        assert len(receiver.received) == 1

        receiver.released.set()
        (answered,) = until("the webhook", lambda: receiver.received[1:])
        assert answered.event["type"] == "file.answered"
        assert answered.event["id"] in message.get_body().get_content()
        assert answered.is_signed_with(hook["secret"])
        assert "Traceback" not in site.log
