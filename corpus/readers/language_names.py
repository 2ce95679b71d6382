"""The ways in which files name a language: ja, ja-JP, jpn, jp, Japanese, 日本語."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

from corpus.folding import unaccented

_SPELLINGS = {
    "en": "eng english ingles anglais englisch 英語 英文 英 英语 영어 영문",
    "ja": "jp jpn jap japanese japones xapones japonais japanisch 日本語 和文 日 "
    "日语 日語 日文 일본어 일어",
    "es": "spa esp spanish espanol castellano castelan espagnol spanisch スペイン語 "
    "espanhol 西班牙语 西班牙語 스페인어",
    "gl": "glg galician galego gallego galicien ガリシア語",
    "fr": "fra fre french francais frances franzosisch フランス語 仏語 法语 法語 法文 프랑스어",
    "de": "deu ger german deutsch aleman allemand alemao ドイツ語 独語 德语 德語 德文 독일어",
    "it": "ita italian italiano italien イタリア語",
    "pt": "por portuguese portugues portugais portugiesisch ポルトガル語 "
    "葡萄牙语 葡萄牙語 포르투갈어",
    "ca": "cat catalan catala",
    "eu": "eus baq basque euskara",
    "nl": "nld dut dutch nederlands",
    "sv": "swe swedish svenska",
    "pl": "pol polish polski",
    "hu": "hun hungarian magyar",
    "sl": "slv slovenian",
    "ru": "rus russian ruso russe russisch ロシア語 русскии",
    "el": "ell gre greek ελληνικα",
    "ar": "ara arabic arabe",
    "zh": "zho chi chinese chino chinois chinesisch chines 中文 中国語 汉语 漢語 简体中文 繁體中文 "
    "繁体中文 简体 繁體 중국어",
    "ko": "kor korean coreano coreen koreanisch 韓国語 韩语 韓語 韩文 韓文 한국어 한글 국문",
}
_CODES = {name: code for code, names in _SPELLINGS.items() for name in (code, *names.split())}


def plain_name(name: str) -> str:
    return unaccented(unicodedata.normalize("NFKC", name)).casefold().strip()


def known_code(name: str) -> str | None:
    """The code for a single word that names a language."""
    return _CODES.get(name)


@lru_cache(maxsize=256)  # a memory repeats its labels on every segment
def language_code(label: str) -> str:
    """The code that a label stands for. An unknown label gives its own first word."""
    first = re.split(r"[\s\-_.,;(]", plain_name(label), maxsplit=1)[0]
    return _CODES.get(first, first)


def pair_in_name(filename: str) -> tuple[str, str] | None:
    """The languages in a name such as freedict-eng-spa.index or en-es.txt."""
    codes = [_CODES.get(word) for word in re.split("[^a-z]+", filename.lower())]
    pairs = [(a, b) for a, b in pairwise(codes) if a and b and a != b]
    return pairs[-1] if pairs else None
