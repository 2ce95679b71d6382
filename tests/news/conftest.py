import pytest

from tests.news.velmora import project_of
from yakugo.demo import stories


@pytest.fixture(scope="session")
def news(tmp_path_factory):
    """The demo's stories, learned. Tests that write use `copy`."""
    return project_of(tmp_path_factory.mktemp("news"), stories())


@pytest.fixture
def copy(news, tmp_path):
    return news.backup(tmp_path / "copy")
