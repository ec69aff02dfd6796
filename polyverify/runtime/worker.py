"""The child process that runs what cannot be interrupted, so that the parent can end it at any moment.

Run as a script with the parent's process id, it answers requests until its input ends. A request is
the module and name of one of our functions, and its arguments. The answer is what that returns.
A request without a function only imports the module, and has no answer.
Unlike `multiprocessing`, this never runs the user's script again.
"""

import marshal
import os
import sys
from importlib import import_module
from types import ModuleType
from typing import IO, Any

_LENGTH_BYTES = 8


def send(stream: IO[bytes], message: Any) -> None:
    """Both ends run the same interpreter, so `marshal` serves: it is fast, and knows long integers."""
    content = marshal.dumps(message)
    unsent = memoryview(len(content).to_bytes(_LENGTH_BYTES) + content)
    while unsent:
        unsent = unsent[stream.write(unsent) :]


def _read(stream: IO[bytes], count: int) -> bytearray:
    content = bytearray()
    while len(content) < count:
        if not (piece := stream.read(min(count - len(content), 1 << 20))):
            raise EOFError
        content += piece
    return content


def receive(stream: IO[bytes]) -> Any:
    return marshal.loads(_read(stream, int.from_bytes(_read(stream, _LENGTH_BYTES))))


def die_with_parent() -> None:
    if sys.platform == "linux":
        import ctypes

        set_parent_death_signal, sigkill = 1, 9
        ctypes.CDLL(None).prctl(set_parent_death_signal, sigkill)


def bound_to_parent(parent: int) -> bool:
    """Die when the parent does. False if it is gone already, since no signal will come then."""
    die_with_parent()
    return sys.platform != "linux" or os.getppid() == parent


def main(parent: str) -> None:
    if not bound_to_parent(int(parent)):
        return
    # Import from the parent's copy of the package, even if another is installed.
    package = sys.modules["polyverify"] = ModuleType("polyverify")
    package.__path__ = [os.path.dirname(os.path.dirname(os.path.abspath(__file__)))]
    sys.set_int_max_str_digits(0)
    # Idle threads that spin would slow whatever else runs on the machine.
    os.environ.setdefault("OMP_WAIT_POLICY", "passive")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.chdir(os.sep)  # Windows cannot delete the folder that an idle process is in.
    with open(os.dup(1), "wb", buffering=0) as answers:
        os.dup2(2, 1)  # What a library prints must not end up in an answer.
        while True:
            try:
                module, function, arguments = receive(sys.stdin.buffer)
            except EOFError:
                return
            loaded = import_module(module)
            if function:
                send(answers, getattr(loaded, function)(*arguments))


if __name__ == "__main__":
    main(*sys.argv[1:])
