import json
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from distributed import Client

from tests.archive.world import stories as unpaired_stories
from tests.archive.world import world
from tests.news.test_shards import LEXICON, SHARDS, memory, rebuilt, tiny_budget
from tests.news.velmora import add, table
from yakugo import Project, YakugoError
from yakugo.demo import stories

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def dask(folder, *arguments):
    folder.mkdir()
    command = [sys.executable, "-P", "-m", "dask", *arguments, *LOOPBACK]
    process = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler, and two workers that each have a folder of their own."""
    announced = tmp_path / "scheduler.json"
    with dask(tmp_path / "s", "scheduler", "--port", "0", "--scheduler-file", str(announced)):
        for _ in range(600):
            if announced.exists() and announced.read_text().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads(announced.read_text())["address"]
        worker = ("worker", address, "--no-nanny", "--nthreads", "1")
        with dask(tmp_path / "a", *worker) as first, dask(tmp_path / "b", *worker):
            with Client(address, set_as_default=False) as client:
                client.wait_for_workers(2, timeout=60)
            yield address, first


def test_a_cluster_gives_the_local_lexicon_also_when_a_worker_is_killed(news, cluster, tmp_path):
    address, victim = cluster
    project = Project.create(tmp_path / "project", ("en", "ja"))
    add(project, stories())
    with Client(address, set_as_default=False) as client:
        client.get_task_stream()
        project.update(scheduler=address)
        ran = {task["key"].split("-")[0] for task in client.get_task_stream()}
    assert {"_analyse", "match", "_rank"} <= ran
    assert table(project, LEXICON) == table(news, LEXICON)

    def kill_midway(stage, done, total):
        if stage.startswith("Ranking"):
            victim.kill()

    Project(project.folder, progress=kill_midway).update(rebuild=True, scheduler=address)
    assert victim.wait(5) < 0
    assert table(project, LEXICON) == table(news, LEXICON)


def test_shards_and_comparable_text_are_learned_on_the_workers(cluster, tmp_path):
    address, victim = cluster
    local = world(tmp_path / "local", memory=memory(200), articles=unpaired_stories("text", 60))
    project = local.backup(tmp_path / "project")
    rebuilt(local)

    def kill_midway(stage, done, total):
        if (stage, done) == (SHARDS, 1):
            victim.kill()

    with Client(address, set_as_default=False) as client, tiny_budget():
        client.get_task_stream()
        Project(project.folder, progress=kill_midway).update(rebuild=True, scheduler=address)
        ran = {task["key"].split("-")[0] for task in client.get_task_stream()}
    assert victim.wait(5) < 0
    assert {"learned_from_sample", "_learn", "_count_first", "_count_more"} <= ran
    assert table(project, LEXICON) == table(local, LEXICON)


def test_a_malformed_address_is_explained(copy):
    with pytest.raises(YakugoError, match=r"nonsense://127\.0\.0\.1:1: no Dask scheduler"):
        copy.update(rebuild=True, scheduler="nonsense://127.0.0.1:1")
