import threading
import time

import pytest

import polyverify as pv
from polyverify.runtime.limits import check_deadline, recording_tries, spend, work_limit
from polyverify.runtime.routes import Route, race, reserve, take_turns


def endless():
    while True:
        check_deadline()
        spend(1000)
        time.sleep(0.001)


def raising(error):
    def run():
        raise error

    return run


def costing(units, answer, seconds=0):
    return lambda: time.sleep(seconds) or spend(units) or answer


def test_counted_turns_ignore_the_clock():
    slow, quick = Route("slow", costing(25, "slow", 0.02), 10), Route("quick", costing(31, "quick"), 10)
    assert take_turns([quick, slow]) == "slow"
    with work_limit(10**6):
        assert race([quick, slow], background=Route("instant", lambda: "instant", 0)) == "slow"


def test_turns_count_against_an_outer_limit():
    answer = "none"
    with work_limit(100):
        answer = take_turns([Route("a", costing(60, "a"), 10), Route("b", costing(60, "b"), 10)])
    assert answer == "none"


@pytest.mark.parametrize("attempt", [race, take_turns])
def test_routes_give_up_reach_limits_or_fail(attempt):
    never, quitter = Route("never", endless, 2000), Route("quitter", lambda: None)
    large, good = Route("large", raising(pv.LimitReached("too large"))), Route("good", lambda: 0)
    assert attempt([never, quitter, large, good]) == 0
    assert attempt([quitter, quitter]) is None
    with pytest.raises(pv.LimitReached, match="too large"):
        attempt([large, quitter])
    with pytest.raises(pv.EngineError):
        attempt([Route("broken", raising(pv.EngineError("a check failed"))), good])
    message = r"0.05 s was reached. Tried before that: quitter"
    with pytest.raises(pv.LimitReached, match=message), pv.time_limit(0.05), recording_tries():
        attempt([quitter, never, never])


@pytest.mark.parametrize("attempt", [race, take_turns])
def test_a_step_that_would_outlast_the_turn_is_not_begun(attempt):
    huge = Route("huge", lambda: reserve(10**9) or "huge")
    assert attempt([huge, Route("small", lambda: "small")]) == "small"
    assert attempt([huge, Route("quitter", lambda: None)]) == "huge"


def test_the_background_overtakes_and_outlasts_the_others():
    rival = Route("rival", lambda: "rival", 20_000)
    assert race([Route("never", endless)], rival) == "rival"
    assert race([Route("large", raising(pv.LimitReached("too large")))], rival) == "rival"
    with pytest.raises(pv.LimitReached, match="too large"):
        race([Route("large", raising(pv.LimitReached("too large")))], Route("quitter", lambda: None, 0))


def test_a_win_does_not_hide_a_rivals_failed_check():
    begun, won = threading.Event(), threading.Event()

    def fail_late():
        begun.set()
        won.wait()
        raise pv.EngineError("a check failed")

    with pytest.raises(pv.EngineError, match="a check failed"):
        race([Route("winner", lambda: begun.wait() and (won.set() or 1))], Route("rival", fail_late, 0))
