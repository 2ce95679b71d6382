"""Other addresses appear here only as arguments of the app object; nothing connects to them."""

import socket

import pytest

from settings.errors import YakugoError
from yakugo.web.app import create_app
from yakugo.web.server import serve

TOKEN = "a long sécret; for tests"
DECISION = {"term": "tidal kite", "translation": "潮流カイト"}


@pytest.fixture
def open_client(new_project):
    return create_app(new_project).test_client()


def every_route(app):
    return [
        (method, rule.rule)
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/api/")
    ]


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:8765", "127.0.0.1:80", "[::1]:8765"])
def test_loopback_names_are_served(open_client, host):
    assert open_client.get("/api/project", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize("host", ["news.example", "localhost.news.example", "127.0.0.1.example"])
@pytest.mark.parametrize("path", ["/", "/api/project"])
def test_other_names_are_refused(open_client, host, path):
    response = open_client.get(path, headers={"Host": host})
    assert response.status_code == 403
    assert "loopback" in response.json["error"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://news.example"},
        {"Origin": "http://localhost:9"},
        {"Origin": "null"},
        {"Host": "news.example"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_other_sites_can_neither_read_nor_decide(open_client, new_project, headers):
    for method, path in every_route(open_client.application):
        assert open_client.open(path, method=method, headers=headers).status_code == 403
    assert open_client.post("/api/accept", json=DECISION, headers=headers).status_code == 403
    assert new_project.decisions() == []


@pytest.mark.parametrize(
    "kind", ["application/x-www-form-urlencoded", "multipart/form-data", "text/plain"]
)
def test_no_route_takes_a_form(open_client, kind):
    for method, path in every_route(open_client.application):
        if method == "POST":
            assert open_client.post(path, data=DECISION, content_type=kind).status_code == 415


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.7", "desk.example"])
@pytest.mark.parametrize("token", [None, "", " "])
def test_any_other_address_needs_a_token(new_project, host, token):
    with pytest.raises(YakugoError, match="needs a token"):
        create_app(new_project, host, token)


def test_the_token_guards_every_route(new_project):
    app = create_app(new_project, "0.0.0.0", TOKEN)
    client = app.test_client()
    for method, path in set(every_route(app)) - {("POST", "/api/session")}:
        for headers in ({}, {"Authorization": "Bearer wrong"}):
            assert client.open(path, method=method, headers=headers).status_code == 401
    bearer = f"Bearer {TOKEN.encode().decode('latin-1')}"
    headers = {"Authorization": bearer, "Host": "desk.example:8765"}
    assert client.get("/api/project", headers=headers).status_code == 200


def test_signing_in_sets_a_cookie_that_is_not_the_token(new_project):
    client = create_app(new_project, token=TOKEN).test_client()
    assert client.post("/api/session", json={"token": "wrong"}).status_code == 401
    cookie = client.post("/api/session", json={"token": TOKEN}).headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie and "long" not in cookie
    assert client.get("/api/project").status_code == 200


@pytest.mark.parametrize("path", ["/", "/static/main.js", "/api/project", "/nothing"])
def test_every_response_has_a_strict_policy(open_client, path):
    with open_client.get(path) as response:
        policy = response.headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'") and "unsafe" not in policy
        assert response.headers["X-Content-Type-Options"] == "nosniff"


def test_only_the_pages_own_files_are_served(open_client):
    assert open_client.get("/static/%2e%2e/app.py").status_code == 404


def test_a_port_in_use_is_explained(new_project):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(YakugoError, match=f"port {port} .* in use.*--port"):
            serve(new_project, port=port)
