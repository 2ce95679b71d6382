"""Servers that misbehave, and crawls that are killed."""

import gzip
import os
import signal
import socket
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from corpus.store.crawls import source_health
from crawler import limits
from tests.crawler.site import article, in_turn, index, reply, rss, sitemap, story

ROOT = Path(__file__).parents[3]


def endless(handler):
    handler.send_response(200)
    handler.send_header("Connection", "close")
    handler.end_headers()
    while True:
        handler.wfile.write(b"<p>and so on</p>" * 65536)


def cut_short(handler):
    reply(200, story(9).encode()[:400], Content_Length=5000)(handler)
    handler.close_connection = True


def test_a_bad_page_costs_itself_alone_and_a_passing_failure_is_retried(site, store):
    bomb = gzip.compress(b" " * (limits.PAGE_BYTES + 1), 1)
    site.pages |= {
        "/bad/stall": site.stall,
        "/bad/loop": reply(302, Location="/bad/loop"),
        "/bad/cut": cut_short,
        "/bad/endless": endless,
        "/bad/bomb": reply(200, bomb, Content_Encoding="gzip"),
        "/bad/error": reply(500),
        "/bad/file": reply(302, Location="file:///nowhere"),
        "/bad/pages": article(after='<a href="?page=2">2</a>'),
        "/flaky": in_turn(reply(503), story(3)),
    }
    for page in range(2, limits.ARTICLE_PAGES + 2):
        site.pages[f"/bad/pages?page={page}"] = story(
            page, after=f'<a href="?page={page + 1}">»</a>'
        )
    bad = [path for path in site.pages if path.startswith("/bad") and "?" not in path]
    site.pages["/sitemap.xml"] = sitemap([*bad, "/flaky", *site.publish([1, 2])])

    (report,) = site.crawl(store, "/sitemap.xml", timeout=2)

    assert sorted(site.stored(store)) == ["/flaky", "/news/1.html", "/news/2.html"]
    assert report.rejected == {"too large": 2, "off site": 1, "too many pages": 1}
    assert sorted(failure.removeprefix(site.base) for failure in report.failures) == [
        "/bad/cut: cut short",
        "/bad/error: HTTP error (500)",
        "/bad/loop: too many redirects",
        "/bad/stall: timed out",
    ]
    assert report.reached and not report.ok

    site.pages |= {path: story(number) for number, path in enumerate(bad, 10)}
    (report,) = site.crawl(store, "/sitemap.xml")
    assert (report.fetched, report.stored, report.ok) == (4, 4, True)


def test_a_bad_source_costs_itself_alone(site, other_site, store):
    good, salvaged, *deep = site.publish([1, 2, 3])
    site.pages |= {
        "/good": rss([good]),
        "/broken": sitemap([salvaged, "/news/cut.html"])[:-30],
        "/noise": bytes(range(256)) * 9,
        "/bomb.xml.gz": gzip.compress(b" " * (limits.LISTING_BYTES + 1), 1),
        "/elsewhere": rss([f"{other_site.base}/story"]),
        "/nest/9": sitemap(deep),
    }
    site.pages |= {
        f"/nest/{n}": sitemap([f"/nest/{n + 1}", "/nest/0"], "sitemap") for n in range(9)
    }
    other_site.pages["/robots.txt"] = reply(503)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        down = site.source("") | {"url": f"http://127.0.0.1:{unused.getsockname()[1]}/feed"}
        sources = ["/good", "/broken", "/noise", "/bomb.xml.gz", "/elsewhere", "/nest/0"]
        reports = site.crawl(store, *sources, other_site.source("/feed"), down)

    assert sorted(site.stored(store)) == [good, salvaged]
    assert reports[0].ok and "nested too deeply" in reports[5].rejected
    causes = ["broken XML", "not a feed", "too large", "`sites`", "503, at robots.txt", "refused"]
    for report, cause in zip(reports[1:5] + reports[6:], causes, strict=True):
        assert cause in report.failures[0]
    assert set(other_site.asked()) == {"/robots.txt"} and not site.asked("/news/cut")
    (health,) = source_health(store, [down["url"]])
    assert health.stale and health.last_success is None and "refused" in health.why


def test_a_long_retry_after_outlasts_the_run(site, store):
    site.pages["/feed"] = rss(site.publish([1, 2, 3]))
    site.pages["/news/1.html"] = reply(429, Retry_After=3600)
    (report,) = site.crawl(store, site.source("/feed", delay=0.05))
    assert site.asked("/news") == ["/news/1.html"]
    assert report.waiting == 3 and "pause of 3600 seconds" in report.failures[0]
    (report,) = site.crawl(store, "/feed")
    assert not site.log and "pause until" in report.failures[0]


SCRIPT = """
import sys
sys.path[0] = {root!r}
from pathlib import Path
from crawler.news import crawl
from settings.project import Settings
try:
    crawl(Path({store!r}), Settings.model_validate_json({settings!r}))
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_crawl_leaves_no_process_and_the_next_one_finishes(site, store, tmp_path, ending):
    """The script has no main guard, and its folder has modules named like the product's."""
    for name in ("settings.py", "corpus.py"):
        (tmp_path / name).write_text("raise SystemExit('imported from the current folder')")
    reached, hung_up = threading.Event(), threading.Event()

    def hold(handler):
        reached.set()
        handler.rfile.read(1)
        hung_up.set()

    first = site.publish([5, 4])
    site.pages |= {"/list": index(first, "/list?page=2"), "/list?page=2": hold}
    settings = site.settings("/list", max_pages=100).model_dump_json()
    script = tmp_path / "script.py"
    script.write_text(SCRIPT.format(root=str(ROOT), store=str(store.path), settings=settings))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(
        [sys.executable, script], cwd=tmp_path, start_new_session=True, **pipes
    ) as parent:
        try:
            assert reached.wait(60)
            # A terminal sends Ctrl-C to the whole group; a kill reaches the parent alone.
            (os.killpg if ending == signal.SIGINT else os.kill)(parent.pid, ending)
            output = parent.communicate(timeout=60)[0]
        finally:
            parent.kill()
    assert output == ("interrupted\n" if ending == signal.SIGINT else "")
    assert hung_up.wait(60)
    assert sorted(site.stored(store)) == sorted(first)

    # Meanwhile new articles have pushed the stored ones on to the page that was never read.
    site.pages["/list"] = index(site.publish([7, 6]), "/list?page=2")
    site.pages["/list?page=2"] = index(first, "/list?page=3")
    site.pages["/list?page=3"] = index(site.publish([3]))
    site.crawl(store, "/list")
    assert sorted(site.asked("/news")) == ["/news/3.html", "/news/6.html", "/news/7.html"]
    assert store.value("PRAGMA integrity_check") == "ok"
