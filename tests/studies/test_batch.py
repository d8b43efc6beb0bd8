import json
import os
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError

import pytest

import meetpass
from meetpass.studies.batch import journal, pools, running
from meetpass.studies.loops import study

# Too little work for a proof, so that equal results come from equal searches.
HALTS = ["Ojasca h.", "Unguriu h.", "Măgura hcv.", "Bădila h.", "Cislău hcv.", "Nehoiu h."]
OPTIONS = {"work": 30, "runs": 2, "at": HALTS}


@pytest.fixture(scope="module")
def line():
    return meetpass.example("buzau")


@pytest.fixture(scope="module")
def expected(line):
    answer = meetpass.loops(line, workers=1, **OPTIONS)
    assert answer.present.status == "feasible"
    return answer.to_dict()


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MEETPASS_CACHE", str(tmp_path))


def journals():
    return list(journal.journal_folder().glob("*"))


def test_processes_give_the_same_answer_from_a_script_with_no_guard(expected, tmp_path):
    script = tmp_path / "plain.py"
    script.write_text(
        "import json, meetpass\n"
        "from meetpass.studies.batch import running\n"
        "running.ALONE_SECONDS = 0\n"
        f"answer = meetpass.loops(meetpass.example('buzau'), workers=2, **{OPTIONS!a})\n"
        "print(json.dumps(answer.to_dict()))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert done.stderr == ""
    assert json.loads(done.stdout) == expected


def test_a_study_resumes_without_solving_anything_twice(line, expected, monkeypatch):
    solved, solve, stop = [], study.solve_with_works, threading.Event()

    def solve_with_works(packed, job):
        solved.append(job)
        outcome = solve(packed, job)
        if len(solved) == 9:
            stop.set()
        return outcome

    monkeypatch.setattr(study, "solve_with_works", solve_with_works)
    with pytest.raises(CancelledError):
        meetpass.loops(line, workers=1, stop=stop, **OPTIONS)
    (path,) = journals()
    path.write_bytes(path.read_bytes() + b'\n{"job": "cut sho')
    heard = []
    answer = meetpass.loops(line, workers=1, on_progress=lambda *n: heard.append(n), **OPTIONS)
    assert answer.to_dict() == expected
    assert heard[-1] == (len(solved), len(solved))
    assert len(set(solved)) == len(solved)
    assert not journals()


def test_a_changed_study_does_not_take_another_s_results():
    def run(name):
        with running.Batch(name, running.Venue(workers=1)) as batch:
            results.append(batch.run(lambda _, job: [name, job], None, [1]))
            raise KeyboardInterrupt

    results = []
    for name in ("first", "second"):
        with pytest.raises(KeyboardInterrupt):
            run(name)
    assert results == [[["first", 1]], [["second", 1]]]


def test_a_cache_that_cannot_be_written_costs_only_the_resuming(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("MEETPASS_CACHE", str(tmp_path / "file"))
    with pytest.warns(UserWarning, match="could not resume"):
        assert meetpass.loops(meetpass.example("valley"), workers=1).options


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two workers on loopback: its address, and the three processes."""
    distributed = pytest.importorskip("distributed")
    card, processes = tmp_path / "scheduler.json", []

    def start(role, *flags):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--scheduler-file", str(card), *flags]
        env = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
        processes.append(subprocess.Popen(command, env=env, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--nthreads", "1", "--no-nanny")
        deadline = time.monotonic() + 60
        while not (card.exists() and card.read_text().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        address = json.loads(card.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_and_then_its_scheduler(cluster, line, expected, monkeypatch):
    address, (scheduler, worker, _) = cluster

    def killing(process):
        return lambda done, _: process.kill() if done == 7 else None

    answer = meetpass.loops(line, cluster=address, on_progress=killing(worker), **OPTIONS)
    assert worker.poll() is not None
    assert answer.to_dict() == expected

    with monkeypatch.context() as other_release:
        other_release.setattr(meetpass, "__version__", "99", raising=False)
        with pytest.raises(meetpass.InputError, match="Install meetpass 99 on every worker"):
            meetpass.loops(line, cluster=address, **OPTIONS)

    monkeypatch.setattr(pools, "CONNECT_SECONDS", 1)
    with pytest.raises(meetpass.InputError, match="stopped answering"):
        meetpass.loops(line, cluster=address, on_progress=killing(scheduler), **OPTIONS)
    assert journals()
    assert meetpass.loops(line, workers=1, **OPTIONS).to_dict() == expected


def test_no_scheduler_at_the_address(line, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(meetpass.InputError, match="no Dask scheduler answers"):
            meetpass.loops(line, cluster=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


def test_a_cluster_needs_its_extra(line, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(meetpass.InputError, match=r"meetpass\[cluster\]"):
        meetpass.loops(line, cluster="anywhere")
