import pytest

from incidents.facts import Fact
from incidents.totals import contradictions, with_totals
from tests.support.labelled_facts import labelled


@pytest.mark.parametrize(
    ("facts", "injured"),
    [
        ("重症=1 中等症=2 軽症=3", Fact(6)),
        ("重傷=1 軽症=2", Fact(3)),
        ("重症=1 軽症=2 重傷=1 軽傷=2", Fact(3)),
        ("トリアージ赤=2 トリアージ黄=5 トリアージ緑=9 トリアージ黒=1", Fact(16)),
        ("トリアージ赤=2 重症=1", Fact(2)),
        ("トリアージ赤=2? 重症=2", Fact(2)),
        ("重症=1 軽症=2?", Fact(3, suspected=True)),
        ("負傷者=2 軽症=5", Fact(2)),
        ("重症=0 中等症=0 軽症=0", Fact(0)),
        ("重傷=0 軽傷=0", Fact(0)),
        ("重症=0", None),
        ("死者=2 心肺停止=1 搬送人員=3", None),
    ],
)
def test_the_injured_are_totalled_from_their_parts(facts, injured):
    assert with_totals(labelled(facts)).get("injured") == injured


def test_losses_add_up_through_their_subtotal():
    facts = with_totals(labelled("公立文教施設=100 公共土木施設=20 農業被害=3"))
    assert (facts.number("loss_public_subtotal"), facts.number("loss_total")) == (120, 123)


def test_a_few_zeros_do_not_make_a_total_zero():
    assert "buildings_burned" not in with_totals(labelled("全焼=0 半焼=0 部分焼=0"))


@pytest.mark.parametrize(
    ("facts", "said"),
    [
        ("負傷者=5 重症=1", []),
        ("負傷者=2 重症=1 軽症=2", ["負傷者は2人ですが、内訳の合計は3人です。"]),
        ("死者=1 うち災害関連死者=2", ["うち災害関連死者(2人)が死者(1人)を超えています。"]),
    ],
)
def test_figures_that_cannot_all_be_true_are_pointed_out(facts, said):
    assert contradictions(labelled(facts)) == said
