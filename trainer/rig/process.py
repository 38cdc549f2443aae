"""The haptic loop's own process, which ticks at 500 Hz whatever the window is doing."""

import gc
import signal
import sys
import time
from collections.abc import Callable

from trainer.control import warm_up
from trainer.language.choosing import follow_language
from trainer.rig.loop import TICK_S
from trainer.rig.service import LoopService

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as PipeEnd
else:
    from multiprocessing.connection import Connection as PipeEnd

__all__ = ["PipeEnd", "serve"]

_IDLE_WAIT_S = 1.0


def serve(window: PipeEnd, make_service: Callable[[], LoopService], language: str) -> None:
    """Runs until the window closes its end of the pipe, or dies. `language` is the window's."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the window to handle
    follow_language(language)
    warm_up()
    service = make_service()
    gc.collect()
    gc.freeze()  # a full collection would miss several ticks
    try:
        window.send(service.report())
        _tick_for_ever(window, service, language)
    except (EOFError, ConnectionError):
        pass
    finally:
        service.close(time.perf_counter())


def _tick_for_ever(window: PipeEnd, service: LoopService, language: str) -> None:
    due = time.perf_counter()
    while True:
        asked = window.poll(_IDLE_WAIT_S if service.idle else 0)
        if asked:
            request = window.recv()
            if request.language != language:  # only between learners, while nothing is guided
                language = request.language
                follow_language(language)
            service.take(request, time.perf_counter())
        now = time.perf_counter()
        service.tick(now)
        if asked:  # only ever answering means that a frozen window cannot fill the pipe
            window.send(service.report())
        due = due + TICK_S if now - due < TICK_S else now + TICK_S  # late ticks are dropped, not bunched
        time.sleep(max(0.0, due - time.perf_counter()))
