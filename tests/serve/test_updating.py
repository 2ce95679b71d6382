"""News sites and updates through the API. The only site is the test's own, on loopback."""

import socket
import time

import pytest

from corpus.store import runs
from tests.serve.serving import get
from yakugo.demo import stories
from yakugo.demo.site import serving
from yakugo.folder import Folder
from yakugo.locking import exclusive
from yakugo.web.app import create_app

BEARER = {"Authorization": "Bearer sesame"}


def ended(client):
    deadline = time.monotonic() + 120
    while (found := get(client, "update")["update"])["outcome"] == "running":
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def test_a_site_is_checked_added_and_removed(new_project):
    client = create_app(new_project).test_client()
    client.post("/api/sources/contact", json={"contact": "desk@courier.example"})
    with serving(stories()[:4]) as site:
        source = {"url": site.feed("ja"), "lang": "ja"}
        new_project.add_source(**source, delay=0)
        found = client.post("/api/sources/check", json=source).json
    assert found["ok"] and "カイト" in found["samples"][-1]["title"]
    assert client.post("/api/sources/remove", json={"url": source["url"]}).json["sources"] == []
    listed = client.post("/api/sources", json=source).json
    assert (listed["sources"][0]["url"], listed["contact"]) == (
        source["url"],
        "desk@courier.example",
    )


@pytest.mark.parametrize(
    ("route", "body", "message"),
    [
        ("sources", {"url": "file:///notes.txt", "lang": "en"}, "starts with http"),
        ("sources", {"url": "https://courier.example/"}, "`lang` is missing"),
        ("sources/contact", {"contact": 'a"\nmt_command = "true'}, "plain ASCII"),
        ("update", {"scheduler": "tcp://courier.example"}, "Unknown parameter"),
    ],
)
def test_the_page_sets_nothing_else(new_project, route, body, message):
    before = (new_project.folder / "yakugo.toml").read_bytes()
    response = create_app(new_project).test_client().post(f"/api/{route}", json=body)
    assert message in response.json["error"]
    assert (new_project.folder / "yakugo.toml").read_bytes() == before


@pytest.mark.parametrize("route", ["sources", "sources/check"])
@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "[::ffff:127.0.0.1]"])
def test_a_shared_page_refuses_a_private_site(new_project, route, host):
    client = create_app(new_project, token="sesame").test_client()
    with serving(stories()[:2]) as site:
        source = {"url": site.feed("en").replace("127.0.0.1", host), "lang": "en"}
        response = client.post(f"/api/{route}", json=source, headers=BEARER)
    assert "private address" in response.json["error"]
    assert site.requests == new_project.status()["sources"] == []


def test_a_site_added_on_a_shared_page_stays_public_only(new_project):
    client = create_app(new_project, token="sesame").test_client()
    source = {"url": "https://courier.example/feed.xml", "lang": "en"}
    assert client.post("/api/sources", json=source, headers=BEARER).status_code == 200
    assert Folder(new_project.folder).settings().sources[0].public_only


def test_an_update_shows_its_stage_and_can_be_cancelled(new_project):
    client = create_app(new_project).test_client()
    assert client.post("/api/update/cancel", json={}).status_code == 409
    with socket.create_server(("127.0.0.1", 0)) as silent:
        silent.settimeout(120)
        new_project.add_source(f"http://127.0.0.1:{silent.getsockname()[1]}/feed.xml", "en")
        assert client.post("/api/update", json={}).json["update"]["outcome"] == "running"
        with silent.accept()[0] as crawler:
            assert client.post("/api/update", json={}).status_code == 409
            while get(client, "update")["update"]["stage"] != "Crawling":
                time.sleep(0.05)
            client.post("/api/update/cancel", json={})
            assert ended(client)["outcome"] == "interrupted"
            crawler.settimeout(60)
            while crawler.recv(4096):  # until the crawler has gone too
                pass
    assert get(client, "status")["runs"][0]["outcome"] == "interrupted"


def test_a_commands_update_is_neither_doubled_nor_cancelled(new_project):
    client = create_app(new_project).test_client()
    folder = Folder(new_project.folder)
    with exclusive(folder), folder.open() as store:
        runs.start(store, "update")
        assert get(client, "update")["update"]["own"] is False
        assert client.post("/api/update", json={}).status_code == 409
        assert client.post("/api/update/cancel", json={}).status_code == 409
    assert get(client, "update")["update"] is None


def test_a_mistake_in_the_settings_is_the_updates_error(new_project):
    client = create_app(new_project).test_client()
    (new_project.folder / "yakugo.toml").write_text("languages = [")
    client.post("/api/update", json={})
    assert "not valid TOML" in ended(client)["error"]
