"""A clock that jumps ahead whenever the event loop has nothing to do."""

import asyncio


def use_virtual_time(monkeypatch):
    """Make every sleep and timer on the running loop exact and instant.

    Time stands still while a thread works, and loopback delivers at once, so a
    time-out fires only when nothing would have answered.
    """
    loop = asyncio.get_running_loop()
    selector = loop._selector  # noqa: SLF001
    select, run_in_executor = selector.select, loop.run_in_executor
    now = loop.time()
    jobs = set()

    def tracked_job(*args):
        job = run_in_executor(*args)
        jobs.add(job)
        job.add_done_callback(jobs.discard)
        return job

    def jumping_select(timeout):
        nonlocal now
        if timeout is None or timeout == 0:
            return select(timeout)
        if jobs:
            return select(None)
        events = select(0)
        if not events:
            now += timeout
        return events

    monkeypatch.setattr(selector, "select", jumping_select)
    monkeypatch.setattr(loop, "run_in_executor", tracked_job)
    monkeypatch.setattr(loop, "time", lambda: now)
