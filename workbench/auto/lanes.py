"""Running solvers side by side.

The lanes are threads, as the solvers do their work outside the interpreter's lock or in short
slices. So nothing is forked or spawned, and nothing can outlive the process.
"""

import contextlib
import contextvars
import threading
from collections.abc import Callable

from exact.core.budget import OutOfTimeError, budget, interrupt, remaining, stoppable


def race(*lanes: Callable[[], object]) -> None:
    """Run each lane under a budget of its own, and end them all when one returns.

    The time limit and Ctrl-C end them too. A lane's error is raised here; OutOfTimeError is not.
    """
    over, lock = threading.Event(), threading.Lock()
    budgets: list[contextvars.Context] = []
    errors: list[BaseException] = []
    seconds = remaining()

    def stop() -> None:
        with lock:
            over.set()
            for context in budgets:
                context.run(interrupt)

    def drive(lane: Callable[[], object]) -> None:
        try:
            # A budget that `stop` has ended says so by KeyboardInterrupt.
            with contextlib.suppress(OutOfTimeError, KeyboardInterrupt), budget(seconds):
                with lock:
                    budgets.append(contextvars.copy_context())
                if not over.is_set():
                    lane()
        except BaseException as error:
            errors.append(error)
        finally:
            stop()

    def drive_all() -> None:
        threads = [
            threading.Thread(target=contextvars.Context().run, args=(drive, lane), daemon=True)
            for lane in lanes[1:]
        ]
        for thread in threads:
            thread.start()
        contextvars.Context().run(drive, lanes[0])
        for thread in threads:
            thread.join()

    with contextlib.suppress(OutOfTimeError):
        stoppable(drive_all, stop)
    if errors:
        raise errors[0]
