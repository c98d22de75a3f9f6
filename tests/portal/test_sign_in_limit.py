from tests.portal.pages import text_of
from tests.portal.test_account import sign_in


def test_another_host_header_does_not_start_a_new_count_of_attempts(world):
    for attempt in range(1, 6):
        sign_in(password="no", HTTP_HOST=f"localhost:{attempt}", REMOTE_ADDR=f"127.0.0.{attempt}")
    assert "Too many failed login attempts" in text_of(sign_in(HTTP_HOST="localhost:9"))
