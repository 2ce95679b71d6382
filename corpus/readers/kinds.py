"""What kind of file it is, by content before suffix."""

from corpus.readers.archives import MQXLZ_DOCUMENT, open_zip
from corpus.readers.inputs import Input
from corpus.readers.markdown import MARKDOWN_SUFFIXES
from corpus.readers.markup import root_name
from corpus.readers.po import PO_SUFFIXES, looks_like_po
from corpus.readers.subtitles import SUBTITLE_SUFFIXES, looks_like_subtitles
from settings.errors import YakugoError

HTML_SUFFIXES = (".html", ".htm", ".xhtml", ".shtml")

_HTML_ROOTS = ("html", "head", "body", "meta", "title")
_PACKAGES = {"word": "docx", "ppt": "pptx", "xl": "xlsx"}


def kind_of(file: Input) -> str:
    """pdf, docx, pptx, xlsx, mqxlz, zip, warc or unreadable; html, xliff, tmx or other xml;
    po, subtitles or markdown; or else text, which may be a table or JSON."""
    if b"%PDF-" in file.head[: 1024 if file.suffix == ".pdf" else 5]:
        return "pdf"
    if file.head.startswith((b"PK\3\4", b"PK\5\6")):
        return _package_kind(open_zip(file.seekable(), file.name).namelist())
    if file.head.startswith(b"WARC/"):
        return "warc"
    if file.head[257:262] == b"ustar":
        return "unreadable"
    if file.suffix in (".pdf", ".docx", ".pptx", ".xlsx", ".zip"):
        file.check_is_text()
        raise YakugoError(
            f"{file.name} is not really a {file.suffix} file. Save it again, or correct its name."
        )
    root = root_name(file)
    if root in ("xliff", "tmx") or file.suffix == ".tmx":
        return "xliff" if root == "xliff" else "tmx"
    if file.suffix in MARKDOWN_SUFFIXES:
        return "markdown"
    if root in _HTML_ROOTS or file.suffix in HTML_SUFFIXES:
        return "html"
    if root and file.opening().startswith("<?xml"):
        return "xml"
    if file.suffix in PO_SUFFIXES or looks_like_po(file):
        return "po"
    return "subtitles" if file.suffix in SUBTITLE_SUFFIXES or looks_like_subtitles(file) else "text"


def _package_kind(names: list[str]) -> str:
    if "[Content_Types].xml" in names:
        folders = {name.partition("/")[0] for name in names}
        return next((kind for top, kind in _PACKAGES.items() if top in folders), "unreadable")
    if MQXLZ_DOCUMENT in names:
        return "mqxlz"
    return "unreadable" if names[:1] == ["mimetype"] else "zip"
