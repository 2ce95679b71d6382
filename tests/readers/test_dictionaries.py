import base64
import gzip

import pytest

from settings.errors import YakugoError
from tests.readers.files import EN_JA, read_dictionary, save, workbook

ENTRIES = [("harbour", "港"), ("mayor", "市長")]
TBX_2 = """<?xml version="1.0" encoding="Shift_JIS"?><!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd">
<martif><text><body>
<termEntry><langSet xml:lang="ja-JP"><tig><term>港</term></tig></langSet>
 <langSet xml:lang="EN-GB"><ntig><termGrp><term>harbour</term></termGrp></ntig>
 <tig><term>haven</term><termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote>
 </tig></langSet><langSet xml:lang="fr"><tig><term>port</term></tig></langSet></termEntry>
<termEntry><langSet xml:lang="en"><tig><term>mayor</term></tig></langSet>
 <langSet xml:lang="ja"><tig><term>市長</term></tig></langSet></termEntry>
</body></text></martif>"""
TBX_3 = '<tbx xmlns="urn:iso:std:iso:30042:ed-2"><text><body>{}</body></text></tbx>'.format(
    "".join(
        f'<conceptEntry><langSec xml:lang="en"><termSec><term>{en}</term></termSec></langSec>'
        f'<langSec xml:lang="ja"><termSec><term>{ja}</term></termSec></langSec></conceptEntry>'
        for en, ja in ENTRIES
    )
)
JMDICT = """<?xml version="1.0"?><!-- A long revision history stands here. -->
<!DOCTYPE JMdict [<!ENTITY n "noun (common)">]><JMdict>
<entry><k_ele><keb>港</keb></k_ele><r_ele><reb>みなと</reb></r_ele>
 <sense><pos>&n;</pos><gloss>harbour (for ships)</gloss><gloss xml:lang="fre">port</gloss></sense>
</entry><entry><k_ele><keb>市長</keb></k_ele><sense><gloss>mayor</gloss></sense></entry></JMdict>"""
TEI = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>
<entry><form><orth>港</orth></form><sense><cit type="trans"><quote>harbour</quote></cit>
 <cit type="example"><quote>港へ</quote><cit type="trans"><quote>to port</quote></cit></cit></sense>
</entry><entry><form><orth>市長</orth></form><sense><trans><tr>mayor</tr></trans></sense></entry>
</body></text></TEI>"""
FORMS = {
    "clean.tsv": "harbour\t港\nmayor\t市長\n",
    "swapped.tsv": "港\tharbour\r\n\r\n市長\tmayor".encode("utf-16"),
    "omegat.txt": "# Glossary\nharbour\t港\ta note\nmayor\t市長\n",
    "titled.csv": "My terms\n\n1;harbour;港\n2;mayor;市長\n;;\n".encode("cp932"),
    "headed.csv": "Terms,\n用語（日本語）,Note,English (US)\n港,,harbour\n市長,x,mayor\n",
    "roles.csv": "sep=|\nTarget|Source\n港|harbour\n市長|mayor\n",
    "book.xlsx": workbook(A=[["About"]], B=[["ja", "en"], ["港", "harbour"], ["市長", "mayor"]]),
    "v2.tbx": TBX_2.encode("cp932"),
    "v3.xml": TBX_3,
    "JMdict.gz": gzip.compress(JMDICT.encode()),
    "freedict-jpn-eng.tei": TEI,
    "edict2": (
        "　？？？ /EDICT, EDICT_SUB(P)/\n港(P) [みなと] /(n) (1) {naut} harbour/(P)/EntL1X/\n"
        "市長 [しちょう] /(n) mayor (of a (large) city)/\n"
    ).encode("euc_jp"),
    "ja-en.txt": "港 harbour\n市長 mayor\n",
}


def read(path, languages=EN_JA, **options):
    return read_dictionary(path, languages, problem=pytest.fail, **options)


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_clean_result(tmp_path, name):
    path = save(tmp_path, name, FORMS[name])
    assert read(path) == ENTRIES
    assert read(path, ("ja", "en")) == [entry[::-1] for entry in ENTRIES]


def test_a_third_language(tmp_path):
    assert read(save(tmp_path, "a.xml", JMDICT), ("fr", "ja")) == [("port", "港")]
    assert read(save(tmp_path, "a.csv", "fi,en\nsatama,port"), ("en", "fi")) == [("port", "satama")]


def test_close_languages_are_told_apart_and_swap_overrules(tmp_path):
    entries = [("trabajo", "traballo"), ("mujer", "muller"), ("gente", "xente"), ("hoy", "hoxe")]
    turned = [entry[::-1] for entry in entries]
    path = save(tmp_path, "words.tsv", "\n".join(map("\t".join, entries)))
    assert read(path, ("es", "gl")) == entries
    assert read(path, ("gl", "es")) == turned
    assert read(path, ("gl", "es"), swap=False) == entries
    assert read(path, ("es", "gl"), swap=True) == turned


def test_entries_that_look_like_headers_are_kept(tmp_path):
    entries = [("English", "英語"), ("source", "原文"), ("#MeToo", "ミートゥー")]
    assert read(save(tmp_path, "a.tsv", "\n".join(map("\t".join, entries)))) == entries


def test_apertium(tmp_path):
    content = """<dictionary>
    <pardefs><pardef n="x"><e><p><l>s</l><r>es</r></p></e></pardef></pardefs>
    <section><e r="LR"><p><l>echar<g><b/>de<b/>menos</g><s n="vblex"/></l><r>estrañar</r></p></e>
    <e><i>Vigo</i><par n="x"/></e><e><re>[0-9]+</re><p><l/><r/></p></e>
    <e i="yes"><p><l>no</l><r>non</r></p></e></section></dictionary>"""
    path = save(tmp_path, "apertium-es-gl.es-gl.dix.gz", gzip.compress(content.encode()))
    assert read(path, ("gl", "es")) == [("estrañar", "echar de menos"), ("Vigo", "Vigo")]


@pytest.mark.parametrize("suffix", [".index", ".dict.dz", ""])
def test_dictd(tmp_path, suffix):
    def digits(number):
        return base64.b64encode(number.to_bytes(3)).decode()

    entries = {
        "00databaseinfo": "About\nthis file\n",
        "tide": "tide /taɪd/ <n>\n1. marea, flujo (del mar)\nthe rise of the sea\n2. corriente\n",
        "mayor": 'mayor /mɛə/\nalcalde <m>\n   "the mayor" - el alcalde\n see: {town}\n',
    }
    data, index = b"", ""
    for word, entry in entries.items():
        index += f"{word}\t{digits(len(data))}\t{digits(len(entry.encode()))}\n"
        data += entry.encode()
    save(tmp_path, "freedict-eng-spa.index", index)
    save(tmp_path, "freedict-eng-spa.dict.dz", gzip.compress(data))
    assert read(tmp_path / f"freedict-eng-spa{suffix}", ("en", "es")) == [
        ("tide", "marea"),
        ("tide", "flujo"),
        ("tide", "corriente"),
        ("mayor", "alcalde"),
    ]


@pytest.mark.parametrize(
    ("name", "content", "place"),
    [
        ("a.tsv", "harbour\t港\ntide\nmayor\t市長\n", "line 2"),
        ("a.csv", "harbour,港\nParis, Texas,パリス\nmayor,市長\nmayor,市長\n", "line 2"),
        ("a.tbx", TBX_2.replace("</body>", "<"), "line 9"),
    ],
)
def test_damage_is_reported_and_the_rest_kept(tmp_path, name, content, place):
    problems = []
    assert read_dictionary(save(tmp_path, name, content), EN_JA, problem=problems.append) == ENTRIES
    assert len(problems) == 1
    assert f"{name}, {place}:" in problems[0]


@pytest.mark.parametrize(
    ("name", "content", "languages", "message"),
    [
        ("a.csv", "English,French\nport,port\n", EN_JA, "is in en and fr"),
        ("a.tbx", TBX_3, ("en", "es"), "is in en and ja"),
        ("deu-eng.tei", TEI, EN_JA, "is in de and en"),
        ("a.tsv", "".join(f"a{n}\tb{n}\n" for n in range(20)), EN_JA, "no Japanese"),
        ("a.xml", '<?xml version="1.0"?><rss/>', EN_JA, "--format"),
        ("a.index", "a\tA\tB", EN_JA, "two files"),
    ],
)
def test_the_wrong_dictionary_is_refused(tmp_path, name, content, languages, message):
    with pytest.raises(YakugoError, match=message):
        read(save(tmp_path, name, content), languages)
