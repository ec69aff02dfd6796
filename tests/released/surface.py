"""The names, parameters and flags that programs rely on. Run at a release, it prints them for pinning."""

import argparse
import inspect
import json

import polyverify as pv
from polyverify.cli.arguments import build_parser

POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def call_shape(function):
    listed = [item for item in inspect.signature(function).parameters.values() if item.name != "self"]
    return {
        "positional": [item.name for item in listed if item.kind in POSITIONAL],
        "keywords": [item.name for item in listed if item.kind == item.KEYWORD_ONLY],
        "required": [
            item.name
            for item in listed
            if item.default is item.empty and item.kind in (*POSITIONAL, item.KEYWORD_ONLY)
        ],
    }


def command_flags():
    [commands] = (
        action for action in build_parser()._actions if isinstance(action, argparse._SubParsersAction)
    )
    return {
        name: {
            flag: sorted(action.choices or []) for action in parser._actions for flag in action.option_strings
        }
        for name, parser in commands.choices.items()
    }


if __name__ == "__main__":
    from docs.write_api import documented, lookup, parameters

    calls = {
        name: call_shape(lookup(name)) if parameters(lookup(name)) is not None else None
        for name in documented()
    }
    print(json.dumps({"version": pv.__version__, "calls": calls, "commands": command_flags()}, indent=1))
