"""The installation that is recorded: the demo, whose rows come of the real services."""

import hashlib

from django.test import Client

from cwrportal.demo.loading import load_demo, things_to_try


def live_a_little():
    """Gives what one of its publishers knows: a token, its replies, and a file yet to be sent."""
    load_demo()
    sample, token = things_to_try()
    api = Client(headers={"Authorization": f"Bearer {token}", "Host": "localhost"})
    replies = {}
    for upload in api.get("/api/v1/uploads/").json()["results"]:
        for reply in api.get(upload["url"]).json()["replies"]:
            path = reply["url"].removeprefix("http://localhost")
            replies[path] = hashlib.sha256(api.get(path).getvalue()).hexdigest()
    assert replies
    return {
        "token": token,
        "replies": replies,
        "file": [sample.name, sample.read_bytes().decode("latin-1")],
    }
