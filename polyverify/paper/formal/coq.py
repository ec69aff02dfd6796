"""Runs Coq's compiler and its checker on the files of a scratch folder."""

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from polyverify.errors import EngineError
from polyverify.runtime.limits import check_deadline
from polyverify.runtime.progress import doing

LIBRARY = "Orbitopes"
INSTALL = (
    "install Coq or Rocq with its standard library: `sudo apt-get install coq libcoq-stdlib` on Debian, "
    "`brew install coq`, or `opam install coq`"
)
TESTED_VERSIONS = ("8.16", "8.20", "9.2")
_JOBS, _POLL_SECONDS = 2, 0.01
_REQUIRE = re.compile(rf"^From {LIBRARY} Require (?:Import |Export )?([\w\s]+)\.", re.MULTILINE)


class Outcome(NamedTuple):
    """What a program printed, and why it failed, if it did."""

    output: str
    failure: str | None = None


class _Job(NamedTuple):
    process: subprocess.Popen[bytes]
    output: IO[bytes]
    errors: IO[bytes]

    def outcome(self) -> Outcome:
        status = self.process.returncode
        if status == 0:
            return Outcome(_text(self.output))
        words = " ".join(_text(self.errors).split()) or f"exit status {status}"
        return Outcome("", words if len(words) <= 400 else f"{words[:200]} ... {words[-200:]}")


def _text(stream: IO[bytes]) -> str:
    stream.seek(0)
    return stream.read().decode(errors="replace")


@contextmanager
def _started(program: str, arguments: Sequence[str], folder: Path) -> Iterator[_Job]:
    """Starts the program in the folder, where Coq writes its caches, and kills it when the block ends."""
    if (path := shutil.which(program)) is None:
        raise EngineError(f"{program} was not found: {INSTALL}")
    command = [str(Path(path).absolute()), *arguments]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        try:
            process = subprocess.Popen(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
            )
        except OSError as error:
            raise EngineError(f"{path} does not run ({error.strerror}): {INSTALL}") from None
        try:
            yield _Job(process, output, errors)
        finally:
            process.kill()
            process.wait()


def _run(program: str, arguments: Sequence[str], folder: Path) -> Outcome:
    with _started(program, arguments, folder) as job:
        while job.process.poll() is None:
            check_deadline()
            doing(f"running {program}")
            time.sleep(_POLL_SECONDS)
        return job.outcome()


def version(folder: Path) -> str:
    outcome = _run("coqc", ["--version"], folder)
    if found := re.search(r"version (\S+)", outcome.output):
        return found[1]
    raise EngineError(f"coqc does not say its version ({outcome.failure or 'no such line'}): {INSTALL}")


def copy_sources(sources: Path, folder: Path) -> list[str]:
    """Copies the .v files side by side, and returns their modules' names."""
    copied: dict[str, Path] = {}
    for path in sorted(sources.rglob("*.v")):
        # Otherwise a second Statements.v could overwrite the one that the reader has compared with the paper.
        if (first := copied.setdefault(path.stem.casefold(), path)) != path:
            raise EngineError(f"two Coq files have one name, {first} and {path}: remove one")
        shutil.copyfile(path, folder / path.name)
    return [path.stem for path in copied.values()]


def _requirements(path: Path) -> list[str]:
    """Those of our modules that the file requires."""
    return " ".join(_REQUIRE.findall(path.read_text(encoding="utf-8"))).split()


def compile_modules(folder: Path, modules: Sequence[str]) -> dict[str, Outcome]:
    """Compiles each module after those it requires, two at a time. If one fails, its dependents fail."""
    waiting = {name: set(_requirements(folder / f"{name}.v")) & set(modules) for name in modules}
    running: dict[str, _Job] = {}
    done: dict[str, Outcome] = {}
    with ExitStack() as stack:
        while waiting or running:
            check_deadline()
            for name in [name for name, job in running.items() if job.process.poll() is not None]:
                done[name] = running.pop(name).outcome()
            ready = [name for name, required in waiting.items() if required <= done.keys()]
            if waiting and not ready and not running:
                raise EngineError(f"the Coq files require each other in a circle: {', '.join(waiting)}")
            for name in ready[: _JOBS - len(running)]:
                if failed := sorted(other for other in waiting.pop(name) if done[other].failure):
                    done[name] = done[failed[0]]
                else:
                    arguments = ["-q", "-Q", ".", LIBRARY, f"{name}.v"]
                    running[name] = stack.enter_context(_started("coqc", arguments, folder))
            if running:
                doing(f"Coq has compiled {len(done)} of {len(modules)} files; at {', '.join(running)}")
                time.sleep(_POLL_SECONDS)
    return done


def check_again(folder: Path) -> Outcome:
    """Has `coqchk` check every compiled module, with the part of the standard library that it uses."""
    modules = [f"{LIBRARY}.{path.stem}" for path in sorted(folder.glob("*.vo"))]
    return _run("coqchk", ["-silent", "-Q", ".", LIBRARY, *modules], folder)
