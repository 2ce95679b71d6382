"""Chinese characters: one spelling for Simplified and Traditional, and their sounds."""

import re
from functools import cache
from typing import Any

from corpus.languages import language

HAN = "㐀-䶿一-鿿〇\U00020000-\U0003ffff"
# The characters in which foreign names are written. The first are seldom anything else.
FOREIGN_ONLY = (
    "斯尔姆兹茨弗曼伦诺娃娜妮莉丝蒂迪尼洛罗鲁奥埃阿艾伊亚萨塞瑟森逊顿敦夫耶穆莫玛帕佩珀蓬普乔琼丘"
    "琳蕾莱赖朗勒雷卢伦妲黛娅莎薇芙菲霍赫哈胡杰捷基吉坎凯柯喀奎库昆纳奈涅努纽欧沃瓦韦谢辛休雅扬尤"
    "泽扎詹朱祖佐兰林廷汀坦泰托巴拜班邦鲍贝彼毕宾波伯博勃戴丹德邓杜厄恩芬冯戈哥圭汉亨怀柴彻岑"
    "克卡拉迈梅蒙缪默桑舍什施舒苏索塔汤滕翁乌锡希肖逊耐侬茜珊蕾甫葛苔讷"
)
FOREIGN = FOREIGN_ONLY + (
    "安昂奔本比别布查达代道登丁东多法凡范方费丰福富盖甘冈高格根贡古果海豪黑华惠加贾嘉金京津康考科肯"
    "孔夸来劳老乐里利丽黎连廉列烈林龙隆路露略马麦芒毛美门孟米密明摩墨姆那南内宁农潘庞皮平齐奇切钦让"
    "热日荣瑞若撒赛沙山尚绍申圣士史司松唐陶特提铁通图吐脱万旺威维卫魏温文西夏香歇欣新修叶依因英约赞"
    "曾治卓孜"
)
SURNAMES = (
    "王李张刘陈杨赵吴徐孙朱郭何罗郑梁谢宋唐韩冯邓曹彭肖董袁潘蒋蔡杜苏魏吕沈姚卢姜崔谭陆汪廖贾韦邹孟"
    "熊秦邱尹薛闫侯龚邵郝赖洪武莫孔胡黄周林马曾田叶丁钟范夏江雷龙史陶黎贺顾毛钱严戴汤习温"
)
_AS_SURNAME = {"曾": "zeng", "单": "shan", "解": "xie", "仇": "qiu", "朴": "piao", "查": "zha"}
_HAS_HAN = re.compile(f"[{HAN}]")
_BY_SOUND = re.compile(f"(?=.*[{FOREIGN_ONLY}])[{FOREIGN}·]{{2,}}")
_ROUNDS = 3  # a variant may lead to a Traditional character, and that to a Simplified one


class _Simplified(dict[int, str]):
    """A table for `str.translate`, filled as characters are met."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        for _ in range(_ROUNDS if _HAS_HAN.match(character) else 0):
            character = converter("tw2s").convert(character)
        self[code] = character
        return character


_SIMPLIFIED = _Simplified()


def unified(text: str) -> str:
    """Simplified character by character, whatever the word, so that both spellings agree and keys
    do not depend on where words are cut. It is not always good spelling: 著作 becomes 着作."""
    return text if text.isascii() else text.translate(_SIMPLIFIED)


def simplified(text: str) -> str:
    """Well spelt, and as long as the text."""
    converted = converter("tw2s").convert(text) if is_traditional(text) else text
    return converted if len(converted) == len(text) else unified(text)


def is_traditional(text: str) -> bool:
    return converter("t2s").convert(text) != text


def has_han(text: str) -> bool:
    return _HAS_HAN.search(text) is not None


def by_sound(text: str) -> bool:
    return _BY_SOUND.fullmatch(unified(text)) is not None


def pinyin(text: str, is_person: bool = False) -> str:
    """Without tones. What is not Chinese stays."""
    if not has_han(text):
        return text.lower()
    language("zh").require()
    from pypinyin import lazy_pinyin

    text = simplified(text)
    syllables = lazy_pinyin(text)
    if is_person and text[0] in _AS_SURNAME:
        syllables[0] = _AS_SURNAME[text[0]]
    return "".join(s.replace("v", "u") if s in ("lv", "nv", "lve", "nve") else s for s in syllables)


@cache
def converter(name: str) -> Any:
    """One of OpenCC's, such as s2tw."""
    language("zh").require()
    from opencc import OpenCC

    return OpenCC(name)
