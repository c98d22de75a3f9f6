from concurrent.futures import ThreadPoolExecutor

import pytest
from kombu import Connection

from cwrportal.broker import Transport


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
