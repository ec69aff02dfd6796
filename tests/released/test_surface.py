"""What a released version offered still works. Never edit the pinned files; add one for each release."""

import json
from functools import reduce
from pathlib import Path

import pytest

import polyverify as pv
from tests.released.surface import call_shape, command_flags

RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*.json"))]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release["version"])


@each_release
def test_released_calls_keep_their_parameters(release):
    for name, then in release["calls"].items():
        thing = reduce(getattr, name.split("."), pv)
        if then is not None:
            now = call_shape(thing)
            assert now["positional"][: len(then["positional"])] == then["positional"], name
            assert set(then["keywords"]) <= {*now["positional"], *now["keywords"]}, name
            assert set(now["required"]) <= set(then["required"]), name


@each_release
def test_released_commands_keep_their_flags(release):
    now = command_flags()
    for command, flags in release["commands"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(now[command][flag]), (command, flag)
