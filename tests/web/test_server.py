"""The JSON API, its guards and the command."""

import base64
import json
import signal
import subprocess
import sys

import pytest

import meetpass
from meetpass import formats
from meetpass.model.errors import InputError
from meetpass.web import guard, jobs, uploads
from meetpass.web.server import listen, take_files
from tests.web.cases import STOPS, crowded_line, feed_zip
from tests.web.conftest import Client


@pytest.fixture
def valley():
    return meetpass.example("valley").to_dict()


def test_only_its_own_host_and_origin_are_answered(client):
    own = f"localhost:{client.port}"
    allowed = [{}, {"Host": own, "Origin": f"http://{own}", "Sec-Fetch-Site": "same-origin"}]
    refused = [
        {"Host": "example.org"},
        {"Host": "localhost.example.org", "X-Errors": "inline"},
        {"Origin": "https://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ]
    statuses = [client.send("GET", "/api/start", None, each)[0] for each in allowed + refused]
    assert statuses == [200] * len(allowed) + [403] * len(refused)
    assert "default-src 'none'" in client.send("GET", "/")[2]["Content-Security-Policy"]


def test_no_path_in_a_request_is_read(client, tmp_path, valley):
    path = tmp_path / "line.json"
    path.write_text(json.dumps(valley))
    for address in ("/static/../app.py", "/static/%2e%2e/app.py", f"/{path}"):
        assert client.send("GET", address)[0] == 404
    assert "no longer held" in client.ask("read", {"uploads": [str(path)]}, 422)["error"]
    upload = client.ask(f"uploads?name={path}", b"")
    assert "empty" in client.ask("read", {"uploads": [upload]}, 422)["error"]
    options = {"line": str(path)}
    assert "line" in client.ask("read", {"uploads": [upload], "options": options}, 422)["error"]


def test_a_large_body_is_refused_before_it_is_read(client):
    for path, limit in (("uploads?name=a", guard.MAX_FILE_BYTES), ("review", guard.MAX_JSON_BYTES)):
        assert client.send("POST", f"/api/{path}", b"", {"Content-Length": limit + 1})[0] == 413
    assert client.send("POST", "/api/review", b"", {"Transfer-Encoding": "chunked"})[0] == 411


def test_old_uploads_make_room_but_those_of_the_command_line_stay(monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 10)
    given = uploads.Upload("given", b"0" * 20)
    held = uploads.Uploads([given])
    old, new = (held.add(uploads.Upload(name, b"1" * 6)) for name in "ab")
    assert (held.find(given.id).name, held.find(new).name) == ("given", "b")
    with pytest.raises(InputError, match="Open it again"):
        held.find(old)


def test_the_number_of_solves_is_limited(client):
    question = {"scenario": crowded_line(), "time_limit": 600, "workers": 1}
    running = [client.ask("solve", question) for _ in range(jobs.MOST_RUNNING)]
    assert "running already" in client.ask("solve", question, 429)["error"]
    client.ask(f"jobs/{running[0]}/stop", {})
    client.finish(running[0])
    client.ask("solve", question)
    client.ask("solve", {**question, "time_limit": 10**6}, 422)


def test_a_scenario_without_a_timetable_says_why(client, valley):
    valley["trains"][0]["not_after"] = "06:10"
    state = client.finish(client.ask("solve", {"scenario": valley, "workers": 1}))
    assert state["outcome"] is None
    assert "F1" in state["failure"]


@pytest.mark.parametrize(
    "body", [b"", b"{", b"[]", b'{"scenario": 3}', b'{"scenario": {}}', b"\xff"]
)
def test_a_wrong_request_gets_a_message(client, body):
    for path in ("move", "solve", "write", "read", "replan"):
        status, content, _ = client.send(
            "POST", f"/api/{path}", body, {"Content-Type": "application/json"}
        )
        assert status in (400, 422)
        assert json.loads(content)["error"]


def test_faults_name_their_cells(client, valley):
    valley["rules"]["headway"] = "long"
    valley["stations"][1]["km"] = "far"
    valley["sections"][1]["headway"] = -1
    valley["classes"]["local"]["speed"] = 0
    del valley["trains"][2]["from"]
    faults = client.ask("review", {"scenario": valley})["faults"]
    assert [(each["table"], each["row"], each["key"]) for each in faults] == [
        ("rules", None, "headway"),
        ("stations", 1, "km"),
        ("sections", 1, "headway"),
        ("classes", "local", "speed"),
    ]
    lone = meetpass.example("valley").to_dict() | {"trains": valley["trains"]}
    (fault,) = client.ask("review", {"scenario": lone})["faults"]
    assert (fault["table"], fault["row"], fault["key"]) == ("trains", 2, "from")


def test_a_move_takes_the_wishes_along_but_not_the_limit_and_stops_at_midnight(client, valley):
    def moved(seconds):
        question = {"scenario": valley, "train": "F1", "seconds": seconds}
        train = client.ask("move", question)["scenario"]["trains"][0]
        return train["ready"], train["due"], train["not_after"]

    assert moved(600) == ("06:10", "07:10", "09:00")
    assert moved(-86400) == ("00:00", "01:00", "09:00")


def test_a_network_offers_its_lines_and_each_can_be_read(client):
    upload = client.ask("uploads?name=woods.zip", feed_zip())
    choices = client.ask("read", {"uploads": [upload]})["choices"]
    assert choices["dates"] == ["2020-01-06", "2020-02-02"]
    assert "--" not in choices["message"]
    assert {line["route"] for line in choices["lines"]} == {None, "main", "branch"}
    assert any(STOPS[-1] in (line["ends"] or ()) for line in choices["lines"])
    for line in choices["lines"]:
        options = {"date": "2020-01-08", "ends": line["ends"], "route": line["route"]}
        opened = client.ask("read", {"uploads": [upload], "options": options})
        assert opened["scenario"]["trains"]
        assert "under Rules" in str(opened["notes"])
        assert "--" not in str(opened["notes"])


def test_a_download_opens_again(client, valley):
    for to in ("xlsx", "toml", "tables"):
        content = base64.b64decode(client.ask("write", {"scenario": valley, "to": to})["content"])
        opened = client.ask("read", {"uploads": [client.ask("uploads?name=again", content)]})
        assert len(opened["scenario"]["trains"]) == len(valley["trains"])


def test_a_displib_problem_is_solved(client):
    steps = [{"start_ub": 0, "min_duration": 5, "successors": [1]}, {"successors": []}]
    cost = {"type": "op_delay", "train": 0, "operation": 1, "coeff": 2}
    problem = json.dumps({"trains": [steps], "objective": [cost]}).encode()
    reading = {"uploads": [client.ask("uploads?name=problem.json", problem)]}
    assert client.ask("read", reading)["displib_trains"] == 1
    outcome = client.finish(client.ask("solve-displib", reading))["outcome"]
    assert json.loads(outcome["file"])["objective_value"] == 10


def test_openapi_describes_every_route(client):
    paths = json.loads(client.send("GET", "/openapi.json")[1])["paths"]
    assert {"/api/solve", "/api/read", "/api/replan", "/api/siding"} <= paths.keys()
    for operation in (each for path in paths.values() for each in path.values()):
        assert operation["description"]
        assert operation["responses"]["200"]["content"]["application/json"]["schema"]


def test_the_command_line_refuses_a_wrong_file_but_not_one_that_needs_a_choice():
    assert len(take_files(formats.Source.from_bytes("woods.zip", feed_zip()))) == 1
    with pytest.raises(InputError, match=r"wrong\.toml"):
        take_files(formats.Source.from_bytes("wrong.toml", b"stations = ["))


def test_it_listens_on_loopback_and_names_a_port_that_is_in_use():
    with listen(0) as listener:
        host, port = listener.getsockname()
        assert host == "127.0.0.1"
        with pytest.raises(InputError, match="in use"):
            listen(port)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_the_command_serves_a_file_and_ends_cleanly_during_a_solve(tmp_path):
    path = tmp_path / "line.json"
    path.write_text(json.dumps(crowded_line()))
    command = [sys.executable, "-m", "meetpass", "serve", path, "--port", "0", "--no-browser"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    try:
        client = Client(int(process.stdout.readline().rpartition(":")[2].strip("/\n")))
        opened = client.ask("read", {"uploads": client.ask("start")["uploads"]})
        client.ask("solve", {"scenario": opened["scenario"], "time_limit": 600, "workers": 1})
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=60)
    finally:
        process.kill()
    assert (process.returncode, "Traceback" in errors) == (0, False)
