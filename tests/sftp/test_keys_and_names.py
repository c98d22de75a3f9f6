from io import BytesIO

import asyncssh
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from ingest.formats.cwr.versions import V22, V30
from ingest.sftp.names import is_final
from ingest.sftp.servers import set_server
from ingest.sftp.sshkeys import fingerprint_of, new_private_key, public_half, read_public_key
from ingest.sftp.wholeness import why_cut_short
from tests.builders import a_file, a_work, zipped
from tests.builders.iswc import a_submission, as_flat, as_json
from tests.sending.steps import OUTSIDE, add
from tests.sftp.steps import a_key
from tests.world import Role, World
from works.tenants.errors import Invalid


@pytest.mark.parametrize("kind", ["ed25519", "ecdsa"])
@pytest.mark.parametrize("form", ["openssh", "rfc4716"])
def test_a_public_key_is_read_as_openssh_or_putty_writes_it(kind, form):
    key = asyncssh.import_private_key(new_private_key(kind))
    key.set_comment("Night job")
    typed = key.export_public_key(form).decode().replace("\n", "\r\n")
    assert fingerprint_of(read_public_key(f"\ufeff{typed} ")[0]) == key.get_fingerprint()


def test_what_is_no_sound_public_key_is_refused():
    good = asyncssh.import_private_key(new_private_key()).export_public_key().decode()
    weak = asyncssh.generate_private_key("ssh-rsa", key_size=1024).export_public_key().decode()
    for typed, words in (
        (new_private_key(), "private key"),
        (weak, "2,048"),
        (good + good, "not one"),
        (good[:40], "not one"),
        (f'command="ls" {good}', "not one"),
        (good.replace("ssh-ed25519", "ssh-rsa"), "not one"),
    ):
        with pytest.raises(Invalid, match=words):
            read_public_key(typed)


@pytest.mark.parametrize("form", ["openssh", "pkcs1-pem", "pkcs8-pem"])
def test_a_pasted_private_key_gives_its_public_half(form):
    key = asyncssh.import_private_key(new_private_key("ecdsa"))
    pasted = key.export_private_key(form).decode()
    assert fingerprint_of(public_half(pasted)) == key.get_fingerprint()
    for wrong in (pasted[:90], key.export_private_key("pkcs8-pem", "tulip").decode()):
        with pytest.raises(Invalid, match="no passphrase"):
            public_half(wrong)


def test_only_known_endings_are_final():
    assert all(map(is_final, "CW240001ALD_052.v21 a.zip a_V3-0-0.SUB iswcp_a.json a.txt".split()))
    assert not any(map(is_final, ".a.V22 ~a.zip a.V22.filepart a.V22.x8Kq2 a.tmp a".split()))


def test_a_file_cut_anywhere_is_seen_to_be():
    two = (a_submission("W1"), a_submission("W2"))
    wide = a_file(a_work()).decode().encode("utf-16")
    cwr = [a_file(a_work(), version=version) for version in (V22, V30)]
    for whole in (*cwr, wide, zipped(cwr[0])):
        assert why_cut_short(BytesIO(whole)) == ""
        assert all(why_cut_short(BytesIO(whole[:end])) for end in range(10, len(whole) - 6, 7))
    for whole in (as_json(*two), as_flat(*two)):
        assert why_cut_short(BytesIO(whole)) == why_cut_short(BytesIO(whole.rstrip(b"\r\n"))) == ""
        assert why_cut_short(BytesIO(whole[: whole.index(b"W2")]))


def test_the_lists_take_no_more_queries_as_they_grow(db):
    world = World()
    browser, api = world.browser(Role.PUBLISHER_ADMIN), world.api(Role.PUBLISHER_ADMIN)
    pages = [reverse(f"portal:{name}") for name in ("sftp", "recipients")]
    pages.append(reverse("portal:server", args=[OUTSIDE]))
    calls = [reverse("api:ssh_keys"), reverse("api:server_log", args=[OUTSIDE])]
    counts, first = [], None
    for code, role in (
        (OUTSIDE, Role.EDITOR),
        ("005", Role.EDITOR),
        ("035", Role.PUBLISHER_VIEWER),
    ):
        a_key(world, role)
        add(world, code)
        with world.acting_as(Role.EDITOR) as editor:
            now = timezone.now()
            server = set_server(code=code, host="127.0.0.1", username="u", by=editor, at=now)
            (first := first or server).note("Something happened.", now)
        with CaptureQueriesContext(connection) as queries:
            answers = [*map(browser.get, pages), *map(api.get, calls)]
        assert {each.status_code for each in answers} == {200}
        counts.append(len(queries))
    assert counts[1] == counts[2]
