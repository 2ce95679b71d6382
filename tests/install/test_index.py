"""The default dictionary's index: its name, its place, and the short cuts that make it quickly."""

import os
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.languages import language
from corpus.seeds import default, jmdict
from tests.install import edrdg
from yakugo import YakugoError, dictionary_update


def test_the_index_is_named_from_content_and_rules(mirror, tmp_path, monkeypatch):
    first = default.folder(jmdict.current())
    dictionary_update.update(str(edrdg.publish(mirror, edrdg.WORDS.replace("toy", "tie"))))
    second = default.folder(jmdict.current())
    assert first != second and first.is_dir()

    for name in (*default.RULE_FILES, *jmdict.Jmdict.rule_files):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(Path(default.__file__).parents[1] / name, tmp_path / name)
    monkeypatch.setattr(default, "__file__", str(tmp_path / "seeds/default.py"))
    monkeypatch.setattr(default, "_rules_digest", default._rules_digest.__wrapped__)
    assert default.folder(jmdict.current()) == second
    with (tmp_path / "languages/en/language.toml").open("a") as rules:
        rules.write('ices = "ex"\n')
    os.utime(first, (0, 0))
    assert default.folder(jmdict.current()) != second
    assert second.is_dir() and not first.exists()


def test_a_cache_that_cannot_be_written_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("YAKUGO_CACHE", str(tmp_path / "file/cache"))
    with pytest.raises(YakugoError, match="YAKUGO_CACHE"):
        default.folder(jmdict.current())


def test_the_short_cut_to_a_japanese_key_changes_none():
    japanese = language("ja")
    for character in map(chr, range(0x3000, 0xA000)):
        assert japanese.key(f"ア{character}") == japanese.word_key(f"ア{character}")


@given(st.sampled_from(["en", "es", "fr", "gl"]), st.data())
def test_the_short_cut_to_a_stem_changes_none(code, data):
    spaced = language(code)
    rules = spaced.rules
    listed = [*rules.irregular, *rules.contractions, *rules.stem_endings, *rules.function_words]
    word = data.draw(st.text("abensuAEX", max_size=5)) + data.draw(st.sampled_from(sorted(listed)))
    for chunk in (word, word.upper(), word[:1], word[:3]):
        tokens = spaced._tokeniser.split(chunk)
        assert spaced._stems(chunk) == tuple(spaced.stem(token.form) for token in tokens)
