"""What tells trains apart is used or asked about, and only what is selected must be valid."""

import pytest
from spiking import advice, delivered, read, refusal, refused, saved

TWO = [[5.5, 25.5], [6.5]]


@pytest.mark.parametrize(
    "text",
    [
        "Electrode,Time (ms)\nB10,6.5\nB9,5.5\nB9,25.5\n",
        "time,channel\n6.5,12\n5.5,3\n25.5,3\n",
        "neuron time\nleft 5.5\nright 6.5\nleft 25.5\n",
        'cell,time\n"L5, deep",5.5\n"L5, upper",6.5\n"L5, deep",25.5\n',
        "Channel,Unit,Timestamp\n1,1,5.5\n2,1,6.5\n1,1,25.5\n",
        "Well,Electrode,Time\nA1,11,5.5\nA2,11,6.5\nA1,11,25.5\n",
        "pop,id,time\nexc,a,5.5\ninh,a,6.5\nexc,a,25.5\n",
        # These columns follow from the id, so they tell no more apart than it does.
        "id,channel,layer,time\n1,9,L4,5.5\n2,3,L5,6.5\n1,9,L4,25.5\n",
        "id,time,amplitude,width,note\n1,5.5,80,0.31,\n2,6.5,95,0.4,odd\n1,25.5,81,0.35,late\n",
        # A recorder's settings beside the first rows.
        "Setting,,Time (ms),Electrode\nGain,9,5.5,A1\n,,6.5,A2\n,,25.5,A1\n",
    ],
)
def test_ids_may_be_text_or_several_columns(text):
    trains, said = read(saved(text))
    assert trains == TWO
    assert "warning" not in said


@pytest.mark.parametrize(
    ("text", "column", "apart", "together"),
    [
        ("trial,id,time\n0,4,5.5\n0,4,25.5\n1,4,6.5\n", "trial", "id,id,time", "skip,id,time"),
        ("time,side\n5.5,l\n6.5,r\n25.5,l\n", "side", "time,id", "time,skip"),
        ("time,id,arm\n5.5,4,l\n6.5,4,r\n25.5,4,l\n", "arm", "time,id,id", "time,id,skip"),
        (",time\n0,5.5\n1,6.5\n0,25.5\n", "", "id,time", "skip,time"),
        ("time,weight\n5.5,1\n6.5,2\n25.5,1\n", "weight", "time,id", "time,skip"),
        ("sweep,time\n1,5.5\n1,25.5\n2,6.5\n", "sweep", "id,time", "skip,time"),
    ],
)
def test_a_column_that_could_tell_trains_apart_is_asked_about(text, column, apart, together):
    message = refused(saved(text))
    assert f"the column '{column}' may hold ids" in message
    assert list(advice(message)) == [f"--columns {apart}", f"--columns {together}"]
    assert read("spikes.txt", f"--columns {apart}")[0] == TWO
    assert read("spikes.txt", f"--columns {together}")[0] == [[5.5, 6.5, 25.5]]


def test_a_few_fractions_that_repeat_could_too():
    path = saved("time,contrast\n5.5,0.25\n6.5,0.5\n7.5,0.25\n8.5,0.5\n")
    assert "--columns time,population gives 2 streams" in refused(path)
    assert read(path, "--columns time,population")[0] == [[5.5, 7.5], [6.5, 8.5]]


def test_a_measure_is_asked_about_only_where_it_holds_for_many_rows():
    rows = "id,time,amplitude\n" + "".join(f"1,{k * k + 10},{{}}\n" for k in range(6))
    assert len(read(saved(rows.format(50, 60, 70, 50, 70, 60)))[0]) == 1
    assert "'amplitude' may hold ids" in refused(saved(rows.format(50, 50, 50, 60, 60, 60)))


def test_a_name_among_numbers_may_be_a_slip():
    assert "as '1O' on line 3" in refused(saved("time,id\n5.5,10\n6.5,1O\n"))


@pytest.mark.parametrize("lost", ["", "NA", "n/a", "#REF!", "-"])
def test_a_lost_id_is_no_name(lost):
    assert "line 3: an id must be" in refused(saved(f"time,unit\n5.5,a\n6.5,{lost}\n"))


SITES = "channel,unit,time\nA1,1,1.5\nA1,2,2.5\nB1,1,3.5\nB1,2,4.5\n"


@pytest.mark.parametrize(
    ("ids", "trains"),
    [("2", [[2.5], [4.5]]), ("B1/", [[3.5], [4.5]]), ("B1/1,A1/2", [[2.5], [3.5]])],
)
def test_an_id_of_several_columns_is_chosen_whole_or_in_part(ids, trains):
    assert read(saved(SITES), f"--ids {ids}")[0] == trains


@pytest.mark.parametrize("flaw", ["-4.5", "nan", "inf", "n/a", ""])
@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("id,time\n1,{}\n2,6.5\n", "--ids 2"),
        ("unit,time\na,{}\nb,6.5\n", "--ids b"),
        ("pop,id,time\nexc,1,{}\ninh,1,6.5\n", "--population inh"),
        ("2.5,{}\n6.5,\n", "--trains rows --ids 1"),
    ],
)
def test_only_the_selected_times_must_be_valid(text, flags, flaw):
    assert read(saved(text.format(flaw)), flags)[0] == [[6.5]]


@pytest.mark.parametrize("text", ["id,time\n-1,2.5\n2,6.5\n", "-1 2.5\n2 6.5\n", "1 -2.5\n2 6.5\n"])
def test_only_the_selected_rows_must_be_valid(text):
    assert "must be" in refused(saved(text))
    assert read("spikes.txt", "--ids 2")[0] == [[6.5]]


def test_a_shift_makes_times_before_a_stimulus_usable():
    path = saved("time_s\n-0.0125\n0.004\n")
    assert advice(refused(path)) == {"--shift 13": "1 stream, 2 spikes, 0.5 to 17 ms"}
    trains, said = read(path, "--shift 100")
    assert trains == [[87.5, 104]]
    assert "shifted by 100 ms" in said
    assert "after the shift, the first time is -2.5 ms" in refused(path, "--shift 10")
    assert read(saved("60010\n60020\n"), "--shift -60000")[0] == [[10, 20]]


def test_a_scenario_has_the_same_settings():
    saved("unit,sample\na,-50\nb,25\na,100\n")
    stream = '[[synapse]]\n[[synapse.stream]]\nfile = "spikes.txt"\nids = ["a"]\n'
    assert "sample_rate = HZ" in refusal("simulate", saved(stream, "s.toml"))
    stream += "sample_rate = 2e4\n"
    assert "; shift = 3 gives" in refusal("simulate", saved(stream, "s.toml"))
    assert delivered(saved(stream + "shift = 2.75", "s.toml"))[0] == [[0.25, 7.75]]
    assert "line 6: shift must be a number" in refusal(
        "simulate", saved(stream + "shift = 'x'", "s.toml")
    )
