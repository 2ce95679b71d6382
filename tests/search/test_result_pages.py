from ipaddress import ip_address

import pytest

from corpus.store import web
from crawler.http.addresses import may_fetch
from crawler.search import search
from tests.search.engines import Server, configured, searxng
from tests.search.pretend_network import collect_there

TEXT = "中央銀行は金利を据え置いた。物価の上昇は緩やかになると見ている。"
PAGE = (
    f"<html><body><nav><a href='/'>トップ</a></nav><article><p>{TEXT}</p></article></body></html>"
)


def texts(store):
    return [result.text for result in web.found(store, "ja", ["銀行"])["銀行"].results]


def test_pages_of_a_private_engine_are_read_as_robots_txt_allows(store, server):
    paths = ["/a", "/moved", "/secret/b", "/sneaky", "/gone", "/photo", "/loop", "/flaky"]
    outages = [(500, {}, "")]
    server.routes = {
        "/search": searxng({"銀行": [server.url + path for path in paths]}),
        "/robots.txt": "User-agent: yakugo\nDisallow: /secret/\n",
        "/a": (200, {"Content-Type": "text/html; charset=Shift_JIS"}, PAGE.encode("cp932")),
        "/moved": (301, {"Location": "/a"}, ""),
        "/sneaky": (302, {"Location": "/secret/c"}, ""),
        "/photo": (200, {"Content-Type": "image/png"}, b"\x89PNG"),
        "/loop": (302, {"Location": "/loop"}, ""),
        "/flaky": lambda seen: outages.pop() if outages else PAGE,
    }
    settings = configured(ja=("searxng", server.url), pages=True)

    report = search(store.path, settings, [("ja", "銀行")])

    assert texts(store) == [TEXT, TEXT, *[None] * 6]
    once = dict.fromkeys(["HTTP 404", "not text", "too many redirects", "HTTP 500"], 1)
    assert report.skipped_pages == {"robots.txt": 2, **once}
    assert not any(path.startswith("/secret") for path in server.paths())

    server.seen.clear()
    search(store.path, settings, [("ja", "銀行")])
    assert server.paths() == ["/robots.txt", "/flaky"]
    assert texts(store)[-1] == TEXT


@pytest.fixture
def private():
    try:
        started = Server("127.0.0.2")
    except OSError:
        pytest.skip("this system has only one loopback address")
    yield started
    started.close()


def test_a_public_engine_cannot_lead_to_a_private_address(store, server, private, monkeypatch):
    monkeypatch.setattr("crawler.search.run._collect", collect_there)
    monkeypatch.setenv("no_proxy", "*")
    site, intranet = f"http://site.test:{server.port}", f"http://intranet.test:{private.port}"
    urls = [
        f"{site}/a",
        f"http://rebinding.test:{server.port}/a",  # public only the first time it is looked up
        f"{private.url}/a",
        f"{intranet}/a",
        f"{site}/inward",
        f"{server.url}/a",  # its robots.txt leads inward
        f"http://site.test@127.0.0.2:{private.port}/a",
    ]
    inward = (302, {"Location": f"{intranet}/a"}, "")
    private.routes = {"/a": PAGE}
    server.routes = {
        "/search": searxng({"銀行": urls}),
        "/robots.txt": lambda seen: inward if seen.headers["Host"].startswith("127") else "",
        "/a": PAGE,
        "/inward": inward,
    }

    report = search(store.path, configured(ja=("searxng", site)), [("ja", "銀行")], pages=True)

    assert private.seen == []
    assert texts(store) == [TEXT, TEXT, *[None] * 5]
    assert report.skipped_pages == {"private address": 5}


@pytest.mark.parametrize(
    "page",
    [
        "127.0.0.1",
        "10.1.2.3",
        "172.16.0.1",
        "192.168.1.1",
        "100.64.0.1",
        "0.0.0.0",
        "224.0.0.1",
        "::1",
        "fd00::1",
        "::ffff:10.0.0.1",
        "64:ff9b::a00:1",
        "2002:a00:1::",
    ],
)
def test_private_addresses_need_a_private_engine(page):
    assert may_fetch(ip_address(page), ip_address("192.168.0.9"))
    assert not may_fetch(ip_address(page), ip_address("93.184.216.34"))
    assert not may_fetch(ip_address(page), None)


def test_public_addresses_are_always_allowed_and_link_local_ones_never():
    assert may_fetch(ip_address("93.184.216.34"), None)
    assert not may_fetch(ip_address("169.254.1.1"), ip_address("127.0.0.1"))
