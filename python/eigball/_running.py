"""Long C calls that can be interrupted and followed. `call` holds all that C reads."""

from __future__ import annotations

import contextvars
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable

from ._library import PROGRESS, Handle, lib

Progress = Callable[[str, float], object]

_TICK = 0.1  # seconds between two reports of progress
_ROOM_FOR_A_THREAD = 700e6  # an estimate that the library passes with about a GiB to spare


class _Pending(threading.local):
    failure: BaseException | None = None
    """What Python code raised during this thread's C call. It cannot pass through C."""

    def note(self, error: BaseException) -> None:
        if self.failure is None:
            self.failure = error

    def settle(self, status: int) -> int:
        """The status, unless there was a failure, which is raised."""
        try:
            if self.failure is not None:
                raise self.failure
            return status
        finally:
            self.failure = None


pending = _Pending()


class _Display:
    """Passes progress to a function; or for True draws a bar, from half a second on."""

    _WIDTH = 30

    def __init__(self, progress: bool | Progress) -> None:
        self._progress = progress
        self._start = time.monotonic()
        self._length = 0

    def show(self, stage: bytes, fraction: float) -> None:
        done = min(fraction, 1.0) if fraction > 0 else 0.0
        seconds = time.monotonic() - self._start
        if callable(self._progress):
            self._progress(stage.decode(), done)
        elif self._progress and seconds >= 0.5:
            bar = "#" * int(done * self._WIDTH)
            self._draw(f"[{bar:{self._WIDTH}}] {done:4.0%} {seconds:4.0f} s  {stage.decode()}")

    def _draw(self, line: str) -> None:
        print(f"\r{line:{self._length}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._length = len(line)

    def erase(self) -> None:
        if self._length:
            self._draw("")


def _has_room_for_a_thread() -> bool:
    """A new thread's malloc reserves address space 64 MiB at a time. Where it cannot, it takes a
    page for each number, far past the library's estimates."""
    if resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
        return True
    ctx = Handle(lib.eb_ctx_free, lib.eb_ctx_new())
    return bool(ctx) and not lib.eb_ctx_check_memory(ctx, _ROOM_FOR_A_THREAD, b"")


def _run_aside(call: Callable[[], int], ctx: Handle, display: _Display | None) -> int | None:
    """In a thread of its own, while this one waits; None if no thread can be started.

    So signal handlers run at once, and whatever they raise cancels the call. OpenMP's workers also
    end with that thread, which leaves none for a forked child to wait for.
    """
    statuses: list[int] = []
    errors: list[BaseException] = []
    latest: list[tuple[bytes, float]] = []
    done = threading.Event()

    def note(stage: bytes, fraction: float, _: object) -> bool:
        latest[:] = [(stage, fraction)]
        return True

    def work() -> None:
        try:
            callback = PROGRESS(note) if display else PROGRESS()
            lib.eb_ctx_set_progress(ctx, callback, None)
            statuses.append(pending.settle(call()))
        except BaseException as error:  # noqa: BLE001, raised again below
            errors.append(error)
        finally:
            lib.eb_ctx_set_progress(ctx, PROGRESS(), None)
            lib.eb_thread_cleanup()
            done.set()

    thread = threading.Thread(target=contextvars.copy_context().run, args=(work,))
    try:
        try:
            thread.start()
        except RuntimeError:
            return None
        finished = False
        while not finished:
            finished = done.wait(_TICK)
            if display and latest:
                display.show(*latest[0])
    except BaseException:
        lib.eb_ctx_cancel(ctx)
        raise
    finally:
        if thread.is_alive():
            done.wait()
            thread.join()
    if errors:
        raise errors.pop()
    return statuses[0]


def _run_here(call: Callable[[], int], ctx: Handle, display: _Display | None) -> int:
    """In this thread, where Python sees Ctrl-C only when the library reports progress."""
    shown = 0.0

    def poll(stage: bytes, fraction: float, _: object) -> bool:
        nonlocal shown
        try:
            if display and time.monotonic() >= shown + _TICK:
                shown = time.monotonic()
                display.show(stage, fraction)
        except BaseException as error:  # noqa: BLE001, raised again below
            pending.note(error)
        return pending.failure is None

    # Python's own handler could raise outside that `try`, where ctypes would drop the exception.
    replace = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    callback = PROGRESS(poll)
    try:
        if replace:
            signal.signal(signal.SIGINT, lambda *_: pending.note(KeyboardInterrupt()))
        lib.eb_ctx_set_progress(ctx, callback, None)
        status = call()
    finally:
        lib.eb_ctx_set_progress(ctx, PROGRESS(), None)
        if replace:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    return pending.settle(status)


def run(call: Callable[[], int], ctx: Handle, progress: bool | Progress) -> int:
    """The status of the call, which uses that eb_ctx."""
    display = None if progress is False else _Display(progress)
    try:
        status = _run_aside(call, ctx, display) if _has_room_for_a_thread() else None
        return _run_here(call, ctx, display) if status is None else status
    finally:
        if display:
            display.erase()
