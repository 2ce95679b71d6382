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
from corpus.readers.documents import read_documents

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


def pdf(lines):
    text = " T* ".join(f"({line}) Tj" for line in lines)
    stream = f"BT /F1 10 Tf 12 TL 50 750 Td {text} ET"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R"
        "/Resources<</Font<</F1<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
        f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream",
    ]
    body, index = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        index += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    end = f"xref\n0 5\n{index}trailer<</Size 5/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF"
    return (body + end).encode()


def whole_page(page, url, lang):
    return Document(url, lang or "", page.decode("utf-8-sig"), url=url)


def imported(*paths, languages=EN_JA, html=whole_page, **options):
    problems = []
    documents = list(
        read_documents(paths, languages, html=html, problem=problems.append, **options)
    )
    return documents, problems
