"""Hangul in Latin letters, and the syllables that give away a loanword."""

import re

_FIRST, _LAST = ord("가"), ord("힣")
# After the Revised Romanisation, without its changes of sound between syllables.
_ONSETS = re.split(",", "g,kk,n,d,tt,r,m,b,pp,s,ss,,j,jj,ch,k,t,p,h")
_VOWELS = re.split(",", "a,ae,ya,yae,eo,e,yeo,ye,o,wa,wae,oe,yo,u,wo,we,wi,yu,eu,ui,i")
_CODAS = re.split(",", ",k,k,k,n,n,n,t,l,k,m,l,l,l,p,l,m,p,p,t,t,ng,t,t,k,t,p,t")
# Korean puts ㅡ after a foreign consonant that has no vowel: 스트레스 is stress.
_BARE_CONSONANTS = dict(zip("스트크프브드즈츠므흐르그", [*"stkpbdz", "ts", *"mhrg"], strict=True))
# As their bearers write them.
_SURNAMES = {
    **{"김": "kim", "이": "lee", "박": "park", "최": "choi", "정": "jung", "강": "kang"},
    **{"조": "cho", "윤": "yoon", "임": "lim", "신": "shin", "권": "kwon", "문": "moon"},
    **{"곽": "kwak", "심": "shim"},
}
# Syllables that Sino-Korean words never have, and native words seldom.
_LOANWORD = re.compile(
    "^[라-맇]|[스트크프브드즈츠카커코쿠키캐케큐컨컴컬콘콜콤콩쿼퀴킨킷킹킬킴캔캠캡켓켄켈클터테티튜텍텐텔"
    "템틴팀팅틱틸턴털톤톰탭탱툴틀퍼페퓨펙펜펠펌펀펄폰폼플픽핀핑팩팬팝팟데디듀덱덴델뎀딩딜딕더덤덩베뷰벡"
    "벤벨버벅블빅빌빔메멘멜멤뮤맵맨네뉴넷넬넥너널닉닝레렉렌렐렘렛러런럴럼럭럽링릭릿랩램랜롤롬룸셀섹센셋"
    "샤셔쇼슈션셜셰젝젠젤첸첼워웨웹윈윌에엑엔엘엠앱앤앨헤헨헬헥홈닷맷밋밍벳겟겐겔]"
)
_NATIVE = re.compile(
    "크기|크게|테두리|더하|너비|에서|틀린|키우|쓰|스스로|드리|버리|버림|러나|덩어리"
)


def romanise(text: str, is_person: bool = False) -> str:
    """What is not Hangul stays, in lower case. A loanword loses the vowels that were put in."""
    if is_person and len(text) in (1, 3) and text[0] in _SURNAMES and not is_loanword(text):
        return _SURNAMES[text[0]] + romanise(text[1:])
    bare = _BARE_CONSONANTS if is_loanword(text) else {}
    return "".join(bare.get(letter) or _syllable(letter) for letter in text).replace("lr", "l")


def is_loanword(text: str) -> bool:
    return _LOANWORD.search(text) is not None and not _NATIVE.search(text)


def is_hangul(letter: str) -> bool:
    return _FIRST <= ord(letter) <= _LAST


def _syllable(letter: str) -> str:
    if not is_hangul(letter):
        return letter.lower()
    rest, coda = divmod(ord(letter) - _FIRST, len(_CODAS))
    onset, vowel = divmod(rest, len(_VOWELS))
    return _ONSETS[onset] + _VOWELS[vowel] + _CODAS[coda]
