"""kombu's folder of messages, made safe for several processes.

kombu writes a message in place and takes it by a move to another folder, so a worker can read half
of one, or two workers the same. Here each of those steps is atomic. It also rewrites its
table of queues in place, which a full disk or a kill would leave unreadable for good. Here each
process keeps its own, from the settings.
"""

import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem, virtual
from kombu.utils.json import dumps, loads


class Channel(filesystem.Channel):
    def get_table(self, exchange: str) -> Any:
        return virtual.Channel.get_table(self, exchange)

    def _queue_bind(self, *binding: Any) -> None:
        pass

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4().hex}.draft")
        draft.parent.mkdir(exist_ok=True)  # Someone may have emptied the broker by removing it.
        try:
            draft.write_text(dumps(payload))
            draft.rename(draft.with_suffix(f".{queue}.msg"))
        finally:
            draft.unlink(missing_ok=True)

    def _waiting(self, queue: str) -> list[Path]:
        """No error if the folder has gone: a new process must still get as far as sending."""
        return sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg"))

    def _size(self, queue: str) -> int:
        return len(self._waiting(queue))

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._waiting(queue):
            try:
                text = path.read_text()
                path.unlink()  # Only one worker can, and the message is that worker's.
                return loads(text)
            except (FileNotFoundError, ValueError):  # Taken, or emptied by a power cut.
                continue
        raise Empty


class Transport(filesystem.Transport):
    Channel = Channel
