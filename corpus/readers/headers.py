"""What a column's name says that it holds."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from corpus.readers.language_names import known_code, plain_name
from corpus.readers.tables import Row, filled, is_comment

Found = TypeVar("Found")

_SEARCHED_ROWS = 20
# Within a field, the earlier name wins when a table has several.
_DOCUMENT_FIELDS = {
    "text": "text body fulltext content contents articletext articlebody bodytext maintext "
    "plaintext 本文 テキスト 内容 記事本文 texto cuerpo corpo contenido contido texte "
    "corps contenu paragraphs article story 記事 articulo artigo abstract summary "
    "description resumen resume inhalt conteudo 正文 文本 內容 본문 내용",
    "id": "id docid documentid articleid identifier identificador identifiant uid uuid guid key "
    "記事id 文書id 識別子",
    "title": "title headline articletitle documenttitle heading subject タイトル "
    "見出し 題名 表題 件名 titulo titular titre titel uberschrift 标题 標題 제목",
    "lang": "lang language languagecode langcode locale 言語 idioma lengua lingua langue "
    "sprache 语言 語言 언어",
    "date": "date published publishedat publishedon publisheddate datepublished publishdate "
    "datepublish publicationdate dateofpublication pubdate 日付 公開日 掲載日 配信日 "
    "発行日 日時 年月日 "
    "fecha fechadepublicacion datedepublication datadepublicacion data datetime day timestamp time "
    "created createdat datum datadepublicacao 日期 发布日期 發布日期 날짜 작성일",
    "url": "url link uri permalink sourceurl articleurl href リンク enlace ligazon lien "
    "链接 網址 网址 링크",
}
_FIELD_OF = {
    plain_name(name): (field, rank)
    for field, names in _DOCUMENT_FIELDS.items()
    for rank, name in enumerate(names.split())
}
_ROLES = {
    "source": "source src original origen orixe fuente fonte headword query "
    "原文 原語 見出し語 ソース quelle ausgangstext origem 源语言 源文本 원문 원어",
    "target": "target targets tgt trg translation translations equivalent gloss "
    "answer answers gold traduccion traducion traduction destino cible "
    "訳語 訳文 訳 翻訳 対訳 ターゲット ziel zieltext ubersetzung traducao 译文 譯文 译名 譯名 "
    "翻译 翻譯 目标语言 번역 번역어 번역문",
    "term": "term terms word words phrase entry lemma termino termo terme palabra mot "
    "用語 単語 語句 begriff benennung wort palavra 术语 術語 词条 詞條 单词 용어 단어",
    "groups": "group groups tags category categories グループ 分類",
}
ROLE_OF = {name: role for role, names in _ROLES.items() for name in names.split()}
FILLERS = frozenset(("text", "segment", "sentence", "language", "lang", "accepted", "in", "name"))
_REGION = re.compile(
    r"(?<=\b[a-z]{2})[-_](?:[a-z]{2}|419|han[st])\b|\(united \w+\)|\((?:us|uk|japan|spain)\)"
)


class Heading(NamedTuple):
    role: str | None  # source, target, term or groups
    lang: str | None


def squeezed(name: str) -> str:
    return re.sub(r"[\W_]+", "", plain_name(name[:200]))


@lru_cache(maxsize=1024)
def _field(name: str) -> tuple[str, int] | None:
    return _FIELD_OF.get(squeezed(name)) or _FIELD_OF.get(squeezed(re.split("[(（]", name)[0]))


def document_fields(names: Sequence[str]) -> dict[str, list[int]]:
    """For each field of a document, the columns that may hold it, likeliest first."""
    known = sorted((found, n) for n, name in enumerate(names) if (found := _field(name[:200])))
    fields: dict[str, list[int]] = {}
    for (field, _), column in known:
        fields.setdefault(field, []).append(column)
    return fields


def name_words(name: str) -> list[str]:
    """The words of a column's name in lower case, without a language's region."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", name[:200])
    return re.findall(r"[^\W\d_]+", _REGION.sub("", plain_name(spaced)))


def heading(name: str) -> Heading | None:
    """Read a name such as `Source`, `en-US`, `term_ja` or `用語（英語）`."""
    roles, codes = [], []
    for word in name_words(name):
        if code := known_code(word):
            codes.append(code)
        elif word in ROLE_OF:
            roles.append(ROLE_OF[word])
        elif word not in FILLERS:
            return None
    if not (roles or codes) or len(set(codes)) > 1:
        return None
    role = next((role for role in roles if role != "term"), "term" if roles else None)
    return Heading(role, codes[0] if codes else None)


def find_header(
    rows: Iterator[Row], understand: Callable[[list[str]], Found | None], details: int = 3
) -> tuple[Found | None, Iterator[Row]]:
    """What `understand` makes of the header, and the rows under it; or None and every row.

    Titles and comments may stand above the header, and so may `details` rows as wide as it is.
    Under more, a likeness to a header is chance. A header that comes again, as in joined files,
    is left out.
    """
    first = list(islice(rows, _SEARCHED_ROWS))
    widths = [0 if is_comment(cells[0]) else filled(cells) for _, cells in first]
    for index, (number, header) in enumerate(first):
        above = sum(width >= widths[index] for width in widths[:index])
        set_off = index > 0 and number > first[index - 1][0] + 1
        allowed = 3 if set_off else details if widths[index] > 1 else 0
        if above <= allowed and (found := understand(header)) is not None:
            rest = chain(first[index + 1 :], rows)
            return found, (row for row in rest if widths[index] == 1 or row[1] != header)
    return None, chain(first, rows)
