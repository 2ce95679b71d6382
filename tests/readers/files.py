"""Small files for the readers' tests. All sample text is model-written."""

import io
import json
import zipfile
from itertools import chain

import docx
import openpyxl
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from corpus.document import Document
from corpus.readers.dictionaries import read_termbase
from corpus.readers.documents import read_documents
from corpus.readers.parallel import aligned_pairs, read_segments

EN_JA = ("en", "ja")
ENGLISH = "The harbour reopened on Tuesday after the storm, and the mayor thanked the crews."
JAPANESE = "嵐のあと、港は火曜日に再開され、市長は作業員に感謝した。"


def save(folder, name, content, encoding="utf-8"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
    return path


def jsonl(*records):
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def word(*blocks):
    """A docx of paragraphs (strings), tables (lists of rows) and raw XML (strings with `<w:`)."""
    document, buffer = docx.Document(), io.BytesIO()
    for block in blocks:
        if isinstance(block, list):
            table = document.add_table(len(block), len(block[0]))
            for cell, text in zip(table._cells, chain(*block), strict=True):
                cell.text = text
        elif block.startswith("<w:"):
            parsed = parse_xml(f"<w:body {nsdecls('w')}>{block}</w:body>")
            for element in list(parsed):
                if element.tag.endswith("}style"):
                    document.styles.element.append(element)
                else:
                    document.element.body.sectPr.addprevious(element)
        else:
            document.add_paragraph(block)
    document.save(buffer)
    return buffer.getvalue()


JAPANESE_FONT = (
    "/Subtype/Type0/BaseFont/M/Encoding/{}/DescendantFonts[<</Type/Font/Subtype/CIDFontType0"
    "/BaseFont/M/CIDSystemInfo<</Registry(Adobe)/Ordering({})/Supplement 2>>/FontDescriptor<<"
    "/FontBBox[0 -120 1000 880]>>/DW 1000>>]"
)
FONTS = {
    "L": "/Subtype/Type1/BaseFont/Helvetica",
    "J": JAPANESE_FONT.format("UniJIS-UTF16-H", "Japan1"),
    "V": JAPANESE_FONT.format("UniJIS-UTF16-V", "Japan1"),
    "CID": JAPANESE_FONT.format("Identity-H", "Japan1"),
    "Unmapped": JAPANESE_FONT.format("Identity-H", "Identity"),
}


def drawn(text, x=50, y=750, size=10, font=None):
    """The commands that draw lines of text, downwards from a point."""
    font = font or ("L" if text.isascii() else "J")
    codec = "ascii" if font == "L" else "utf-16-be"
    lines = " T* ".join(f"<{line.encode(codec).hex()}> Tj" for line in text.split("\n"))
    return f"BT /{font} {size} Tf {1.3 * size} TL {x} {y} Td {lines} ET\n"


def pdf(lines):
    return pdf_of(drawn("\n".join(lines)))


def pdf_of(*pages, filters=""):
    fonts = "".join(f"/{name}<</Type/Font{font}>>" for name, font in FONTS.items())
    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"]
    for stream in pages:
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents {len(objects) + 2} 0 R"
            f"/Resources<</Font<<{fonts}>>>>>>"
        )
        objects.append(f"<</Length {len(stream)}{filters}>>\nstream\n{stream}\nendstream")
    body, index, size = "%PDF-1.4\n", "0000000000 65535 f \n", len(objects) + 1
    for number, content in enumerate(objects, 1):
        index += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    end = (
        f"xref\n0 {size}\n{index}trailer<</Size {size}/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF"
    )
    return (body + end).encode("latin-1")


def read_dictionary(path, languages, **options):
    return read_termbase(path, languages, **options).entries


def read_parallel(path, languages, **options):
    return list(aligned_pairs(read_segments(path, languages, **options), languages))


def whole_page(page, url, lang):
    return Document(url, lang or "", page.decode("utf-8-sig"), url=url)


def imported(*paths, languages=EN_JA, html=whole_page, **options):
    problems = []
    documents = list(
        read_documents(paths, languages, html=html, problem=problems.append, **options)
    )
    return documents, problems
