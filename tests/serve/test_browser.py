"""The page in headless Chromium, against a real `yakugo serve`."""

import re
import shutil
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.serve.serving import MARKUP, docx, served
from yakugo.demo import stories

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
    with browser.new_context(base_url=address, reduced_motion="reduce") as context:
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


def test_rows_are_decided_together_and_undone_together(page, site):
    page.goto("/table?kind=all")
    page.get_by_role("button", name="Count", exact=True).click()
    expect(page.locator("th[aria-sort=descending]")).to_have_text("Count")
    terms = page.locator(".opener").all_inner_texts()
    boxes = page.locator("tbody [type=checkbox]")
    boxes.nth(1).click()
    boxes.nth(3).click(modifiers=["Shift"])
    page.keyboard.press("a")
    expect(page.locator(".opener").nth(1)).to_have_text(terms[4])
    assert [(one[0], one[2]) for one in decided(site)] == [(t, "accepted") for t in terms[1:4]]

    # More rows than a page holds.
    page.get_by_label("Select every row shown").click()
    page.get_by_role("button", name="Select all").click()
    expect(page.get_by_role("button", name="Select all")).to_be_hidden()
    page.get_by_role("button", name="Ignore").click()
    expect(page.get_by_text("No term passes")).to_be_visible()
    assert len(decided(site)) > 3 + len(terms)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".status")).to_contain_text("Undone: ignored")
    assert len(decided(site)) == 3


def test_sentences_that_are_not_linked_say_so(page):
    def unlinked(route):
        answer = route.fetch().json()
        answer["translations"][0]["examples"][0]["linked"] = False
        route.fulfill(json=answer)

    page.route("**/api/lookup*", unlinked)
    page.goto("/?q=tidal+kite")
    expect(page.locator(".example").first).to_contain_text("not known to translate each other")
    page.get_by_role("link", name="Every sentence with it").click()
    expect(page.get_by_label("Phrase")).to_have_value("tidal kite")
    expect(page.locator(".example").first.locator("mark").last).to_have_text("潮流カイト")


def drop(page, label, path):
    """As from a file manager."""
    target = page.get_by_role("group", name=label, exact=True)
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    event = {"x": box["x"] + 9, "y": box["y"] + box["height"] / 2}
    event["data"] = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", event | {"type": kind})


def downloaded_rows(page, button, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    download.value.save_as(file := folder / download.value.suggested_filename)
    return file.name, list(openpyxl.load_workbook(file).active.iter_rows(2, values_only=True))


def test_from_an_empty_folder_to_a_glossary_and_a_checked_translation(page, tmp_path):
    files = {f"{story.id}.docx": f"{story.title}\n{story.text}" for story in stories()}
    files["draft.docx"] = (
        "The tidal kite was repaired on Friday.\n"
        "Haruna Kirisawa said that the kelp battery had kept the lights on."
    )
    files["draft-ja.docx"] = (
        "潮流カイトは金曜日に修理された。\n霧沢春菜は、昆布電池のおかげで明かりが消えなかったと話した。"
    )
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(docx(text))
    (tmp_path / "client.csv").write_text("en,ja\nkelp battery,昆布蓄電池\n", encoding="utf-8")
    (tmp_path / "job").mkdir()

    with served(tmp_path / "job") as address:
        page.goto(address)
        page.get_by_role("button", name="Create the project").click()
        drop(page, "Originals", tmp_path / "en")
        page.get_by_label("Their translations: folder").set_input_files(tmp_path / "ja")
        expect(page.locator(".reports")).to_contain_text("16 Japanese documents · 14 pairs")
        page.get_by_label("Binding").check()
        page.get_by_label("Glossaries: file").set_input_files(tmp_path / "client.csv")
        expect(page.get_by_role("region", name="Glossaries")).to_contain_text("binding")
        page.get_by_role("button", name="Learn now").click()
        expect(page.get_by_role("button", name="Cancel")).to_be_visible()
        expect(page.get_by_text("Learned:")).to_be_visible(timeout=600_000)  # it may compile

        page.get_by_role("link", name="Glossary").click()
        page.get_by_label("Document: file").set_input_files(tmp_path / "draft.docx")
        kite = page.get_by_label("Translation of tidal kite")
        expect(kite).to_have_value("潮流カイト")
        kite.fill("潮汐凧")
        name, rows = downloaded_rows(page, "Download", tmp_path)
        assert name == "draft-terms.xlsx"
        assert {row[:2] for row in rows} >= {
            ("tidal kite", "潮汐凧"),
            ("kelp battery", "昆布蓄電池"),
            ("Haruna Kirisawa", "霧沢春菜"),
        }

        page.get_by_role("link", name="Check").click()
        drop(page, "The source, or a bilingual file", tmp_path / "draft.docx")
        page.get_by_label("Its translation: file").set_input_files(tmp_path / "draft-ja.docx")
        findings = page.locator(".findings > li")
        expect(findings).to_contain_text(["should be 潮汐凧", "should be 昆布蓄電池"])
        expect(findings.first.locator("mark")).to_have_text(["tidal kite", "潮流カイト"])
        assert len(downloaded_rows(page, "Download as Excel", tmp_path)[1]) == 2

        page.goto(f"{address}/consistency")
        expect(findings).to_contain_text([re.compile("kelp battery.*昆布蓄電池.*昆布電池")])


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
