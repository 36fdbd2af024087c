import signal

import pytest

from fjsst.solvers.interrupts import ctrl_c_requests


@pytest.fixture(autouse=True)
def usual_handler():
    """A test runner may have been started with Ctrl-C ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def test_the_first_press_is_a_request_and_the_second_raises():
    with ctrl_c_requests() as interrupted:
        assert not interrupted()
        signal.raise_signal(signal.SIGINT)
        assert interrupted()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


def test_the_usual_handler_comes_back():
    with ctrl_c_requests():
        pass
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_programs_own_handler_is_left_alone():
    presses = []
    signal.signal(signal.SIGINT, lambda *_: presses.append(1))
    with ctrl_c_requests() as interrupted:
        signal.raise_signal(signal.SIGINT)
    assert presses == [1]
    assert not interrupted()
