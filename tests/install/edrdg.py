"""Small, model-written files in the format of JMdict and JMnedict."""

import gzip

WORDS = """
<entry><k_ele><keb>凧</keb><ke_pri>news1</ke_pri></k_ele>
  <k_ele><keb>紙鳶</keb></k_ele><k_ele><keb>凧々</keb><ke_inf>&sK;</ke_inf></k_ele>
  <r_ele><reb>たこ</reb></r_ele>
  <sense><pos>&n;</pos><gloss>kite (toy)</gloss><gloss xml:lang="ger">Drachen</gloss></sense>
</entry>
<entry><k_ele><keb>鳶</keb></k_ele><r_ele><reb>とび</reb></r_ele>
  <sense><misc>&uk;</misc><gloss>black kite</gloss></sense>
  <sense><gloss>kite</gloss></sense></entry>
<entry><r_ele><reb>ラボ</reb></r_ele><sense><gloss>R&amp;D lab</gloss></sense></entry>
"""
NAMES = """
<entry><k_ele><keb>霧沢</keb></k_ele><r_ele><reb>きりさわ</reb></r_ele>
  <trans><name_type>&n;</name_type><trans_det>Kirisawa</trans_det></trans></entry>
<entry><r_ele><reb>ベルモラ</reb></r_ele><trans><trans_det>Velmora</trans_det></trans></entry>
"""


def xml(name, entries, date="2025-01-05"):
    entities = "".join(f'<!ENTITY {code} "about {code}">' for code in ("n", "uk", "sK"))
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE {name} [{entities}]>\n'
        f"<!-- {name} created: {date} -->\n<{name}>{entries}</{name}>\n"
    ).encode()


def publish(folder, words=WORDS, date="2025-01-05"):
    folder.mkdir(exist_ok=True)
    (folder / "JMdict_e.gz").write_bytes(gzip.compress(xml("JMdict", words, date), mtime=0))
    (folder / "JMnedict.xml.gz").write_bytes(gzip.compress(xml("JMnedict", NAMES, date), mtime=0))
    return folder
