import pytest
from pydantic import ValidationError

from settings.crawl import Source
from settings.errors import YakugoError
from settings.presets import names, preset_sources, preset_window


@pytest.mark.parametrize("name", names())
def test_a_preset_gives_one_source_for_each_language(name):
    assert [source.lang for source in preset_sources(name, ("es", "en"))] == ["es", "en"]


def test_the_window_opens_towards_the_translation():
    assert preset_window("Global Voices", ("en", "ja")) == (2, 30)
    assert preset_window("nippon.com", ("en", "ja")) == (30, 2)
    assert preset_window("un-news", ("es", "fr")) == (4, 4)


def test_a_preset_that_cannot_work_is_accepted_with_the_reason_but_not_offered(caplog):
    assert len(preset_sources("unnews", ("en", "fr"))) == 2
    assert "robots.txt" in caplog.text and "unnews" not in names()


@pytest.mark.parametrize(
    ("name", "advice"), [("courier", "globalvoices"), ("unnews", "en, es, fr")]
)
def test_a_preset_that_does_not_fit_says_what_would(name, advice):
    with pytest.raises(YakugoError, match=advice):
        preset_sources(name, ("en", "ja"))


@pytest.mark.parametrize(
    "change",
    [{"url": "courier.test/feed"}, {"url": "http://a:b/"}, {"delay": -1}, {"timezone": "Tokyo"}],
)
def test_a_bad_source_is_refused(change):
    with pytest.raises(ValidationError):
        Source(**{"url": "http://courier.test/feed", "lang": "en"} | change)
