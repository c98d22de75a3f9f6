import os
from concurrent.futures import ThreadPoolExecutor

import pytest
from kombu import Connection, Exchange, Queue

from cwrportal.broker import Transport
from cwrportal.home import remove_leftovers


@pytest.fixture
def connect(tmp_path):
    folders = dict.fromkeys(("data_folder_in", "data_folder_out", "control_folder"), tmp_path)
    return lambda: Connection(transport=Transport, transport_options=folders)


def put(connect, numbers):
    with connect() as connection:
        for number in numbers:
            connection.Producer().publish(number, routing_key="steps")


def take_all(connect):
    with connect() as connection:
        channel = connection.channel()
        messages = iter(lambda: channel.basic_get("steps", no_ack=True), None)
        return [message.payload for message in messages]


def test_each_message_goes_to_one_worker_in_order(connect):
    put(connect, range(200))

    with ThreadPoolExecutor(4) as pool:
        taken = list(pool.map(take_all, [connect] * 4))

    assert sorted(number for each in taken for number in each) == list(range(200))
    assert taken == [sorted(each) for each in taken]


def test_a_message_emptied_by_a_power_cut_is_passed_over(connect, tmp_path):
    put(connect, [1, 2])
    min(tmp_path.glob("*.msg")).write_text("")

    assert take_all(connect) == [2]


def test_a_new_process_sends_though_the_folder_was_removed(connect, tmp_path):
    tmp_path.rmdir()
    assert take_all(connect) == []

    with connect() as connection:
        connection.Producer().publish(1, "steps", declare=[Queue("steps")])

    assert take_all(connect) == [1]


def test_queues_are_routed_to_without_a_table_on_disk(connect, tmp_path):
    (tmp_path / "steps.exchange").write_text("")  # As a full disk left kombu's.
    queue = Queue("steps", Exchange("steps"), "steps")

    with connect() as connection:
        connection.Producer().publish(1, "steps", exchange=queue.exchange, declare=[queue])

    assert take_all(connect) == [1]


def test_only_old_leftovers_of_killed_processes_are_removed(tmp_path):
    old = ["tmp/a.upload", "files/.parts/a", "broker/a.draft", "broker/a.bulk.msg", "files/kept"]
    for name in (*old, "tmp/new.upload"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    for name in old:
        os.utime(tmp_path / name, (0, 0))

    remove_leftovers(tmp_path)

    left = {each.name for each in tmp_path.rglob("*") if each.is_file()}
    assert left == {"a.bulk.msg", "kept", "new.upload"}
