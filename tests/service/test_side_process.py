import threading

import pytest

import knockon
from knockon.store.jobs import runners
from knockon.store.jobs.side_process import work_in_a_process
from support.api import answer, api_client, wait_for_end, wait_until
from support.api_studies import small_study


def queue(api, *samples):
    studies = [small_study() | {"sampling": {"samples": count}} for count in samples]
    return {f"/runs/{answer(api.post('/runs', json=study), 202)['id']}": study for study in studies}


@pytest.fixture
def idle_api(tmp_path):
    with api_client(tmp_path) as client:
        client.app.state.runner.stop()
        yield client


def test_a_process_works_off_the_queue_with_the_same_results_and_ends(idle_api):
    runs = queue(idle_api, 500, 600)
    assert work_in_a_process(idle_api.app.state.settings, threading.Event())
    for path, study in runs.items():
        assert answer(idle_api.get(f"{path}/results")) == knockon.run(study)


def test_a_process_ends_with_its_server_in_the_middle_of_a_run(idle_api):
    (path, *_), stopped = queue(idle_api, 50_000_000, 50_000_001), threading.Event()
    server = threading.Thread(target=work_in_a_process, args=(idle_api.app.state.settings, stopped))
    server.start()
    try:
        wait_until(lambda: answer(idle_api.get(path))["status"] == "running", "the run to start")
    finally:
        stopped.set()
        server.join(60)
    assert not server.is_alive()
    assert answer(idle_api.get(path))["status"] == "running"


def test_only_a_long_queue_gets_a_process_and_one_that_fails_is_not_tried_again(idle_api, monkeypatch):
    started = []
    monkeypatch.setattr(runners, "work_in_a_process", lambda *_: bool(started.append(1)))
    monkeypatch.setattr(runners, "QUEUED_FOR_A_PROCESS", 6)
    for count, expected in ((5, []), (12, [1])):
        runs = queue(idle_api, *range(100 * count, 101 * count))
        runner = runners.ThreadRunner(idle_api.app.state.database, idle_api.app.state.settings)
        runner.start()
        try:
            assert {wait_for_end(idle_api, path)["status"] for path in runs} == {"done"}
        finally:
            runner.stop()
        assert started == expected
