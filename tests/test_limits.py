import pickle
import time
from threading import Event

import pytest

import polyverify as pv
from polyverify.runtime import progress
from polyverify.runtime.limits import Overtaken, attempting, check_deadline, recording_tries, tried, until


def test_a_limit_names_the_innermost_step_what_was_tried_and_all_advice():
    with (
        pytest.raises(pv.LimitReached) as caught,
        recording_tries(),
        attempting("deciding", "a smaller case"),
    ):
        tried("a search found nothing")
        with attempting("listing", "another engine"):
            raise pv.LimitReached("the memory ran out")
    assert str(pickle.loads(pickle.dumps(caught.value))) == (
        "the memory ran out, while listing. Tried before that: a search found nothing. "
        "Try next: a smaller case; or another engine"
    )


def test_a_long_step_shows_itself_and_a_short_one_is_silent(monkeypatch, capsys):
    with pv.show_progress(), attempting("listing"):
        check_deadline()
        assert not capsys.readouterr().err
        later = time.monotonic() + 10
        monkeypatch.setattr(progress.time, "monotonic", lambda: later)
        check_deadline()
        check_deadline()
    assert capsys.readouterr().err == "[10 s] listing\n"


def test_work_is_called_off_only_inside_its_block():
    with until(stop := Event()):
        check_deadline()
        stop.set()
        with pytest.raises(Overtaken):
            check_deadline()
    check_deadline()


@pytest.mark.parametrize("method", ["vertices", "spanning_set", "facets", "describe"])
def test_a_polyhedrons_methods_take_a_timeout(method):
    with pytest.raises(pv.LimitReached, match="time limit"):
        getattr(pv.formulation("sci", 4, 3), method)(timeout=1e-9)
