import html
import re

import pytest

from incidents.directory.state import Policy
from incidents.errors import InvalidInput
from incidents.terms import Role
from tests.support.console import text_of
from tests.support.world import IWATE, MIYAGI
from web.admin import radio_codes

DIRECTORY = (
    "id,kind,name,parent,email\n"
    "030007,prefecture,岩手県,,new@example.org\n"
    "32026,municipality,宮古市,030007,\n"
)


@pytest.fixture
def admin(console):
    return console.client("iwate-admin")


def directory(world):
    with world.db.read() as tx:
        return tx.directory


def preview(admin, text):
    return admin.post("/admin/import/preview", files={"file": ("名簿.csv", text.encode("cp932"))})


def hidden_fields(response):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="(.*?)"', response.text))


def test_a_new_user_gets_a_link_and_an_invitation_but_no_password(console, world, admin):
    form = {"user": "a/b?c", "name": "見本 三郎", "org": "kuji", "role": "officer"}
    added = admin.post("/admin/users", data=form)
    link = re.search(r'class="secret">(.*?)<', added.text)[1]
    assert "パスワード 未設定" in text_of(added)
    assert "見本 三郎" in console.anonymous().get(link).text
    assert admin.post("/admin/users", data=form).status_code == 409
    page = re.search(r'href="(.*?)">見本 三郎', admin.get("/admin?q=三郎").text)[1]
    assert admin.get(html.unescape(page)).status_code == 200
    invited = admin.post("/admin/user/invitation", data={"user": "a/b?c"})
    assert re.search(r'class="secret">(\w{4}-){3}\w{4}<', invited.text)


def test_changes_to_a_user_take_effect_at_once(console, world, admin):
    desk, officer = console.client("iwate-desk"), console.client("sato")
    admin.post("/admin/user", data={"user": "iwate-desk", "org": IWATE, "role": "admin"})
    assert desk.get("/admin").status_code == 200
    admin.post("/admin/user/revoke-token", data={"user": "iwate-desk"})
    admin.post("/admin/user/revoke", data={"user": "sato"})
    assert [client.get("/").status_code for client in (desk, officer)] == [303, 303]


def test_an_administrator_cannot_lock_themselves_out(world, admin):
    form = {"user": "iwate-admin", "org": IWATE, "role": "officer"}
    for path in ("", "/revoke", "/setup-link", "/reset-totp"):
        assert admin.post(f"/admin/user{path}", data=form).status_code == 409
    assert directory(world).user("iwate-admin").role is Role.ADMIN


def test_an_administrator_can_touch_nothing_outside_their_area(world, admin):
    before = directory(world).version
    assert not re.search(
        "宮城|仙台|fdma", admin.get("/admin").text + admin.get("/admin/organisations").text
    )
    for user, org in (("miyagi-desk", MIYAGI), ("fdma-admin", "fdma")):
        form = {"user": user, "org": org, "role": "desk", "channel": "telegram"}
        paths = [
            *(f"/admin/user{p}" for p in ("", "/revoke", "/setup-link", "/invitation", "/unlink")),
            *(f"/admin/user{p}" for p in ("/reset-totp", "/revoke-token")),
            *(f"/admin/organisation{p}" for p in ("", "/test-mail", "/webhook-secret")),
        ]
        assert {admin.post(path, data=form).status_code for path in paths} == {404}
        assert admin.get("/admin/user", params=form).status_code == 404
        assert admin.get("/admin/organisation", params=form).status_code == 404
        assert admin.post("/admin/users", data={**form, "user": "new"}).status_code == 403
        assert admin.post("/admin/user", data={**form, "user": "sato"}).status_code == 403
    assert "区域の外" in preview(admin, "id,kind,name\n040002,prefecture,別名\n").text
    assert directory(world).version == before


def test_a_directory_is_imported_only_after_its_preview(world, admin):
    shown = preview(admin, DIRECTORY)
    assert "岩手県 メール iwate@example.org new@example.org" in text_of(shown)
    assert "032026" not in directory(world).organisations
    done = admin.post("/admin/import", data=hidden_fields(shown), follow_redirects=True)
    assert "追加1件、変更1件" in done.text
    assert directory(world).org("032026").name == "宮古市"


def test_a_file_larger_than_an_ordinary_form_can_be_imported(world, admin):
    padding = "x" * 30_000
    rows = "".join(f"d{n},fire_department,本部{n},030007,{padding}\n" for n in range(40))
    fields = hidden_fields(preview(admin, f"id,kind,name,parent,memo\n{rows}"))
    admin.post("/admin/import", files={name: (None, value) for name, value in fields.items()})
    assert directory(world).org("d39").name == "本部39"


def test_a_preview_that_no_longer_holds_is_shown_again(world, admin):
    stale = hidden_fields(preview(admin, DIRECTORY))
    meanwhile = preview(admin, DIRECTORY.replace("new@", "other@"))
    admin.post("/admin/import", data=hidden_fields(meanwhile))
    assert admin.post("/admin/import", data=stale).status_code == 409
    assert directory(world).org(IWATE).email == ("other@example.org",)


def test_a_bad_file_names_its_rows(admin):
    response = preview(admin, DIRECTORY + "x,castle,城,,\n")
    assert (response.status_code, "4行目" in response.text) == (400, True)


def test_routing_policy_is_saved_as_typed(world, admin):
    form = {
        "org": IWATE,
        "forwarding": "held",
        "hold_minutes": "１５",
        "escalate_to": ["iwate-chief", "", "iwate-desk"],
        "escalate_minutes": "5",
        "webhook_url": " https://example.org/hook ",
        "codes": "１５７＝死者\r\n\r\nマルヨン\u3000行方不明",
    }
    refused = admin.post("/admin/organisation", data={**form, "hold_minutes": "500"})
    assert (refused.status_code, "マルヨン" in refused.text) == (400, True)
    admin.post("/admin/organisation", data=form)
    assert directory(world).policy(IWATE) == Policy(
        hold_minutes=15,
        escalate_to=("iwate-chief", "iwate-desk"),
        escalate_minutes=5,
        webhook_url="https://example.org/hook",
        radio_codes={"157": "死者", "マルヨン": "行方不明"},
    )
    shown = admin.post("/admin/organisation/webhook-secret", data={"org": IWATE})
    assert re.search(r'class="secret">[0-9a-f]{64}<', shown.text)


@pytest.mark.parametrize("text", ["157", "=死者", "157=", "157=死者\n157=負傷者"])
def test_an_unclear_radio_code_is_refused_by_its_line(text):
    with pytest.raises(InvalidInput, match="行目"):
        radio_codes.parse(text)


def test_a_test_mail_goes_to_the_drill_address_and_says_what_became_of_it(admin, settings):
    page = admin.post("/admin/organisation/test-mail", data={"org": IWATE}, follow_redirects=True)
    assert "iwate-drill@example.org ファイルに保存" in page.text
    [mail] = (settings.data / "mail").glob("*.eml")
    assert b"To: iwate-drill@example.org" in mail.read_bytes()
