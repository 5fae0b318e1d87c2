"""What is not a spike is not read as one."""

import pytest
from spiking import advice, read, refused, saved


@pytest.mark.parametrize(
    ("text", "flags", "trains", "warning"),
    [
        ("unit,time\na,5.5\nb,7\nTotal,12.5\n", "", [[5.5], [7]], "line 4: 1 row of totals"),
        ("pop,id,time\nE,1,5.5\nE,2,7\nSum:,3,12.5\n", "", [[5.5], [7]], "1 row of totals"),
        (",time\n0,5.5\n1,7\nmean,6.25\n", "", [[5.5, 7]], "1 row of totals"),
        (",a,b\n0,5.5,7\n1,8,9\nTotal,13.5,16\n", "--trains columns", [[5.5, 8], [7, 9]], "totals"),
        ("0,1\n5.5,3.0\n7.5,4.0\n", "", [[5.5], [7.5]], "line 1 was taken for a header"),
        ("0\n5.5\n7.0\n", "", [[5.5, 7]], "line 1 was taken for a header"),
        ("0,1,2\n5.5,6.5,7.5\n2.5,,\n", "", [[5.5, 6.5, 7.5], [2.5]], "taken for a header"),
        ("1,2\n5.5,6.5\n7.5,8.5\n", "--trains columns", [[5.5, 7.5], [6.5, 8.5]], "a header"),
        ('time,id,note\n5.5,1,"see\n6.5,1,below"\n7.5,1,\n', "", [[5.5, 7.5]], "a quoted cell"),
        (",0,1\n0,15.5,26.5\n1,7.5,\n", "", [[15.5, 26.5], [7.5]], None),
        ("cell,a,b\n0,5.5,16.5\n1,7.5,\n", "--trains rows", [[5.5, 16.5], [7.5]], None),
        (",0,1\n0,5.5,6.5\n1,17.5,\n", "--trains columns", [[5.5, 17.5], [6.5]], None),
        ("5.5 nan\n6.5 17.5\n", "--trains rows", [[5.5], [6.5, 17.5]], None),
        ("0\n10\n20\n30\n", "", [[0, 10, 20, 30]], None),
    ],
)
def test_it_is_passed_over(text, flags, trains, warning):
    found, said = read(saved(text), flags)
    assert found == trains
    assert warning in said if warning else "warning" not in said


@pytest.mark.parametrize(
    ("text", "flags", "warning"),
    [
        ("5.5\n7.25\n20\n32.75\n", "", "the last time is the sum of the others"),
        ("2.5,3\n4.5,9\n6,11\n13,23\n", "--trains columns", "is the sum of the others"),
        ("0,5.5\n1,6.5\n2,7.5\n", "--trains columns", "the first column counts the rows"),
        ("11,12,15\n1.5,2.5,3.5\n4.5,5.5,6.5\n", "", "take it out if it is a header"),
        ("0\n15.5\n17.25\n", "", "line 1 was read as spikes; take it out if it is a header"),
        ("5.5,6.5\n7.5,0\n", "--trains rows", "line 2: a 0 after later times"),
        ("15.500\n26.250\n37.125\n48.2", "", "line 4 has fewer decimals than all others"),
    ],
)
def test_what_may_be_a_spike_is_kept_with_a_warning(text, flags, warning):
    trains, said = read(saved(text), flags)
    assert sum(map(len, trains)) == len(text.replace(",", " ").split())
    assert warning in said


def trace(row, head="", step=0.5):
    return head + "".join(row.format(t=k * step, v=k * k / 8 - 70) + "\n" for k in range(1, 9))


@pytest.mark.parametrize(
    "text",
    [
        trace("3\t{t}\t{v}", "sender\ttime_ms\tV_m\n", 1),
        trace("{t},-65", "t,v\n"),
        trace("{t},{v}", "time,soma\n"),
        "t,g\n0,0.5\n0.01,0.4\n0.05,0.3\n0.4,0.1\n",
        trace("{t} {v}"),
        trace("{t} {v}", step=1),
        trace("{v}"),
        "0\n0\n1\n0\n1\n",
        "0 0 1 0 0\n0 1 0 0 1\n1 0 0 0 0\n",
    ],
)
def test_a_trace_or_a_raster_is_refused_and_no_flag_is_offered(text):
    assert advice(refused(saved(text))) == {}


def test_even_times_beside_a_voltage_are_in_doubt():
    path = saved(trace("{t},{v}", "t,v\n", 5))
    assert list(advice(refused(path))) == ["--columns time,skip"]
    assert read(path, "--columns time,skip")[0] == [list(range(5, 45, 5))]
    assert "may be a trace" in read(saved(trace("{t},-20", "t,v\n", 5)))[1]
    assert "warning" not in read(saved("t,v\n5,-20.1\n12,-19.5\n40,-20.3\n"))[1]
