"""The spelling differences that never make another term."""

import re
import unicodedata

_SEPARATORS = re.compile(  # and variation selectors
    r"[\s\-‐‑–・=·_\u00ad\u200b\ufeff\ufe00-\ufe0f\U000e0100-\U000e01ef]+"
)
# PDFs give these radicals for the kanji that share their glyphs. NFKC knows only the Kangxi block,
# and turns the last four into forms that Japanese no longer uses.
_KANJI = dict(
    zip(
        "⺁⺄⺊⺎⺐⺒⺓⺜⺝⺠⺧⺩⺬⺮⺶⺽⻁⻄⻅⻆⻉⻋⻑⻓⻔⻗⻘⻙⻚⻛⻜⻝⻡⻢⻣⻤⻥⻦⻧⻨⻩⻪⻫⻬⻭⻮⻯⻰⻱⻲⼾⾭⿈⿊",
        "厂乙卜兀尢巳幺日月民牛王示竹羊臼虎西见角贝车長长门雨青韦页风飞食首马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀戸青黄黒",
        strict=True,
    )
)
_ACCENTS = re.compile("[\u0300-\u036f]")
_RADICAL = re.compile("[\u2e80-\u2fdf]")


def fold(text: str) -> str:
    """Drop case, character width, spaces, hyphens, middle dots and the choice of a glyph."""
    if text.isascii():
        return _SEPARATORS.sub("", text.lower())
    plain = unicodedata.normalize("NFKC", without_radicals(text)).casefold()
    # NFKC makes ~ of the full-width tilde, which Windows types for the wave dash.
    return _SEPARATORS.sub("", plain).replace("’", "'").replace("〜", "~")


def without_radicals(text: str) -> str:
    """Each radical becomes the kanji that it looks like."""
    if not _RADICAL.search(text):
        return text
    return _RADICAL.sub(
        lambda found: _KANJI.get(found[0]) or unicodedata.normalize("NFKC", found[0]), text
    )


def unaccented(text: str) -> str:
    """Latin letters without their diacritics; kana keep their voicing marks."""
    if text.isascii():
        return text
    bare = _ACCENTS.sub("", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare)
