import json

import pytest

from tests.serve.serving import MARKUP, SCRIPT_URL
from yakugo import Project
from yakugo.demo import stories
from yakugo.web.app import create_app


def _record(story):
    """Some stories carry markup, characters beyond 16 bits, or a script for an address."""
    record = {"id": story.id, "lang": story.lang, "date": str(story.date), "title": story.title}
    record |= {"text": story.text, "url": f"https://courier.example/{story.id}"}
    if story.lang == "en":
        record["text"] = story.text.replace(
            "silver bark disease", f"🍎🍎 {MARKUP} silver bark disease"
        )
    if story.id == "en/blight-found":
        record |= {"title": f"{story.title} {MARKUP}", "url": SCRIPT_URL}
    return record


@pytest.fixture(scope="session")
def courier(tmp_path_factory):
    """The demo's stories, learned. Tests that write use `project`."""
    folder = tmp_path_factory.mktemp("courier")
    made = Project.create(folder, ("en", "ja"))
    file = folder / "stories.jsonl"
    file.write_text("".join(json.dumps(_record(story)) + "\n" for story in stories()))
    made.import_documents(file)
    made.update()
    return made


@pytest.fixture
def project(courier, tmp_path):
    return courier.backup(tmp_path / "velmora")


@pytest.fixture
def new_project(tmp_path):
    return Project.create(tmp_path / "new", ("en", "ja"), default_dictionary=False)


@pytest.fixture
def client(project):
    return create_app(project).test_client()
