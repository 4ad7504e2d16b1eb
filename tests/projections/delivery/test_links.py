from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from projections.delivery.links import BadLink, ExpiredLink, Link, make_token, read_token
from tests.support.world import START

KEY = b"k" * 32
LINK = Link("20260310-ABCDE", 2, "消防庁 本庁")
TOKEN = make_token(KEY, LINK, START)


def test_a_link_lasts_a_week():
    assert read_token(KEY, TOKEN, START + timedelta(days=7)) == LINK
    with pytest.raises(ExpiredLink):
        read_token(KEY, TOKEN, START + timedelta(days=7, seconds=1))


def test_another_installations_link_is_refused():
    with pytest.raises(BadLink):
        read_token(b"x" * 32, TOKEN, START)


@given(st.integers(0, len(TOKEN)), st.integers(0, len(TOKEN)), st.text(max_size=3))
def test_a_damaged_link_is_refused(start, length, replacement):
    damaged = TOKEN[:start] + replacement + TOKEN[start + length :]
    with pytest.raises(BadLink):
        read_token(KEY, damaged if damaged != TOKEN else "", START)
