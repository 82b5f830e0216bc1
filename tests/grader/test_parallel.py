import gc
import multiprocessing
import os
import time

import pytest

from engine.errors import InvalidError, LimitError
from grader.paper.codes import read_code
from grader.paper.parallel import in_parallel, tidily


def test_results_come_in_order():
    assert list(in_parallel(abs, range(0, -20, -1), workers=2)) == list(range(20))


@pytest.mark.skipif(not hasattr(os, "nice"), reason="This system has no priorities.")
def test_workers_give_way_to_other_work():
    assert set(in_parallel(os.nice, [0, 0], workers=2)) == {min(os.nice(0) + 10, 19)}


def test_a_workers_error_arrives_as_it_is():
    with pytest.raises(InvalidError, match="mistyped"):
        list(in_parallel(read_code, ["K7QM-4XP3", "K7QM-4XP2"], workers=2))


def test_a_worker_that_dies_is_reported():
    with pytest.raises(LimitError, match="has died"):
        list(in_parallel(os._exit, [1, 1], workers=2))


def test_stopping_does_not_wait_for_work_in_hand():
    others, start = multiprocessing.active_children(), time.monotonic()
    results = in_parallel(time.sleep, [0, 60, 60, 60], workers=2)
    next(results)
    results.close()
    assert time.monotonic() - start < 30
    assert set(multiprocessing.active_children()) <= set(others)


def test_garbage_is_collected_again_after_a_sheet_even_a_failed_one():
    assert tidily(lambda _item: gc.isenabled(), None) is False
    assert gc.isenabled()
    with pytest.raises(ValueError, match="invalid literal"):
        tidily(int, "no number")
    assert gc.isenabled()
