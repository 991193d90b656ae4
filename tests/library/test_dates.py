import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import apsides as ap


@given(st.dates())
def test_against_the_standard_library(date):
    days = (date - datetime.date(2000, 1, 1)).days
    assert ap.julian_date(date.year, date.month, date.day + 0.5) == 2451545 + days


def test_the_start_of_the_count_and_arrays():
    assert ap.julian_date([-4713, 2020], [11, 5], [24.5, 31]).tolist() == [0, 2459000.5]


@pytest.mark.parametrize(
    "date",
    [(2026, 2, 29), (1900, 2, 29), (2026, 13, 1), (2026, 1, 0), (2026, 1.5, 1), (2026.5, 1, 1)],
)
def test_a_date_that_does_not_exist(date):
    with pytest.raises(ValueError, match="must be"):
        ap.julian_date(*date)
