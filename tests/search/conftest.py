import pytest

from tests.search.engines import Server


@pytest.fixture
def server():
    started = Server()
    yield started
    started.close()


@pytest.fixture
def forbid_processes(monkeypatch):
    def refuse(*_, **__):
        pytest.fail("a process was started")

    return lambda: monkeypatch.setattr("subprocess.Popen", refuse)
