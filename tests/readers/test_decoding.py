import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.decoding import decode, read_text
from settings.errors import YakugoError
from tests.readers.files import JAPANESE, save

FRENCH = "L’été dernier, la tempête a coûté 3 M€ à la ville — « une épreuve »."
LABELS = [None, "utf-8", "Shift_JIS", "x-euc-jp", "iso-8859-1", "utf-16", "gb2312", "rot13", "?"]
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]


@pytest.mark.parametrize("encoding", [*UNICODE, "cp932", "euc_jp", "iso2022_jp"])
def test_japanese_under_any_label(encoding):
    text = f"{JAPANESE}\n"
    assert {decode(text.encode(encoding), label) for label in LABELS} == {text}


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252", "mac_roman"])
def test_french_under_any_label(encoding):
    assert {decode(FRENCH.encode(encoding), label) for label in LABELS} == {FRENCH}


@pytest.mark.parametrize("text", ["café", "don’t", "It cost £5.", "¿Qué año?", "20 °C"])
def test_a_lone_western_letter_is_not_japanese(text):
    assert decode(text.encode("cp1252"), lang="ja") == text


def test_vendor_extensions():
    assert decode("①髙橋さんの話".encode("cp932"), "shift_jis") == "①髙橋さんの話"
    assert decode(b"\xad\xa1\xfc\xe2" + "橋さんの話".encode("euc_jp")) == "①髙橋さんの話"


def test_damaged_utf8_stays_utf8():
    data = JAPANESE.encode()
    assert decode(data[:-1]) == JAPANESE[:-1]
    assert decode(data[:6] + b"\xff" + data[6:]) == f"{JAPANESE[:2]}\ufffd{JAPANESE[2:]}"
    assert decode(data + b" caf\xe9 noir") == f"{JAPANESE} café noir"


def test_a_true_label_for_another_script_is_believed():
    assert decode("Привет, мир".encode("koi8-r"), "koi8-r") == "Привет, мир"


def test_a_named_encoding_is_obeyed_or_refused(tmp_path):
    assert read_text(save(tmp_path, "a", "热带风暴", "gbk"), "gbk") == "热带风暴"
    with pytest.raises(YakugoError, match=r"not in utf-8.*--encoding"):
        read_text(save(tmp_path, "b", JAPANESE, "cp932"), "utf-8")
    with pytest.raises(YakugoError, match="Unknown encoding"):
        read_text(tmp_path / "b", "base64")
    with pytest.raises(YakugoError, match="missing"):
        read_text(tmp_path / "missing")


@given(st.binary(), st.sampled_from([*LABELS, "idna", "iso-2022-jp", "\0"]))
def test_any_bytes_give_storable_text(data, label):
    decode(data, label).encode()
