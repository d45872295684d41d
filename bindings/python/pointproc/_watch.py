"""Long calls: Ctrl-C, and reports of progress.

Python handles a signal only between its own instructions, and ctypes would swallow an exception
that was raised in a callback. So the library runs on a second thread while the caller's waits.
"""
from __future__ import annotations

import operator
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any, Union

from ._errors import InvalidTypeError, InvalidValueError
from ._library import Handle, ProgressCallback, call, create, from_c, lib

Reporter = Callable[[str, float], object]
Progress = Union[bool, Reporter]

_REPORT_SECONDS = 0.1  # often enough to look smooth
_BAR_WIDTH = 30


class _Bar:
    """A progress bar on standard error. It uses no escape codes, so notebooks show it too."""

    def __init__(self) -> None:
        self._width = 0

    def __call__(self, stage: str, fraction: float) -> None:
        filled = "#" * int(fraction * _BAR_WIDTH)
        line = f"[{filled:{_BAR_WIDTH}}] {100 * fraction:3.0f} % {stage}"
        self._width = max(self._width, len(line))
        print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._width > 0:
            print(file=sys.stderr)


class _Job(threading.Thread):
    """One call of the library. It holds all that the call uses, so it may outlive its caller."""

    def __init__(self, control: Handle, function_and_arguments: Sequence[Any]) -> None:
        super().__init__(name="pointproc")
        self.control = control
        self.returned = threading.Event()
        self.failures: list[Exception] = []
        self.latest = [("starting", 0.0)]
        self._call = function_and_arguments

    def record_progress(self) -> None:
        latest = self.latest  # the callback must not refer to the job, or the job would leak

        def record(stage: bytes, fraction: float, _: object) -> None:
            latest[0] = (from_c(stage), fraction)

        self._callback = ProgressCallback(record)
        lib.pp_control_set_progress(self.control, self._callback, None)

    def run(self) -> None:
        try:
            call(*self._call)
        except Exception as failure:
            self.failures.append(failure)
        finally:
            self.returned.set()


def _wait_for(job: _Job, report: Reporter | None) -> None:
    try:
        job.start()
        while not job.returned.wait(_REPORT_SECONDS):
            if report:
                report(*job.latest[0])
    finally:
        lib.pp_control_cancel(job.control)
        if job.is_alive():
            job.join()
    if job.failures:
        raise job.failures.pop()
    if report:
        report("done", 1.0)


def _make_control(threads: int | None) -> Handle:
    control = create(lib.pp_control_create, lib.pp_control_destroy)
    if threads is not None:
        if threads < 1:
            raise InvalidValueError(f"threads must be at least 1, not {threads}")
        lib.pp_control_set_threads(control, operator.index(threads))
    return control


def call_watched(function: Any, inputs: Sequence[object], outputs: Sequence[object],
                 progress: Progress, threads: int | None = None) -> None:
    """Calls a function that takes a pp_control between its inputs and its outputs."""
    if not (isinstance(progress, bool) or callable(progress)):
        raise InvalidTypeError("progress must be True, False or a function of a stage and a share")
    control = _make_control(threads)
    if progress is False and threading.current_thread() is not threading.main_thread():
        call(function, *inputs, control, *outputs)  # only the main thread gets signals
        return
    job = _Job(control, [function, *inputs, control, *outputs])
    if progress is False:
        _wait_for(job, None)
        return
    job.record_progress()
    bar = _Bar()
    try:
        _wait_for(job, progress if callable(progress) else bar)
    finally:
        bar.close()
