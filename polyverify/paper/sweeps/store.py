"""A folder of finished cases, one file each."""

import json
from pathlib import Path
from typing import Any

from polyverify.errors import InputError
from polyverify.paper.claims.report import Verification
from polyverify.paper.sweeps.case import Case, code_version, engine_versions
from polyverify.runtime.files import PathLike, write_lines

FORMAT, VERSION = "polyverify-sweep-case", 1
_MAX_BYTES = 50_000_000


def is_finished(result: Verification) -> bool:
    """A limit or a crash may not recur. A claim that is "not checked" will be so again."""
    return all(claim.verdict != "undecided" or claim.method == "not checked" for claim in result)


def read_case(path: Path) -> tuple[Any, Verification]:
    """What made the stored case, and its verdicts."""
    try:
        if path.stat().st_size > _MAX_BYTES:
            raise ValueError(f"it is larger than {_MAX_BYTES:,} bytes")
        record = json.loads(path.read_bytes())
        if (record["format"], record["version"]) != (FORMAT, VERSION):
            raise ValueError(f"it is not version {VERSION} of {FORMAT}")
        return record["made_by"], Verification.from_json(record["result"])
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: not a stored case: {error!s:.120}") from None


class Store:
    def __init__(self, folder: PathLike) -> None:
        self._folder, self._engines = Path(folder), engine_versions()
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None

    def _path(self, case: Case) -> Path:
        return self._folder / f"case-{case.p}-{case.q}.json"

    def _made_by(self, case: Case) -> dict[str, Any]:
        options = {"claims": case.claims, "method": case.method, "engine": case.engine, "force": case.force}
        return {"polyverify": code_version(), "engines": self._engines, **options}

    def get(self, case: Case) -> Verification | None:
        """The stored result, if this code gave it for this very question."""
        try:
            made_by, result = read_case(self._path(case))
        except InputError:
            return None
        answered = (result.p, result.q, [claim.id for claim in result])
        same = made_by == self._made_by(case) and answered == (case.p, case.q, case.claims)
        return result if same and is_finished(result) else None

    def put(self, case: Case, result: Verification) -> None:
        if is_finished(result):
            record = {
                "format": FORMAT,
                "version": VERSION,
                "made_by": self._made_by(case),
                "result": result.to_json(),
            }
            write_lines(self._path(case), [json.dumps(record, indent=1)])
