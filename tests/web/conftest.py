import http.client
import json
import threading

import pytest

from tests.draw.conftest import browser  # noqa: F401
from tests.web.planner import Planner

pytest.importorskip("fastapi", reason="the extra `web` is not installed")


class Client:
    """Talks to the test's own server."""

    def __init__(self, port):
        self.port, self.address = port, f"http://127.0.0.1:{port}/"

    def send(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return response.status, response.read(), response.headers
        finally:
            connection.close()

    def ask(self, path, body=None, status=200):
        is_json = isinstance(body, dict)
        found, content, _ = self.send(
            "GET" if body is None else "POST",
            f"/api/{path}",
            json.dumps(body) if is_json else body,
            {"Content-Type": "application/json"} if is_json else {},
        )
        assert found == status, content
        return json.loads(content)

    def finish(self, job):
        while (state := self.ask(f"jobs/{job}"))["running"]:
            pass
        return state


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Starts a server on loopback, with the files that a command line would have named."""
    from meetpass.web.server import Server, listen

    monkeypatch.setenv("MEETPASS_CACHE", str(tmp_path))
    running = []

    def start(given=()):
        server, listener = Server(given), listen(0)
        thread = threading.Thread(target=server.run_on, args=(listener,))
        running.append((server, thread))
        thread.start()
        return Client(listener.getsockname()[1])

    yield start
    for server, thread in running:
        server.should_exit = True
        thread.join()


@pytest.fixture
def client(serve):
    return serve()


@pytest.fixture
def sit_down(browser, serve):  # noqa: F811
    """Opens the page. A console error, or a request to anywhere else, fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    page, faults = context.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))

    def open_page(given=()):
        address = serve(given).address
        page.on("request", lambda r: address in r.url or faults.append(r.url))
        return Planner(page, address)

    yield open_page
    context.close()
    assert faults == []


@pytest.fixture
def planner(sit_down):
    return sit_down()
