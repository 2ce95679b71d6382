import pytest

from tests.front.conftest import yakugo  # noqa: F401
from tests.install import edrdg
from yakugo import dictionary_update


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A folder with a small edition, which is in use."""
    monkeypatch.setenv("YAKUGO_CACHE", str(tmp_path / "cache"))
    folder = edrdg.publish(tmp_path / "mirror")
    dictionary_update.update(str(folder), force=True)
    return folder
