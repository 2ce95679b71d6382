import datetime as dt
from email.utils import format_datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.dates import find_dates, parse_moment, written_day
from corpus.languages import language


@pytest.mark.parametrize(
    ("lang", "text", "expected"),
    [
        ("ja", "2024年3月5日 9時30分", "2024-03-05"),
        ("ja", "（２０２４年３月５日　朝刊）", "2024-03-05"),
        ("ja", "令和元年5月1日", "2019-05-01"),
        ("ja", "平成 17 年 12 月 31 日", "2005-12-31"),
        ("ja", "令和六年十二月二十三日", "2024-12-23"),
        ("ja", "二〇二四年十月十日", "2024-10-10"),
        ("ja", "2024年（令和6年）3月5日", "2024-03-05"),
        ("ja", "令和6(2024)年3月5日", "2024-03-05"),
        ("ja", "R6.3.5", "2024-03-05"),
        ("ja", "2024/3/5 21:17", "2024-03-05"),
        ("en", "Tuesday, March 5th, 2024", "2024-03-05"),
        ("en", "the 22nd of Sept. 2024", "2024-09-22"),
        ("en", "05-Mar-2024", "2024-03-05"),
        ("en", "3/25/2024", "2024-03-25"),
        ("es", "5 de marzo del 2024", "2024-03-05"),
        ("es", "1º de mayo de 2024", "2024-05-01"),
        ("es", "05/03/2024", "2024-03-05"),
        ("gl", "5 de xuño de 2024", "2024-06-05"),
        ("gl", "5 de XANEIRO do 2024", "2024-01-05"),
        ("fr", "le 1er août 2024 à 9h30", "2024-08-01"),
        ("fr", "5 fevrier 2024", "2024-02-05"),
        ("fr", "5 juil. 2024", "2024-07-05"),
    ],
)
def test_a_written_date_is_found(lang, text, expected):
    assert [str(found.date) for found in find_dates(text, lang)] == [expected]


@pytest.mark.parametrize(
    "text",
    [
        "© 2024",
        "March 2024",
        "2024年3月",
        "3月5日",
        "30 February 2024",
        "5 goals 2024",
        "05/03/2024",
    ],
)
def test_nothing_is_guessed(text):
    assert find_dates(text, "en") == []


def test_a_stated_order_settles_numbers():
    assert find_dates("05/03/2024", "en", "mdy")[0].date == dt.date(2024, 5, 3)
    assert find_dates("25/03/2024", "en", "mdy")[0].date == dt.date(2024, 3, 25)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2024-03-05T23:30:00.123+0900", "2024-03-05T23:30:00+09:00"),
        ("2024-03-05 23:30 UTC", "2024-03-05T23:30:00+00:00"),
        ("2024-03-05 23:30:00 CET", "2024-03-05"),
        ("20240305", "2024-03-05"),
        ("Tue, 05 Mar 2024 23:30:00 EST", "2024-03-05T23:30:00-05:00"),
        ("Tue, 05 Mar 2024 23:30:00 JST", "2024-03-05"),
        ("mar., 05 mars 2024 23:30:00 +0100", "2024-03-05"),
    ],
)
def test_a_timestamp_keeps_the_offset_that_it_states(text, expected):
    assert parse_moment(text).isoformat() == expected


@given(
    st.dates(dt.date(1990, 1, 1), dt.date(2090, 1, 1)), st.sampled_from(["en", "es", "fr", "gl"])
)
def test_every_month_name_reads_back(date, lang):
    for name in language(lang).months[date.month - 1]:
        text = f"… {date.day} {name} {date.year} …"
        assert find_dates(text, lang) == [(2, len(text) - 2, date)]


@given(st.datetimes(dt.datetime(1990, 1, 1), dt.datetime(2090, 1, 1)), st.integers(-11, 13))
def test_timestamps_read_back_in_their_own_zone(moment, hours):
    moment = moment.replace(tzinfo=dt.timezone(dt.timedelta(hours=hours)))
    for text in (moment.isoformat(), format_datetime(moment)):
        assert written_day(parse_moment(text)) == moment.date()


@given(st.lists(st.sampled_from([*"0129十元年月日-/.:+ TZ٣", "令和", "2024", "May"])).map("".join))
def test_no_text_raises(text):
    find_dates(text, "ja")
    parse_moment(text)
