from threading import Barrier, Event

import pytest

from mapcert.support.i18n import current_language, speaking
from mapcert.support.threads import side_by_side


def test_work_overlaps_and_is_handed_over_in_the_order_and_language_asked_for():
    both = Barrier(2, timeout=60)

    def work(item):
        both.wait()
        yield from (item, current_language())

    with speaking("zh"), side_by_side(work, "ab", 2, pytest.fail) as results:
        assert [*results("b"), *results("a")] == ["b", "zh", "a", "zh"]


def test_what_came_before_a_failure_is_kept_and_the_other_work_goes_on():
    def work(number):
        yield number
        yield 6 // number

    with side_by_side(work, [0, 3], 2, pytest.fail) as results:
        failing = results(0)
        assert next(failing) == 0
        with pytest.raises(ZeroDivisionError):
            next(failing)
        assert list(results(3)) == [3, 2]


def test_an_interruption_stops_the_work_that_runs_and_begins_no_more():
    running, stopped, begun = Event(), Event(), []

    def work(item):
        running.set()
        begun.append((item, stopped.wait(60)))
        return ()

    with pytest.raises(KeyboardInterrupt), side_by_side(work, "abc", 1, stopped.set):
        running.wait(60)
        raise KeyboardInterrupt
    assert begun == [("a", True)]
