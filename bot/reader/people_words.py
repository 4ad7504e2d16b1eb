"""The words that say who a count of people is, and what happened to them."""

from bot.reader.patterns import any_named, compiled

# Most statuses are a fact's key; mentions.py says which count each of the others goes to.
STATUSES = {
    "related_dead": r"(?:災害)?関連死者?",
    "casualties": r"死傷者?等?|人的被害",
    "dead": (
        r"死亡者?(?!事故|推定|時刻)|死者|焼死[者体]?|溺死|圧死|即死|亡くな|ご?遺体|社会死|犠牲者"
        r"|殉職者?|(?<![^ \n、。(])死(?=\d)"
    ),
    "cardiac_arrest": r"心肺(?:機能)?停止(?:状態)?者?|CPA(?:状態)?|心停止",
    "unconfirmed": (
        r"(?:安否|所在)[がは]?不明者?|安否[はを]?(?:未確認|確認中)|連絡(?:不通|不能)|音信不通"
        r"|(?:連絡|安否(?:確認)?|所在)[がの]?(?:取れ|とれ|つか|付か|つい|確認でき|分か|わか)(?:ら"
        r"|っ)?(?:てい?)?(?:ない|ず|ません|おらず)"
    ),
    "missing": r"行方不明者?|行方が(?:分|わ)か(?:らない|らなく|らず|っていない)|不明者"
    r"|(?<![^ \n、。,(/・【\x00名人])不明(?= ?\d| ?:)|(?<=\d[名人])が?不明",
    "left_behind": r"逃げ遅れ(?:た?者)?|取り残され",
    "serious": r"重症者?|重体|重篤者?|(?<![^ \n、。(\d])重(?=\d)",
    "moderate": r"中等[症傷]者?|中症|(?<=重\d)[ 、]?中(?=\d)",
    "minor": r"軽症者?|(?<![^ \n、。(\d])軽(?=\d{1,3}(?![\d台]))",
    "injured": (
        r"重軽[傷症]者?|負傷者?等?|(?<!軽い)けが人?|傷病者|急病人|受傷者?|体調不良者?|気分不良"
        r"|熱中症|食中毒|中毒(?:症状)?"
        r"|意識不明(?!の?重)|煙を吸|(?<![^ \n、。(\d])傷(?=\d)|骨折|やけど|火傷|熱傷"
        r"|(?:痛み?|不調|吐き気|症状|嘔吐|下痢|めまい)(?:など|等)?を訴え"
        r"|患者(?= ?\d)(?!\d{1,4}[名人][がをは]?避難)"
    ),
    "badly_wounded": r"重傷者?|大けが",
    "lightly_wounded": r"軽傷者?|軽いけが",
    "not_transported": r"不搬送|未搬送|搬送(?:辞退|拒否)",
    "transported": r"(?:救急)?搬送(?:者|人員)?(?!先)|運ばれ",
    "awaiting_rescue": r"要救護者|未救[助出]者?|救[助出]待ち|残り(?= ?\d)",
    "rescue_targets": (
        r"要救助者?|要救(?!急)|閉じ込め(?:られ)?|下敷き|挟まれ|遭難者?(?!事故)|救助を(?:要|求め)"
    ),
    "engulfed": r"生き?埋め|巻き込まれ|流され|のみ?込?まれ",
    "stranded": r"孤立|下山でき(?:ず|ない|なく)|救助[をの]?要請|動けな[いく]|宙[づ吊]り|漂流|滑落",
    "rescued": (
        r"救助人員|救[助出]者|救[助出](?!事故|事案|活動|隊|工作|要請|出動|出場|中|作業|法|開始|に"
        r"|へ|まで)"
    ),
    "safe": (
        r"無事|所在[がをの]?(?:確認(?!でき[なずて]|中)|判明)|安否[がをの]?確認(?:でき|が?取れ|済)"
        r"|連絡[がの]?(?:取れ|とれ|つい)|保護"
    ),
    "evacuees": (
        r"(?<!要)避難者|(?<![要等])避難(?!者|指示|勧告|所|場所|命令|情報|誘導|準備|を呼|訓練|階段"
        r"|経路|対象)"
    ),
    "exposed": r"被ばく者?",
    "contaminated": r"汚染者|(?<=[名人])[がに]?汚染|汚染(?= ?\d{1,4}[名人])",
    "people_affected": r"り災(?:者|人員)",
    **{
        f"triage_{name}": rf"(?:トリアージ ?|(?<![^ \n、。,(/・:\d名人])){colour}(?:タグ|タッグ)?"
        rf"(?= ?[:=]? ?\d{{1,4}}(?![\d丁番号台色時:-]))|トリアージ{colour}|{colour}タッ?グ"
        for name, colour in (("black", "黒"), ("red", "赤"), ("yellow", "黄色?"), ("green", "緑"))
    },
}
STATUS = f"(?:{any_named(STATUSES)})"

SEVERITIES = ("serious", "moderate", "minor", "badly_wounded", "lightly_wounded")
TRIAGE = ("triage_red", "triage_yellow", "triage_green")
HURT = ("injured", *SEVERITIES, *TRIAGE)
CONDITIONS = ("dead", "cardiac_arrest", *SEVERITIES)
"""A person is in only one of these at a time."""
LOST = ("missing", "unconfirmed", "left_behind")

CREW = r"消防(?:隊員|職員|吏員|団員|士|職団員|署員)|救[急助]隊員|(?<!自衛)(?<!機動)隊員|団員"
ONE_PERSON = (
    r"男性|女性|男児|女児|男の子|女の子|(?<=[歳代])[ の]?[男女](?!女)|高齢者(?!等|施設|福祉)"
    r"|運転手|運転者|乳児|幼児|家人|世帯主"
    r"|夫[婦妻]|夫|妻|母親|父親|息子|娘|長男|長女"
)
SOME_PEOPLE = (
    r"男女|住[人民]|居住者|従業員|作業員|乗客|乗員|乗組員|乗務員|生徒|児童|園児|学生|子供|子ども"
    r"|大人|成人|小児|[小中]学生|高校生|職員|警察官?|入[所居院]者"
    r"|利用者|宿泊[客者]|登山[者客]|観光客|歩行者|同乗者|家族|社員|店員|患者|客"
)


def is_status_word(label: str) -> bool:
    return label == "不明" or bool(compiled(STATUS).fullmatch(label))
