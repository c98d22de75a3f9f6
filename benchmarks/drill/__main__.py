"""Strikes a running site with faults during loads, and holds each load to an undisturbed one.

The seed fixes the faults, their order and their pauses. What a process is doing at that moment is
up to the machine.
"""

import argparse
import signal
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from itertools import zip_longest
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.drill import faults
from benchmarks.drill.faults import Fault, NothingToStrike, Scene
from benchmarks.drill.loads import CONFLICTS, PATIENCE, Load, is_at_rest, make_files, progress
from benchmarks.drill.servers import own_postgresql, own_redis
from benchmarks.services import until
from benchmarks.site import Site
from ingest.edits.policy import Mode, default_mode, society_edits
from works.domain.societies import SOCIETIES

SET_UPS = {"embedded": faults.ON_EITHER, "servers": faults.ON_SERVERS}
_SETTINGS = {
    "CWRPORTAL_CHUNK_TRANSACTIONS": "20",
    "CWRPORTAL_LEASE_SECONDS": str(faults.LEASE_SECONDS),
    "CWRPORTAL_LATER_ACK_SECONDS": "2",
    "CWRPORTAL_API_REQUESTS_A_MINUTE": "100000",
    "CWRPORTAL_S3_URL": "",
    "CWRPORTAL_SMTP_URL": "",
}


def _plan(kinds: list[Fault], count: int, chance: Random) -> list[Fault]:
    """Every kind comes once before any comes again."""
    rounds = (chance.sample(kinds, len(kinds)) for _ in range(0, count, len(kinds)))
    return [fault for each in rounds for fault in each][:count]


def _strike(scene: Scene, running: Future[None], plan: list[Fault]) -> Iterator[Fault]:
    """Each waits until the load has moved on since the last, so it meets a site that is at work."""
    while plan:
        before = progress(scene.site)
        while progress(scene.site) == before and not running.done():
            time.sleep(0.1)
        scene.pause(0.12)
        if running.done():
            return
        with suppress(NothingToStrike):
            plan[0](scene)
            yield plan.pop(0)


def _compare(loads: list[Load]) -> None:
    undisturbed = loads[0].outcome()
    assert len(undisturbed["sides"]) == 2 * CONFLICTS, "The rival's claims made no conflicts."
    for load in loads[1:]:
        for name, rows in load.outcome().items():
            for found, expected in zip_longest(rows, undisturbed[name]):
                assert found == expected, (
                    f"Society {load.society} differs in its {name}:\n"
                    f"  {found!r}\nwhere the undisturbed load has\n  {expected!r}"
                )


def _run(scene: Scene, plan: list[Fault], societies: list[str], *, verbose: bool) -> int:
    """Gives the number of disturbed loads."""
    site, loads = scene.site, [scene.load]
    site.provision([scene.load.society, *societies], senders=2)
    site.environment["PYTHONDONTWRITEBYTECODE"] = "1"  # A full disk would leave half a .pyc.
    site.start()
    scene.load.run()
    until("the undisturbed load to end", lambda: is_at_rest(site), PATIENCE)
    with ThreadPoolExecutor(1) as client:
        while plan:
            assert societies, "There are more loads than societies. Ask for fewer faults."
            scene.load = load = Load(site, societies.pop(0), scene.load.files)
            loads.append(load)
            running = client.submit(load.run)
            try:
                for fault in _strike(scene, running, plan):
                    if verbose:
                        print(
                            f"  {time.strftime('%X')} {load.society} {fault.__name__}", flush=True
                        )
                running.result()
            finally:
                load.is_abandoned = True
    until("the jobs and later ACKs", lambda: is_at_rest(site), PATIENCE)
    with ThreadPoolExecutor(1) as beside:
        verifying = beside.submit(site.run, "verify")
        _compare(loads)
    verified = verifying.result()
    assert verified.returncode == 0, verified.stdout + verified.stderr
    return len(loads) - 1


def drill(set_up: str, count: int, seed: int, *, verbose: bool) -> bool:
    began, chance = time.monotonic(), Random(f"{seed} {set_up}")
    plan = _plan(SET_UPS[set_up], count, chance)
    kinds = Counter(fault.__name__.replace("_", " ") for fault in plan)
    first, *societies = _plain_societies()[: count + 3]
    with ExitStack() as stack:
        home = Path(stack.enter_context(TemporaryDirectory(prefix="cwrportal-drill-")), "home")
        home.mkdir()
        postgresql = stack.enter_context(own_postgresql()) if set_up == "servers" else None
        redis = stack.enter_context(own_redis()) if set_up == "servers" else None
        urls = {"DATABASE_URL": postgresql, "REDIS_URL": redis}
        site = Site(home, _SETTINGS | {name: of.url if of else "" for name, of in urls.items()})
        stack.callback(site.kill)
        scene = Scene(site, Load(site, first, make_files(home.parent)), chance, postgresql, redis)
        try:
            loads = _run(scene, plan, societies, verbose=verbose)
        except (AssertionError, TimeoutError) as error:
            log = site.log if (home / "serve.log").exists() else ""
            print(log if verbose else log[-6000:], file=sys.stderr)
            print(f"FAILED on {set_up}, seed {seed}, after {count - len(plan)} faults: {error}")
            return False
    print(
        f"{set_up}: {count} faults in {loads} loads, {time.monotonic() - began:.0f} s. "
        "Nothing was lost or doubled, and verify is clean."
    )
    print("  " + ", ".join(f"{name} {times}" for name, times in sorted(kinds.items())), flush=True)
    return True


def _plain_societies() -> list[str]:
    """Those with no edits of their own, which all answer alike."""
    return [
        code
        for code, society in SOCIETIES.items()
        if society.country and all(default_mode(e, code) is Mode.OFF for e in society_edits())
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.drill", description=__doc__)
    parser.add_argument("--set-up", choices=SET_UPS, help="default: both, one after the other")
    parser.add_argument("--faults", type=int, help="on each set-up; default: one of each kind")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    parser.add_argument("--verbose", action="store_true", help="name each fault as it strikes")
    options = parser.parse_args()
    if options.faults is not None and options.faults < 1:
        parser.error("--faults must be 1 or more")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that it ends what it started.
    passed = [
        drill(name, options.faults or len(SET_UPS[name]), options.seed, verbose=options.verbose)
        for name in ([options.set_up] if options.set_up else SET_UPS)
    ]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
