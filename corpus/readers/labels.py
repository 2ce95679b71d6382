"""What the name of a column says about it, in a glossary or a table of aligned text."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from corpus.readers.cleaning import is_unspaced
from corpus.readers.headers import FILLERS, ROLE_OF, find_header, name_words
from corpus.readers.language_names import known_code, plain_name
from corpus.readers.tables import Row

# If a name has words of several kinds, the earliest kind here wins.
_KINDS = {
    "status": "status state statut estado evaluation authorization info 状態 ステータス 可否 "
    "状态 狀態 상태",
    "id": "id no nr num number cid tid key index code numero 番号 項番 通番 コード キー "
    "nummer 编号 編號 序号 序號 번호",
    "remark": "def definition definitions definicion description meaning explanation note notes "
    "nota notas comment comments commentaire comentario comentarios remark remarks remarque "
    "observaciones example examples exemple ejemplo exemplo context contexte contexto usage "
    "subject subjects domain domains domaine dominio field topic area category categories "
    "categorie categoria group groups tags class type pos speech grammar gender genre genero "
    "reading readings kana furigana yomi romaji pinyin pronunciation client customer project "
    "product author creator created modified modifier updated date version reference url link "
    "file image reliability institution score rank count priority match case "
    "定義 説明 意味 解説 備考 注記 注釈 メモ コメント 例文 用例 文脈 分野 分類 カテゴリー カテゴリ "
    "種別 種類 区分 品詞 読み方 読み よみがな よみ ヨミ ふりがな フリガナ かな カナ ローマ字 "
    "出典 参照 作成者 担当者 登録日 更新日 日付 製品 "
    "bemerkung anmerkung kommentar beschreibung beispiel kontext fachgebiet wortart definicao "
    "descricao observacoes 定义 说明 說明 解释 备注 備註 注释 例句 领域 領域 类别 類別 词性 詞性 "
    "拼音 정의 설명 비고 예문 분야 분류 품사 출처",
    "forbidden": "forbidden deprecated prohibited banned avoid obsolete rejected superseded not "
    "don incorrect wrong blacklist ng interdit interdits eviter prohibido prohibidos "
    "禁止 非推奨 不可 誤訳 verboten veraltet proibido 禁用 금지 금지어",
    "synonyms": "synonym synonyms syn synonyme synonymes sinonimo sinonimos alternative "
    "alternatives alternate alt variant variants variante variantes alias aliases admitted "
    "abbreviation abbreviations abbr acronym sigle sigla other 同義語 類義語 別名 別称 別表記 "
    "別訳 略語 略称 許容 synonyme abkurzung 同义词 同義詞 别名 缩写 縮寫 동의어 약어",
    "preferred": "preferred approved recommended 推奨 正式 bevorzugt preferido 首选 推荐 권장",
}
_KIND_OF = {plain_name(word): kind for kind, words in _KINDS.items() for word in words.split()}
_LANGUAGE_WORDS = frozenset(
    ("lang", "language", "locale", "idioma", "langue", "sprache", "言語", "语言", "語言", "언어")
)
_SHORT_FORMS = {"和訳": "日本語 訳", "英訳": "英語 訳", "和名": "日本語", "英名": "英語"}
_PADDING = (
    "e t l of part do use to a full form main united kingdom states us uk japan spain france "
    "canada mexico latin america brazil portugal germany prc taiwan simplified traditional "
    "hans hant 名称 表記 名 語 使用 用 名稱"
)
_MORE_FILLERS = frozenset(_PADDING.split())
_UNSPACED_WORD = re.compile(
    "|".join(
        sorted(
            (w for w in (*_KIND_OF, *ROLE_OF, *_MORE_FILLERS, *_LANGUAGE_WORDS) if is_unspaced(w)),
            key=len,
            reverse=True,
        )
    )
)
_UNSPACED_LANGUAGE = re.compile(
    "(日本語|中国語|韓国語|[英和仏中日韩韓法德][語语文]|[ァ-ー]{3,6}語)"
)


class Label(NamedTuple):
    kind: str = ""  # terms, language, one of _KINDS, or nothing if the name is not understood
    role: str | None = None  # source, target or term
    lang: str | None = None

    @property
    def holds_terms(self) -> bool:
        return self.kind in ("terms", "preferred")


@lru_cache(maxsize=1024)
def label(name: str, languages: tuple[str, ...]) -> Label:
    """Read a name such as `Japanese_Def`, `Synonym (fr)`, `T_TERM` or `英語表記`."""
    words = list(_words(name))
    if words in (["l", "code"], ["language", "code"], ["lang", "code"]):
        return Label("language")
    kinds, roles, codes, strange = set(), [], set(), False
    for word in words:
        if code := word if word in languages else known_code(word):
            codes.add(code)
        elif word in _KIND_OF:
            kinds.add(_KIND_OF[word])
        elif word in ROLE_OF:
            roles.append(ROLE_OF[word])
        else:
            strange |= not (word in FILLERS or word in _MORE_FILLERS or word in _LANGUAGE_WORDS)
    role = next((role for role in roles if role != "term"), "term" if roles else None)
    lang = codes.pop() if len(codes) == 1 else None
    if kinds:
        return Label(min(kinds, key=list(_KINDS).index), role, lang)
    if not (lang or strange) and _LANGUAGE_WORDS.intersection(words) and role != "term":
        return Label("language", role)
    if not words and name.strip() in ("#", "№"):
        return Label("id")
    return Label("terms" if (role or lang) and not (strange or codes) else "", role, lang)


def _words(name: str) -> Iterator[str]:
    for word in name_words(name):
        if known_code(word) or not any(map(is_unspaced, word)):
            yield word
            continue
        for part in _UNSPACED_LANGUAGE.split(_SHORT_FORMS.get(word, word)):
            yield from [part] if known_code(part) else _UNSPACED_WORD.sub(r" \g<0> ", part).split()


def header_and_rows(
    rows: Iterator[Row], languages: Sequence[str]
) -> tuple[list[str], Iterator[Row]]:
    """The header, if there is one, and the rows under it."""
    for is_header, details in ((_names_both_sides, 3), (_names_columns, 0)):
        header, rows = find_header(rows, partial(_accepted, is_header, tuple(languages)), details)
        if header:
            return header, rows
    return [], rows


def _accepted(
    is_header: Callable[[list[tuple[str, Label]], tuple[str, ...]], bool],
    languages: tuple[str, ...],
    names: list[str],
) -> list[str] | None:
    named = [(name.strip(), label(name, languages)) for name in names if name.strip()]
    if any(name.isdigit() for name, _ in named):
        return None
    return names if len(named) > 1 and is_header(named, languages) else None


def _names_both_sides(named: list[tuple[str, Label]], languages: tuple[str, ...]) -> bool:
    sides = [
        (name, found) for name, found in named if found.holds_terms or found.kind == "language"
    ]
    codes = {found.lang for _, found in sides} - {None}
    roles = {found.role for _, found in sides}
    if any(found == Label("language") for _, found in sides) and "term" in roles:
        return True  # a term on each row
    if codes & set(languages):
        return len({found.lang for _, found in sides}) > 1
    # Words such as "de" and "it" are codes too, so bare ones do not make a foreign header.
    foreign = len(codes) > 1 and all(len(name) > 3 for name, found in sides if found.lang)
    return foreign or ("target" in roles and bool(roles & {"source", "term"}))


def _names_columns(named: list[tuple[str, Label]], languages: tuple[str, ...]) -> bool:
    """A weaker likeness to a header, which an entry such as `date, 日付` must not have."""
    known = [
        found
        for name, found in named
        if found.kind and len(name) < 30 and (found.lang in (None, *languages) or len(name) > 3)
    ]
    if 2 * len(known) < len(named):
        return False
    if len(named) == 2:
        return len(set(known)) == 2 and known[0].holds_terms
    return len(known) > 2 or len(set(known)) == 2
