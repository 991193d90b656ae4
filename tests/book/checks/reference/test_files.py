"""The claims of docs/reference/files.md."""

import numpy as np
import pytest

import apsides as ap
from tests.book.checking import claim


@claim("Under `tp` or `epoch`, a date is a Julian date, or a calendar date")
def test_under_tp_or_epoch_a_date_is_a_julian_date_or_a_calendar_date():
    for date in ("2446470.1", "1986-02-08.6", "19860208.6"):
        text = f"designation,e,q,inc,Omega,omega,tp\n1P,0.967,0.587,162,58,112,{date}"
        assert abs(ap.read_elements(text).orbits.tp[0] - 2446470.1) < 1e-8


@claim("it has two readings, or has lost its digits")
def test_it_has_two_readings_or_has_lost_its_digits():
    for column, cell in (("tp_cal", "03/04/2020"), ("tp", "1,234"), ("tp", f"{2.46}E+06")):
        with pytest.raises(ValueError, match=f"field {column}"):
            ap.read_elements(f'pdes,q,e,i,om,w,{column}\n1P,1,1.0,1,1,1,"{cell}"')


@claim("A declination in whole minutes of arc gets 17″")
def test_a_declination_in_whole_minutes_of_arc_gets_17():
    line = f"{'00001':14}A1801 01 18.77899 03 37 11    +17 25{'535':>30}"
    sigma = np.degrees(ap.read_observations(line).sigma[0]) * 3600
    assert sigma.round().tolist() == [5, 17]
