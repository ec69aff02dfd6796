"""The command line: arguments and printing only. A command imports what it needs when it runs."""

import gc
import json
import os
import signal
import sys
import traceback
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext

from polyverify.cli.arguments import build_parser
from polyverify.cli.replies import note
from polyverify.cli.tables import saving_options
from polyverify.errors import FAULT, EngineError, InputError, LimitReached
from polyverify.runtime.limits import check_deadline, one_result, time_limit
from polyverify.runtime.progress import show_progress

_REMINDER_SECONDS = 0.5


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Enforces the time limit inside any Python code, where the library only checks now and then."""
    if not seconds or not hasattr(signal, "setitimer"):
        yield
        return
    previous = signal.signal(signal.SIGALRM, lambda *_: check_deadline())
    signal.setitimer(signal.ITIMER_REAL, min(seconds, 1e8) + 0.01, _REMINDER_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def _only_lists_rows(arguments: Namespace) -> bool:
    """Whether nothing but printing or saving follows, once the facets are known."""
    if arguments.command not in ("hull", "facets", "project"):
        return False
    if any(getattr(arguments, option, None) for option in ("certificate", "proof", "classes")):
        return False
    return not (arguments.output or "").lower().removesuffix(".gz").endswith((".ext", ".poi"))


def _run(arguments: Namespace) -> int:
    saving_options(arguments)
    seconds = None if arguments.self_timed else arguments.timeout
    with time_limit(seconds), one_result() if _only_lists_rows(arguments) else nullcontext():
        with _alarm(seconds), show_progress(), warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: note(str(message))
            reply = arguments.handler(arguments)
        for line in reply.json() if arguments.json else reply.text():
            if reply.streamed:
                check_deadline()
            print(line)
    sys.stdout.flush()
    return int(reply.status)


def _fail(message: str, status: int, as_json: bool) -> int:
    print(f"polyverify: {'undecided' if status == 3 else 'error'}: {message}", file=sys.stderr)
    if as_json:
        print(json.dumps({"verdict": "undecided", "reason": message} if status == 3 else {"error": message}))
    return status


def _fault(message: str, as_json: bool) -> int:
    """It ends undecided as a limit does, but a script must be able to tell the two apart."""
    if os.environ.get("POLYVERIFY_DEBUG"):
        traceback.print_exc()
    print(f"polyverify: fault: {message}. This is {FAULT}; POLYVERIFY_DEBUG=1 shows where", file=sys.stderr)
    if as_json:
        print(json.dumps({"verdict": "undecided", "reason": f"{FAULT}: {message}", "fault": message}))
    return 3


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    as_json = "--json" in words
    # polyverify multiplies no floating-point matrices, and idle BLAS threads would slow the engine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Commands build millions of small containers and no cycles, so collecting often only costs time.
    gc.set_threshold(2_000_000, 20, 100)
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", lambda **_: None)(errors="backslashreplace")
    # Unwinding, unlike dying, removes a half-written draft and stops the children.
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        return _run(build_parser().parse_args(words))
    except InputError as error:
        return _fail(str(error), 2, as_json)
    except LimitReached as error:
        return _fail(str(error), 3, as_json)
    except EngineError as error:
        return _fault(str(error), as_json)
    except MemoryError:
        return _fail("the memory ran out", 3, as_json)
    except KeyboardInterrupt:
        print("polyverify: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # The reader, such as `head`, has all that it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        return _fail(str(error), 2, False)
    except Exception as error:  # Python's own exit code would be 1, which here means "refuted".
        return _fault(f"an internal error ({type(error).__name__}: {error})", as_json)
    finally:
        signal.signal(signal.SIGTERM, previous)
