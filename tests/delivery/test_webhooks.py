from threading import Event

from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.delivery.couriers import Couriers
from ingest.delivery.models import Notification, Webhook
from ingest.delivery.tasks import forget_old_notifications
from tests.builders import a_work
from tests.delivery.steps import after, listed, tell
from tests.portal.pages import queries
from tests.world import Role

ADMIN, JSON = Role.PUBLISHER_ADMIN, "application/json"


def add(world, url, role=ADMIN, **more):
    made = world.api(role).post("/api/v1/webhooks/", {"url": url, **more}, JSON).json()
    return made if "error" in made else made | {"at": f"/api/v1/webhooks/{made['id']}/"}


def test_an_answer_reaches_its_publishers_webhook_signed_and_leads_to_the_ack(world, receiver):
    hook, api = add(world, f"{receiver.url}/s3cret"), world.api(ADMIN)
    add(world, receiver.url, Role.OTHER_PUBLISHER)
    add(world, receiver.url, kinds=["conflict.opened"])
    world.send(a_work())
    after(seconds=0)
    after(days=3)
    (got,) = receiver.received
    assert (got.event["type"], got.event["data"]["counts"]) == ("file.answered", {"AS": 1})
    assert got.is_signed_with(hook["secret"])
    assert abs(int(got.headers["Webhook-Timestamp"]) - timezone.now().timestamp()) < 300
    assert api.get(got.event["data"]["reply"]["url"]).getvalue().startswith(b"HDRSO")
    assert api.get("/api/v1/notifications/").json()["results"][0]["event"] == got.event

    with scopes_disabled():
        stored = str(list(Webhook.objects.values()))
    assert hook["secret"][6:] not in stored + api.get(hook["at"]).text
    assert "s3cret" not in api.get("/api/v1/audit-log/").text


def test_a_failing_delivery_backs_off_is_given_up_and_can_be_replayed(world, receiver):
    hook, api = add(world, receiver.url, kinds=["conflict.opened"]), world.api(ADMIN)
    receiver.usual_answer = 500
    tell(world, ADMIN)
    tried = []
    for seconds in (0, 8, 15, 60, 80, *range(100_000, 900_000, 100_000)):
        after(seconds=seconds)
        tried.append(len(receiver.received))
    assert tried == [1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9]
    (logged,) = api.get(f"{hook['at']}deliveries/?state=failed").json()["results"]
    assert [each["status"] for each in logged["attempts"]] == [500] * 9
    warning, last = listed(world, ADMIN, "delivery")
    assert "is failing" in warning.title
    assert "given up" in last.title
    assert listed(world, Role.EDITOR, "delivery") == []

    receiver.usual_answer = 200
    assert api.post(f"{hook['at']}replay/", {}, JSON).json() == {"replayed": 1}
    after(days=20)
    assert len(receiver.received) == 10
    assert len({(each.body, each.headers["Webhook-Id"]) for each in receiver.received}) == 1
    assert api.get(hook["at"]).json()["problem"] == ""


def test_the_old_secret_signs_for_a_day_and_a_paused_webhook_loses_nothing(world, receiver):
    hook, api = add(world, receiver.url), world.api(ADMIN)
    new = api.post(f"{hook['at']}secret/").json()["secret"]
    api.post(f"{hook['at']}test/")
    after(seconds=0)
    api.patch(hook["at"], {"is_active": False}, JSON)
    tell(world, ADMIN)
    after(hours=25)
    assert len(receiver.received) == 1
    api.patch(hook["at"], {"is_active": True}, JSON)
    after(hours=26)
    signed = [[e.is_signed_with(s) for s in (hook["secret"], new)] for e in receiver.received]
    assert signed == [[True, True], [False, True]]


def test_a_private_address_is_refused_when_typed_and_when_a_name_turns_private(
    world, receiver, names
):
    assert "not a public address" in str(add(world, "http://10.1.2.3/")["error"])
    assert "kinds" in add(world, receiver.url, kinds=["account.applied"])["error"]["fields"]
    hook = add(world, receiver.url)
    names["hooks.test"] = ["10.1.2.3"]
    tell(world, ADMIN)
    after(seconds=0)
    assert "not a public address" in world.api(ADMIN).get(hook["at"]).json()["problem"]


def test_lists_take_a_fixed_number_of_queries_and_old_news_is_forgotten(world, receiver, settings):
    hook, api, browser = add(world, receiver.url), world.api(ADMIN), world.browser(ADMIN)
    pages = ["/notifications/", "/settings/webhooks/", f"/settings/webhooks/{hook['id']}/"]
    routes = ["/api/v1/notifications/", "/api/v1/webhooks/", f"{hook['at']}deliveries/"]

    def costs():
        tell(world, ADMIN)
        return [queries(browser, each) for each in pages] + [queries(api, each) for each in routes]

    few = costs()
    add(world, receiver.url)
    assert costs() == few

    after(seconds=0)
    tell(world, ADMIN, title="Still owed")
    settings.NOTIFICATION_DAYS = 0
    forget_old_notifications()
    with scopes_disabled():
        assert [str(each) for each in Notification.objects.all()] == ["Still owed"]


def test_a_slow_errand_holds_only_its_own_lane():
    couriers, go_on, done = Couriers(2), Event(), []
    slow = couriers.send("slow", go_on.wait)
    assert couriers.send("slow", go_on.wait) is None
    couriers.send("quick", lambda: done.append("quick")).join()
    assert (done, slow.is_alive()) == (["quick"], True)
    go_on.set()
    slow.join()
