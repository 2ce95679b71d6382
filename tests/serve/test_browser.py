"""The page in headless Chromium, against a real `yakugo serve`."""

import shutil
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.serve.serving import MARKUP, served

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


@pytest.fixture(scope="module")
def site(courier, tmp_path_factory):
    project = courier.backup(tmp_path_factory.mktemp("site") / "velmora")
    with served(project.folder) as address:
        yield project, address


@pytest.fixture
def page(browser, site):
    """No test may cause a script error, a dialog or a breach of the policy."""
    project, address = site
    troubles = []
    with browser.new_context(base_url=address) as context:
        opened = context.new_page()
        opened.on("pageerror", troubles.append)
        opened.on("dialog", troubles.append)
        opened.on("console", lambda line: "Content Security" in line.text and troubles.append(line))
        yield opened
    assert troubles == []
    while project.undo():
        pass


def decided(site):
    return [(one.source, one.target, one.state) for one in site[0].decisions()]


def headword(page):
    return page.locator(".headword h2")


def test_searching_as_you_type(page):
    lookups = []
    page.on("request", lambda r: "/api/lookup" in r.url and lookups.append(urlsplit(r.url).query))
    page.goto("/")
    box = page.get_by_role("combobox")
    box.press_sequentially("tidal k")
    expect(headword(page)).to_have_text("tidal kite")
    expect(page.locator(".example").first.locator("mark")).to_have_text(
        ["tidal kite", "潮流カイト"]
    )
    expect(page.locator(".chart .caption b")).to_have_text(["tidal kite", "潮流カイト"])
    page.reload()
    expect(headword(page)).to_have_text("tidal kite")

    # Neither a composition nor the Enter that ends it is a search.
    box.select_text()
    keyboard = page.context.new_cdp_session(page)
    keyboard.send(
        "Input.imeSetComposition", {"text": "こんぶ", "selectionStart": 3, "selectionEnd": 3}
    )
    box.dispatch_event("keydown", {"key": "Enter", "isComposing": True})
    keyboard.send("Input.insertText", {"text": "昆布電"})
    expect(headword(page)).to_have_text("昆布電池")
    assert all("stored=true" in query for query in lookups)
    assert ["こんぶ"] not in [parse_qs(query)["q"] for query in lookups]

    box.fill("tied to the seabed")
    expect(page.get_by_text("No stored term matches")).to_be_visible()
    box.press("Enter")
    expect(page.locator(".candidate").first).to_be_visible()


def test_markup_in_an_article_stays_text(page):
    page.goto("/?q=silver+bark+disease")
    quote = page.locator("blockquote", has_text=f"🍎🍎 {MARKUP}").first
    expect(quote.locator("mark")).to_have_text("silver bark disease")
    assert page.locator("main img").count() == 0

    page.goto("/pairs?q=island+orchards")
    page.get_by_role("link", name=MARKUP).click()
    expect(page.locator("h2").first).to_contain_text(MARKUP)
    expect(page.locator(".fulltext").first).to_contain_text(MARKUP)
    assert page.locator("main img").count() == 0
    expect(page.locator("main a[target]")).to_have_attribute(
        "href", "https://courier.example/ja/blight-found"
    )


def test_reviewing_by_keyboard_then_exporting(page, site):
    terms = page.request.get("/api/queue").json()["terms"]
    a, b, c, d = [(one["term"], one["translations"][0]["target"]) for one in terms[:4]]
    page.goto("/review")
    expect(headword(page)).to_have_text(a[0])
    page.keyboard.type("asc")
    page.keyboard.insert_text("私の訳")
    page.keyboard.press("Enter")
    page.keyboard.press("r")
    expect(page.locator(".status")).to_contain_text(f"rejected {d[0]}")
    assert decided(site) == [
        (*a, "accepted"),
        (*c, "rejected"),
        (c[0], "私の訳", "accepted"),
        (*d, "rejected"),
    ]

    page.keyboard.type("uuu")
    expect(headword(page)).to_have_text(b[0])
    expect(page.locator(".status")).to_contain_text("私の訳")
    assert decided(site) == [(*a, "accepted")]

    place, rich = next((n, t) for n, t in enumerate(terms[1:]) if len(t["translations"]) > 1)
    second = (rich["term"], rich["translations"][1]["target"])
    page.keyboard.type("s" * place)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("a")
    expect(page.locator(".status")).to_contain_text(f"accepted {second[0]} ⇄ {second[1]}")

    page.get_by_role("link", name="Export").click()
    page.get_by_label("Format").select_option("deepl")
    page.get_by_label("Review state").select_option("accepted")
    expect(page.locator("tbody tr")).to_have_count(2)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "yakugo-en-ja-deepl.tsv"
    lines = download.value.path().read_text(encoding="utf-8").splitlines()
    assert {tuple(line.split("\t")) for line in lines} == {a, second}


def test_a_decision_that_cannot_be_saved_comes_back(page, site):
    page.goto("/review")
    first = headword(page).inner_text()
    page.route("**/api/accept", lambda route: route.abort())
    page.keyboard.press("a")
    expect(page.locator("#toast")).to_contain_text("does not answer")
    expect(headword(page)).to_have_text(first)
    assert decided(site) == []


def test_a_new_project_behind_a_token(page, new_project):
    with served(new_project.folder, "--token", "open sesame") as address:
        page.goto(f"{address}/health")
        page.get_by_label("Token").fill("open sesame")
        page.keyboard.press("Enter")
        expect(page.get_by_text("No document has a date")).to_be_visible()
        for view in ("Review", "Articles", "Export", "Look up"):
            page.get_by_role("link", name=view).click()
            expect(page.get_by_text("Nothing is learned yet")).to_be_visible()
