"""A pool of processes that is started only for a run large enough to repay it."""

from __future__ import annotations

import os
import signal
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Executor

_BYTES_WORTH_WORKERS = 2_000_000


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers:
    """The caller's executor, or else a pool of `jobs` processes."""

    def __init__(
        self, jobs: int = 1, *, expected_bytes: int = 0, executor: Executor | None = None
    ) -> None:
        self.jobs = jobs
        self._expected_bytes = expected_bytes
        self._executor = executor
        self._is_ours = executor is None

    def executor(self, bytes_so_far: int) -> Executor | None:
        size = max(self._expected_bytes, bytes_so_far)
        if self._executor is None and self.jobs > 1 and size > _BYTES_WORTH_WORKERS:
            try:
                self._executor = _start_pool(self.jobs)
            except (OSError, NotImplementedError):
                self.jobs = 1  # Some sandboxes have no semaphores.
        return self._executor

    def close(self) -> None:
        if self._executor and self._is_ours:
            self._executor.shutdown(cancel_futures=True)


def _start_pool(jobs: int) -> Executor:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # A forked worker starts with the plugins loaded. Elsewhere forking is unsafe or missing.
    context = get_context("fork" if sys.platform == "linux" else "spawn")
    most = 61 if sys.platform == "win32" else jobs
    return ProcessPoolExecutor(min(jobs, most), context, initializer=_prepare_worker)


def _prepare_worker() -> None:
    """The main process deals with Ctrl-C, and a worker never outlives it."""
    from multiprocessing import parent_process
    from threading import Thread

    def leave_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    if hasattr(os, "setpgrp"):
        # A worker that a signal to the whole group kills in mid-answer would hang the pool.
        os.setpgrp()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=leave_with_parent, daemon=True).start()
