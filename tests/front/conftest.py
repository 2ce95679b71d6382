import json
from dataclasses import dataclass

import pytest

from tests.front.projects import write_stories
from yakugo import Project, cli


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def rows(self):
        return [line.split("\t") for line in self.out.splitlines()]

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def yakugo(capsys):
    """Runs a command in this process, and checks its exit code."""

    def run(project, *words, code=0):
        folder = getattr(project, "folder", project)
        result = Result(cli.run(["-p", str(folder), *map(str, words)]), *capsys.readouterr())
        assert result.code == code, result.err
        return result

    return run


@pytest.fixture
def empty(tmp_path):
    return Project.create(tmp_path / "project", ("en", "ja"), default_dictionary=False)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The demo's stories, learned. Tests that write use `learned`."""
    folder = tmp_path_factory.mktemp("built")
    project = Project.create(folder, ("en", "ja"))
    project.import_documents(write_stories(folder / "stories.jsonl"))
    project.update()
    return project


@pytest.fixture
def learned(built, tmp_path):
    return built.backup(tmp_path / "learned")
