"""The directory's columns, and what each cell may hold."""

import re

from incidents.errors import InvalidInput
from incidents.terms import OrgKind
from intake.local_codes import prefecture_of, restored
from intake.spreadsheet import Column, narrow

_MAIL = "(メール|mail|アドレス|宛先|送信先|送付先)"
_TOWNS = "(市区?町村|団体|自治体|区域|地域|範囲|エリア)"
COLUMNS = (
    Column(
        "id",
        ("組織ID", "団体コード", "コード", "組織コード", "機関コード", "機関ID", "団体ID", "識別子",
         "全国地方公共団体コード", "地方公共団体コード", "自治体コード", "市町村コード",
         "市区町村コード", "code"),
        required=True,
    ),
    Column(
        "kind",
        ("種別", "区分", "種類", "組織種別", "組織区分", "団体種別", "団体区分", "機関種別",
         "機関区分", "type"),
        required=True,
    ),
    Column(
        "name",
        ("名称", "団体名", "組織名", "機関名", "名前", "団体名称", "組織名称", "機関名称",
         "自治体名"),
        required=True,
    ),
    Column(
        "parent",
        ("都道府県コード", "親", "親ID", "親コード", "親組織", "親団体", "上位", "上位組織",
         "上位団体", "上位機関", "所属都道府県", "都道府県", "所属", "都道府県名", "prefecture"),
        pattern="^(親|上位).*(コード|id)$",
    ),
    Column(
        "covers",
        ("管轄", "管轄市町村", "管轄区域", "構成市町村", "構成団体", "管内市町村"),
        pattern=f"^((管轄|構成|管内|所管)(する)?{_TOWNS}?|(担当|対象){_TOWNS})(コード|id|名)?$",
        repeats=True,
    ),
    # Before email, so that no heading which mentions a drill is taken for a real address.
    Column("drill_email", ("訓練用メール", "訓練用"), repeats=True,
           pattern=f"(訓練|drill).*{_MAIL}|{_MAIL}.*(訓練|drill)"),
    Column(
        "email",
        ("メール", "宛先", "送信先", "送付先", "アドレス", "本番用"),
        pattern=f"^(本番|報告|即報|受信|連絡|通常)?[用先]?(電子|e)?{_MAIL}+(address|s)?(本番用?)?$",
        repeats=True,
    ),
    Column(
        "tsunami_areas",
        ("津波予報区", "津波予報区コード", "津波予報区名", "津波区域", "予報区", "tsunami_area"),
        pattern="^津波(予報)?(区|区域|地域|エリア)(コード|名)?$",
        repeats=True,
    ),
    Column("phone", ("電話", "電話番号", "連絡先電話番号", "TEL")),
    Column("population", ("人口",)),
)  # fmt: skip

_KIND_NAMES = {
    OrgKind.FDMA: "総務省消防庁 国",
    OrgKind.PREFECTURE: "都 道 府 県",
    OrgKind.MUNICIPALITY: "市区町村 市 町 村 特別区 政令市 指定都市 政令指定都市 中核市",
    OrgKind.FIRE_DEPARTMENT: "消防 消防局 消防組合 消防機関 firedepartment",
}
_KINDS = {name: k for k, names in _KIND_NAMES.items() for name in (k, k.label, *names.split())}
_NOTHING = re.compile(r"[-‐−―—ー]+|なし|無し|n/a|null|none", re.IGNORECASE)
_NUMBER = re.compile(r"([0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.0+)?")
_EXPONENT = re.compile(r"([1-9])\.([0-9]+)[eE]\+?([0-9]{1,2})")
_ADDRESS = re.compile(r"[\w!#$%&'*+/=?^`{|}~.-]{1,64}@[a-z\d-]+(\.[a-z\d-]+)+", re.I | re.ASCII)
_LONGEST_NAME = 100
_MOST_ADDRESSES = 50


def value(cell: str) -> str:
    """One value: half-width, on one line, and a number without a spreadsheet's decoration."""
    text = " ".join(narrow(cell).split())
    if number := _NUMBER.fullmatch(text):
        return number[1].replace(",", "")
    # 3.2077E+04 is a whole number; 3.21E+04 has lost digits, and stays as it is to be refused.
    if (number := _EXPONENT.fullmatch(text)) and len(number[2]) >= (places := int(number[3])):
        return text if number[2][places:].strip("0") else number[1] + number[2][:places]
    return "" if _NOTHING.fullmatch(text) else text


def values(cell: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(value, re.split(r"[\s,;、]+", narrow(cell))))))


def kind(cell: str) -> OrgKind:
    found = _KINDS.get(re.sub(r"[\s_-]", "", value(cell)).casefold())
    if found is None:
        choices = "、".join(f"{kind}({kind.label})" for kind in OrgKind)
        wrong = f"kind「{cell[:40]}」は使えません" if cell else "kind(種別)が空です"
        raise InvalidInput(f"{wrong}。{choices}のどれかにしてください。")
    return found


def org_id(cell: str, of: OrgKind) -> str:
    text = value(cell)
    if not text:
        raise InvalidInput("id が空です。")
    if of in (OrgKind.FDMA, OrgKind.FIRE_DEPARTMENT):
        if not re.fullmatch(r"\w[\w.-]{0,63}", text):
            raise InvalidInput(f"id「{text[:40]}」は、空白や記号のない64文字以内にしてください。")
        return text
    code = restored(text)
    if code is None:
        raise InvalidInput(
            f"id「{text[:40]}」は正しい団体コードではありません(6桁で、末尾は検査数字です)。"
        )
    if (code == prefecture_of(code)) != (of is OrgKind.PREFECTURE):
        raise InvalidInput(f"id「{code}」は{of.label}の団体コードではありません。")
    return code


def name(cell: str) -> str:
    text = value(cell)
    if not text:
        raise InvalidInput("name(名称)が空です。")
    if "??" in text:
        raise InvalidInput(f"名称「{text[:40]}」が文字化けしています。")
    if len(text) > _LONGEST_NAME:
        raise InvalidInput(f"名称が長すぎます(上限は{_LONGEST_NAME}文字)。")
    return text


def addresses(cell: str) -> tuple[str, ...]:
    found: dict[str, str] = {}
    for text in values(cell):
        address = text.strip("<>").removeprefix("mailto:")
        if len(address) > 254 or not _ADDRESS.fullmatch(address):
            raise InvalidInput(f"「{text[:80]}」はメールアドレスとして正しくありません。")
        found.setdefault(address.casefold(), address)
    if len(found) > _MOST_ADDRESSES:
        raise InvalidInput(f"メールアドレスが多すぎます(上限は{_MOST_ADDRESSES}件)。")
    return tuple(found.values())


def tsunami_areas(cell: str) -> tuple[str, ...]:
    areas = values(cell)
    for area in areas:
        if area.isascii() and not re.fullmatch("[0-9]{3}", area):
            raise InvalidInput(f"津波予報区「{area[:40]}」は、3桁のコードか名称にしてください。")
    return areas


def phone(cell: str) -> str:
    text = re.sub(r"(?<=\d)[‐−–―ー](?=\d)", "-", value(cell))
    if len(text) > _LONGEST_NAME:
        raise InvalidInput(f"電話番号が長すぎます(上限は{_LONGEST_NAME}文字)。")
    # A spreadsheet took it for a number. Every Japanese number of this length starts with 0.
    return f"0{text}" if re.fullmatch("[1-9][0-9]{8,9}", text) else text


def population(cell: str) -> int | None:
    text = value(cell.removesuffix("人"))
    if text and not re.fullmatch("[0-9]{1,9}", text):
        raise InvalidInput(f"人口「{cell[:40]}」は整数で書いてください。")
    return int(text) if text else None
