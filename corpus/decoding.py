"""Bytes to text, whatever the label says.

Unicode encodings show in the bytes. Among the legacy ones, the winner is the reading that takes
the fewest bits under a rough model of its language, or of western European text, so a label and a
language only settle near ties. General detectors need more text than a term list has.
"""

import codecs
import re
from collections import Counter
from functools import cache
from pathlib import Path

from corpus.languages import codes, language
from settings.errors import YakugoError

MAX_FILE_BYTES = 256 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Files under these labels are written in the wider encoding, and browsers read them so.
_WIDER = {
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "big5hkscs",
    "euc_kr": "cp949",
    "iso8859-1": "cp1252",
    "ascii": "cp1252",
    "iso2022_jp": "iso2022_jp_ext",
    "utf-8-sig": "utf-8",
}
_ALIASES = {
    "windows-31j": "cp932",
    "windows-932": "cp932",
    "x-sjis": "cp932",
    "x-euc-jp": "euc_jp",
    "eucjp-ms": "euc_jp",
    "cp51932": "euc_jp",
    "jis": "iso2022_jp",
    "x-gbk": "gbk",
    "x-x-big5": "big5",
    "windows-949": "cp949",
    "ansi": "cp1252",
}
# Old Mac and DOS exports are rare, so each of their letters costs extra bits.
_WESTERN = {"cp1252": 0, "mac-roman": 3, "cp850": 3}
_MISPLACED = r"[a-z][À-Þ¡¿“‘]|[”»]\w|(?<![\w.,!?])’|[à-ÿ][A-Z]|i—n|[a-z]–[aeo]"
# How £ or ¿ and the ’t of don’t look in an encoding of two bytes.
_ALONE = "(?:(?<![^\0-\x7f])[\uff61-\uff9f]|[a-z]{2}[\u4e00-\ud7a3])(?![^\0-\x7f])"
_OWN_LETTER = "[\u0370-\u1fff\u4e00-\uffff]"
_SAMPLE_BYTES = 8192
_LABEL_BITS = 12
_LANGUAGE_BITS = 6
_BROKEN_BITS = 40
_ERRORS = "yakugo"


def decode(data: bytes, declared: str | None = None, lang: str | None = None) -> str:
    """The text of `data`. Never fails: a byte that nothing explains becomes U+FFFD."""
    if b"\0" not in data and b"\x1b" not in data:
        try:
            return data.decode().lstrip("\ufeff")
        except UnicodeDecodeError:
            pass
    return decoder(detect(data, declared, lang)).decode(data).lstrip("\ufeff")


def decoder(codec: str) -> codecs.IncrementalDecoder:
    """A decoder that mends what it can and holds back a last character that is cut short."""
    return codecs.getincrementaldecoder(codec)(_ERRORS)


def read_text(path: Path | str, encoding: str | None = None, lang: str | None = None) -> str:
    """A file's text. Unlike a label, `encoding` is obeyed unless the file has a byte-order mark."""
    try:
        with Path(path).open("rb") as file:
            chunks = []
            while chunk := file.read(2**22):
                chunks.append(chunk)
                if len(chunks) * 2**22 > MAX_FILE_BYTES:
                    raise YakugoError(
                        f"{path} is larger than {MAX_FILE_BYTES >> 20} MB. Split it up."
                    )
    except OSError as error:
        raise YakugoError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    data = b"".join(chunks)
    return decode_as(data, encoding, str(path)) if encoding else decode(data, lang=lang)


def decode_as(data: bytes, encoding: str, name: str) -> str:
    """Decode in the encoding that the user named, and refuse bytes that are plainly in another."""
    codec = chosen_codec(data, encoding)
    text = decoder(codec).decode(data).lstrip("\ufeff")
    check_fit(text, encoding, name)
    return text


def chosen_codec(head: bytes, encoding: str) -> str:
    """The codec for a file that begins with `head`, when the user named its encoding."""
    codec = codec_name(encoding)
    if codec is None:
        raise YakugoError(
            f"Unknown encoding {encoding!r}. Give --encoding a name such as utf-8, utf-16, "
            "cp932, gbk, big5, euc-kr or windows-1252, or leave it out."
        )
    if codec in ("utf-16", "utf-32"):
        codec = _wide(head) or f"{codec}-le"
    return _marked(head) or codec


def check_fit(text: str, encoding: str, name: str) -> None:
    """Refuse text in which more than a few of the characters beyond ASCII are broken."""
    broken = text.count("\ufffd")
    if broken and broken * 20 > len(text) - len(text.encode("ascii", "ignore")):
        raise YakugoError(f"{name} is not in {encoding}. Correct --encoding, or leave it out.")


def codec_name(label: str | None) -> str | None:
    """Python's codec for a charset label, or None if the label names no text encoding."""
    label = (label or "").strip(" \t\"';").lower()
    try:
        name = codecs.lookup(_ALIASES.get(label, label)).name
        b"text".decode(name, _ERRORS)
    except (LookupError, ValueError):
        return None
    if name.endswith("escape") or name in ("utf-7", "punycode"):
        return None
    return _WIDER.get(name, name)


def detect(data: bytes, declared: str | None = None, lang: str | None = None) -> str:
    """The name of the codec that reads `data` best."""
    if codec := _marked(data) or _wide(data):
        return codec
    if re.search(rb"\x1b\$[@B]|\x1b\(I", data) and data.isascii():
        return "iso2022_jp_ext"
    label = codec_name(declared)
    if data.isascii() or _is_utf8(data, label == "utf-8"):
        return "utf-8"
    sample = _sample(data)
    written_in = {codec: code for code in codes() for codec in _encodings(code)}
    expected = list(_WESTERN) if lang else []
    if lang and lang in codes() and _encodings(lang):
        expected = _encodings(lang)
        written_in |= dict.fromkeys(expected, lang)  # Russian and Ukrainian share theirs
    known = (*_WESTERN, *written_in)
    if label and label not in known and not label.startswith(("utf", "iso2022")):
        text = decoder(label).decode(sample)
        beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
        grammar = max(_grammar_letters(sample, *both) for both in written_in.items())
        if "\ufffd" not in text and grammar * 10 < beyond_ascii:
            return label

    def bits(codec: str) -> float:
        text = sample.decode(codec, _ERRORS)
        if codec in _WESTERN:
            total = _western_bits(text, _WESTERN[codec])
        else:
            total = _own_bits(text, written_in[codec])
        return total - _LABEL_BITS * (codec == label) - _LANGUAGE_BITS * (codec in expected)

    return min(known, key=bits)


def _encodings(code: str) -> list[str]:
    return [codec_name(name) or name for name in sorted(language(code).rules.encodings)]


def _grammar_letters(sample: bytes, codec: str, code: str) -> int:
    """How many of a language's particles and endings the bytes hold, if read as its text."""
    letters = language(code).rules.grammar_letters
    return len(re.findall(f"[{letters}]", sample.decode(codec, _ERRORS))) if letters else 0


def _marked(data: bytes) -> str | None:
    return next((codec for mark, codec in _MARKS if data.startswith(mark)), None)


def _wide(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where the zero bytes stand."""
    head = data[:_SAMPLE_BYTES]
    if b"\0" not in head or len(head) < 2:
        return None
    for codec in ("utf-32-le", "utf-32-be"):
        text = decoder(codec).decode(head)
        if text.strip("\0") and "\ufffd" not in text:
            return codec
    # A stray NUL in narrow text: few zeros, and the rest reads well as it is.
    narrow = head.decode(errors="replace")[:-1]
    if head.count(0) * 4 < len(head) and not re.search("[\ufffd\x01-\x08]", narrow):
        return None
    scores = {}
    for codec in ("utf-16-le", "utf-16-be"):
        text = decoder(codec).decode(head)
        simple = len(re.findall("[\t\n\r -\xff\u0370-\u045f\u2013-\u201d\u3001-\u30ff]", text))
        ideographs = len(re.findall("[\u3000\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff9f]", text))
        if text and simple * 20 >= len(text) and simple + ideographs >= 0.9 * len(text):
            scores[codec] = simple
    return max(scores, key=scores.__getitem__, default=None)


def _is_utf8(data: bytes, labelled: bool) -> bool:
    """Legacy text forms valid UTF-8 sequences by chance, but far fewer than broken ones."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(data)
    replaced = text.count("\ufffd")
    broken = replaced - data.count("\ufffd".encode())
    whole = len(text) - len(text.encode("ascii", "ignore")) - broken
    if whole == 0:
        return labelled and broken == 0
    return whole >= broken * (2 if labelled else 3)


def _sample(data: bytes) -> bytes:
    """The stretches around the first bytes beyond ASCII, since pages open with long scripts."""
    sample = bytearray()
    for found in re.finditer(rb"[a-zA-Z]{0,2}(?:[\x80-\xff][\x00-\x7f]{0,3}){1,4096}", data):
        sample += found[0]
        if len(sample) > _SAMPLE_BYTES:
            break
    return bytes(sample)


def _own_bits(text: str, code: str) -> float:
    """In a language with a script of its own."""
    # A western letter, with or without its neighbour, reads as one of its letters inside a word.
    beside_latin = len(re.findall(f"[a-zA-Z](?={_OWN_LETTER})|{_OWN_LETTER}(?=[a-z])", text))
    letters = sum(count * _character_bits(c, code) for c, count in Counter(text).items())
    return letters + 7 * beside_latin + 12 * len(re.findall(_ALONE, text))


@cache
def _character_bits(character: str, code: str) -> float:
    if character < "\x80":
        return 5
    if "\u3000" <= character <= "\u303f" or character in "，：；！？（）・":
        return 8
    if "\uff01" <= character <= "\uff65" or character in "“”‘’«»–—…·№":
        return 12
    if character == "\ufffd" or not character.isprintable():
        return _BROKEN_BITS
    return language(code).bits(character)


def _western_bits(text: str, extra: int) -> float:
    crowded = len(re.findall("[^\0-\x7f](?=[^\0-\x7f])", text))
    misplaced = len(re.findall(_MISPLACED, text))
    letters = sum(5 if c < "\x80" else _western_character_bits(c) + extra for c in text)
    return letters + 4 * crowded + 6 * misplaced + 3 * extra


def _western_character_bits(character: str) -> int:
    if character in "áéíóúñàèêçâîôûüïëùöäãõœ’‘“”–—«»…£€°\xa0":
        return 8
    if character in "ÁÉÍÓÚÑÀÈÊÇÔÜÄÖÃÕ„¿¡ºª©®·•ßåøæòì":
        return 11
    return 17 if character.isprintable() and character != "\ufffd" else _BROKEN_BITS


def _mend(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    data, start = error.object, error.start
    pair = data[start : start + 2]
    if error.encoding == "euc_jp" and len(pair) == 2 and min(pair) > 0xA0:
        return _extension(pair[0] - 0xA1, pair[1] - 0xA1), start + 2
    if error.encoding.startswith("iso2022") and error.end == start + 2 and min(pair) > 0x20:
        return _extension(pair[0] - 0x21, pair[1] - 0x21), start + 2
    if error.encoding == "utf-8" and (data[max(start - 1, 0) : start] + pair[1:]).isascii():
        return pair[:1].decode("cp1252", "replace"), start + 1  # pasted from an older file
    return "\ufffd", error.end


def _extension(row: int, cell: int) -> str:
    """NEC's and IBM's additions to JIS X 0208 (①, ㈱, 髙), which Python knows only in cp932."""
    lead, trail = divmod(row * 94 + cell, 188)
    lead += 0x81 if lead < 0x1F else 0xC1
    trail += 0x40 if trail < 0x3F else 0x41
    try:
        return bytes((lead, trail)).decode("cp932")
    except ValueError:
        return "\ufffd"


codecs.register_error(_ERRORS, _mend)
