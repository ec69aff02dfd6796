"""`optimize`, `lift` and `separate` are about the orbitope, but a newcomer may well hand them a model."""

import os
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from polyverify.errors import InputError

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
_MEANT = {
    "optimize": "`solve` optimises a model",
    "lift": "`strengthen` lifts a model's inequality to a facet, and `face` tests one",
    "separate": "`cut` finds a facet of a model that cuts off a point",
}
_MODEL_FILES = (".lp", ".mps", ".ine", ".ieq", ".ext", ".poi")


def advice(name: str) -> str:
    return f"`{name}` takes a matrix of numbers for the paper's orbitope, and no model: {_MEANT[name]}"


def is_model_file(given: object) -> bool:
    return isinstance(given, str | os.PathLike) and str(given).lower().removesuffix(".gz").endswith(
        _MODEL_FILES
    )


def refusing_models(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Names the function that was meant, whatever other arguments came with the model."""

    @wraps(function)
    def guarded(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Answer:
        from polyverify.formats.models import is_model  # `--help` loads this module, and nothing heavy.

        if any(is_model(given) or is_model_file(given) for given in (*arguments, *keywords.values())):
            raise InputError(advice(function.__name__))
        return function(*arguments, **keywords)

    return guarded
