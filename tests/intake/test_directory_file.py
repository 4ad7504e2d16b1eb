import io
import json
from pathlib import Path

import openpyxl
import pytest

from incidents.actors import OPERATOR
from incidents.commands.users import add_user
from incidents.errors import Forbidden
from incidents.terms import Role
from intake.directory_file import import_directory, preview_directory
from intake.spreadsheet import BadRows

EXAMPLE = Path(__file__).parents[2] / "examples" / "directory.csv"
CLEAN = """id,kind,name,parent,covers,email,drill_email
fdma,fdma,消防庁,,,fdma@example.org,
030007,prefecture,岩手県,,,a@example.org b@example.org,drill@example.org
032077,municipality,久慈市,030007,,,
035033,municipality,野田村,030007,,,
kuji,fire_department,久慈消防,030007,032077 035033,,
"""
AS_TYPED = [
    """団体コード,種別,名称,都道府県,管轄市町村,メールアドレス,メールアドレス（訓練時）
kuji,消防本部,久慈消防,30007,"32077、35033",,
35033.0,村,野田村,３０００７,-,,
"32,077",市町村,久慈市,岩手県,,なし,
【受信機関】
３０００７,都道府県,岩手県,fdma,,ａ＠example.org；b@example.org,drill@example.org
fdma,消防庁,消防庁,,,<fdma@example.org>,
""",
    """ID,Kind,Name,Covers,Email 1,Email 2,Drill Email
fdma,FDMA,消防庁,,fdma@example.org,fdma@example.org,
30007,Prefecture,岩手県,,a@example.org,b@example.org,drill@example.org
32077,Municipality,久慈市
35033,Municipality,野田村
kuji,Fire Department,久慈消防,32077 35033
""",
    CLEAN.replace("032077 035033", "久慈市 野田村"),
    CLEAN.replace("030007,032077 035033", ",久慈市 野田村").replace("covers", "担当区域"),
    CLEAN.replace("covers", "対象市町村") + "32077,市,久慈市,030007\n",
    CLEAN.replace("032077,", "3.2077E+04,") + ",,,,,,令和8年4月現在",
]


def load(sokuho, text, actor=OPERATOR):
    return import_directory(sokuho.db, actor, text.encode())


def stored(sokuho):
    with sokuho.db.read() as tx:
        return tx.directory.organisations


@pytest.mark.parametrize("text", AS_TYPED, ids=range(len(AS_TYPED)))
def test_a_file_as_an_office_types_it_gives_the_same_directory(sokuho, text):
    assert len(load(sokuho, text).plan.added) == 5
    assert load(sokuho, CLEAN).plan.unchanged == 5
    assert stored(sokuho)["kuji"].covers == ("032077", "035033")


def test_a_department_merged_over_several_rows_covers_them_all(sokuho):
    load(sokuho, CLEAN)
    book = openpyxl.Workbook()
    for row in (["ID", "種別", "名称", "管轄"], ["x", "消防本部", "X", 32077], {4: 35033}):
        book.active.append(row)
    for column in "ABC":
        book.active.merge_cells(f"{column}2:{column}3")
    book.save(file := io.BytesIO())
    import_directory(sokuho.db, OPERATOR, file.getvalue())
    assert stored(sokuho)["x"].covers == ("032077", "035033")


def test_every_bad_row_is_named_and_nothing_is_imported(sokuho):
    bad = {
        "032078,municipality,久慈市,030007,,,": "検査数字",
        "32077,municipality,別の市,030007,,,": "4行目と重複",
        "032018,municipality,盛岡市,030007,,morioka＠example,": "メールアドレス",
        "032026,town hall,宮古市,030007,,,": "kind",
        "041009,municipality,仙台市,030007,,,": "都道府県と違います",
        "022012,municipality,青森市,020001,,,": "名簿にある都道府県",
        "x,fire_department,X消防,030007,032034,,": "covers",
        "040002,municipality,宮城県,,,,": "市町村の団体コードではありません",
        "y,fire_department,,030007,,,": "名称",
        "z,fire_department,Z消防,030007,,a@example.org,b@example.org,c@example.org": "列が多い",
        "032051,,花巻市": "kind",
        "3.21E+04,市,北上市": "検査数字",
    }
    with pytest.raises(BadRows) as refusal:
        load(sokuho, CLEAN + "\n".join(bad))
    named = zip(refusal.value.problems, bad.values(), strict=True)
    for number, (problem, cause) in enumerate(named, start=7):
        assert problem.startswith(f"{number}行目: ")
        assert cause in problem
    assert not stored(sokuho)


def test_a_missing_column_keeps_its_values_and_an_empty_cell_clears_them(sokuho):
    load(sokuho, CLEAN)
    load(sokuho, 'id,kind,name,drill_email,人口,電話\n30007,県,岩手県,,"1,210,534人",190000000\n')
    iwate = stored(sokuho)["030007"]
    assert (iwate.email, iwate.drill_email) == (("a@example.org", "b@example.org"), ())
    assert (iwate.population, iwate.phone) == (1_210_534, "0190000000")
    assert len(stored(sokuho)) == 5


def test_a_preview_warns_and_changes_nothing(sokuho):
    text = CLEAN.replace("fdma@example.org,", ",A@example.org").replace("_email", "_email,備考")
    warnings = preview_directory(sokuho.db, OPERATOR, text.encode()).warnings
    assert "備考" in warnings[0]
    assert "消防庁にメールアドレスがありません" in warnings[1]
    assert "A@example.org は本番用にも" in warnings[2]
    assert not stored(sokuho)


def test_only_an_administrator_imports_and_only_their_own_area(world):
    text = "id,kind,name\n041009,municipality,別の名前\n"
    with pytest.raises(Forbidden):
        load(world, text, world.actor("sato"))
    with pytest.raises(BadRows, match="2行目: 管理する区域の外"):
        load(world, text, world.actor("iwate-admin"))


@pytest.mark.parametrize(
    ("admin", "row"),
    [
        ("kuji-admin", "040002,041009"),
        ("kuji-admin", "030007,032077 035033 032018"),
        ("kuji-admin", "030007,032077"),
        ("iwate-admin", "030007,032077 035033 041009"),
    ],
    ids=["another prefecture", "one more town", "one town fewer", "a town of another prefecture"],
)
def test_an_administrator_cannot_redraw_areas_beyond_their_own(world, admin, row):
    with world.db.write() as tx:
        add_user(tx, OPERATOR, "kuji-admin", "kuji", Role.ADMIN)
    text = f"id,kind,name,parent,covers\nkuji,消防本部,久慈消防,{row}"
    with pytest.raises(BadRows, match="上位の管理者"):
        load(world, text, world.actor(admin))
    assert load(world, "id,kind,name\nkuji,消防本部,久慈消防", world.actor(admin)).plan.changed
    assert load(world, text).plan.changed


def test_the_example_imports_from_the_command_line(cli):
    assert "追加10件" in cli("org", "import", EXAMPLE, "--dry-run").stdout
    assert json.loads(cli("org", "list", "--json").stdout) == []
    assert "注意" not in cli("org", "import", EXAMPLE).stdout
    listed = json.loads(cli("org", "list", "--json").stdout)
    assert [org["id"] for org in listed[:3]] == ["fdma", "030007", "032018"]
    assert "none.csv" in cli("org", "import", "none.csv").stderr
