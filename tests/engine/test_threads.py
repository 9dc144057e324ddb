import itertools
import threading

import pytest

from knockon.engine.threads import granting, meanwhile, on_granted_threads


def test_work_on_the_side_shares_the_granted_threads():
    def threads_used():
        return set(on_granted_threads(lambda _: threading.get_ident(), range(200)))

    with granting(2), meanwhile(threads_used) as aside:
        used = threads_used() | aside()
    assert len(used) <= 2
    assert threading.get_ident() not in used


def test_work_on_the_side_ends_with_the_run_that_it_served():
    begun, ended = threading.Event(), threading.Event()

    def endless():
        try:
            for _ in on_granted_threads(abs, itertools.count()):
                begun.set()
        finally:
            ended.set()

    def fail():
        with granting(2), meanwhile(endless):
            begun.wait()
            raise KeyError

    with pytest.raises(KeyError):
        fail()
    assert ended.wait(60)
