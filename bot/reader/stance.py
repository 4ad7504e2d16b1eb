"""What the words after a keyword say of it: it is so, it is not, it may be, or nobody knows."""

from enum import Enum

from bot.reader.patterns import compiled


class Stance(Enum):
    YES = "yes"
    NO = "no"
    MAYBE = "maybe"
    UNKNOWN = "unknown"


UNKNOWN = (
    r"未確認|確認中|調査中|不明|不詳|未定|未把握|精査中|集計中|わか(?:らない|りません)"
    r"|分か(?:らない|りません)"
)

# Words that only carry a keyword on to its verb: 「漏えい(の事実は)ない」, 「設置(して)いない」.
_LINK = (
    r"(?:等|など|について|として|への|[のにはもがをと:]|で(?=は)|現在|現時点で|今のところ|特に"
    r"|まだ|一切"
    r"|発生|事実|被害|発表|発令|設置|要請|実施|適用|該当|影響|必要|拡大|指定|活動|措置|行動|状況"
    r"|者|数"
    r"|され|して|てい?|し|する|した|れ|れ?た|る|り|出て?|出る|生じて?|至って|行って|行わ|なって?"
    r"|でき|なる|いる|ある|あり|あった"
    r"|達する|及ぶ|上る|超える|以上|程度|ほど|前後|[ (]){0,8}?"
)
# 「漏えい・火災なし」 denies both.
_ITEM = r"(?:火災|出火|引火|爆発|漏えい|流出|津波注意報|注意報|(?:住家|物的|建物|人的)被害)"
_LISTED = (
    rf"(?:(?:・|及び|および|や){_ITEM}|、{_ITEM}(?=とも)|(?<=被害)、..被害){{0,3}}(?:ともに?)?"
)
_HEDGE = r"おそれ|可能性|危険(?:性|(?![物区箇度な]))|見込み?|疑い|懸念|心配|予定"
_ABSENT = r"な[しいく]|なかった|ありません|無(?=$|[ \n、。,/)]|[くかで])"
_ENDINGS = (
    rf"(?P<UNKNOWN>(?:{UNKNOWN})(?![の者\d]|\s?:| \d{{1,4}}[名人])|有無|かどうか|か否か"
    rf"|か(?:は|を)?(?:{UNKNOWN})"
    r"|(?:情報|報告|連絡)[はもが]?(?:入ってい?|あり)?(?:な[しいく]|ません)"
    r"|確認(?:され|でき)てい?(?:ない|ません)"
    r"|検討|協議|調整中|準備|打診|に備え|想定|警戒(?!区域|本部|レベル))"
    rf"|(?P<NO>(?:{_HEDGE})[はもが]?(?:{_ABSENT}|低い)|{_ABSENT}|い(?:ない|ません|なかった)"
    rf"|おら[ずん]|おりません"
    r"|ません|せず|されず|ず(?![っれ])|不要|見送|(?:認め|見)られ(?:ない|ず|ません)|確認されず"
    r"|至らず|よる[^\n。、 ]{1,4}ではな[くい]|(?:との|という)(?:情報|通報)は(?:誤[り報]|間違い)"
    r"|未(?:設置|要請|実施|発表|発令|適用|完了|了)|非該当|ゼロ)"
    rf"|(?P<MAYBE>{_HEDGE}|模様|かも|らしい|よう(?:だ|です)|と?(?:み|見|思わ|考え)られ"
    rf"|と(?:の|いう)(?:情報|通報|こと)|情報あり"
    r"|未確定|見通し|予想|しそう|そう(?![でし])|\?|か(?=[ 。、\n)]|$))"
)


def stance_after(text: str, position: int) -> tuple[Stance, int]:
    """The stance of the words at `position`, and where they end."""
    found = compiled(f"{_LISTED}{_LINK}(?:{_ENDINGS})").match(text, position)
    if found is None or _belongs_to_next_phrase(text[position : found.start(found.lastgroup or 0)]):
        return Stance.YES, position
    return Stance[found.lastgroup or "YES"], found.end()


def stance_of_statement(text: str, position: int) -> tuple[Stance, int]:
    """For words that stand by themselves: 「ホテル火災 確認中」 is a fire, with more to come."""
    stance, end = stance_after(text, position)
    if stance is Stance.UNKNOWN and text.startswith((" ", "("), position):
        return Stance.YES, position
    if stance is Stance.UNKNOWN and text.startswith("か", position):
        return Stance.MAYBE, end
    return stance, end


def _belongs_to_next_phrase(link: str) -> bool:
    """In 「地震 被害なし」 it is the damage that is denied, not the earthquake."""
    _, gap, rest = link.replace("(", " ").partition(" ")
    return bool(
        gap and compiled(r"被害|影響|拡大|活動|措置|状況|あり").search(link) and rest.strip()
    )
