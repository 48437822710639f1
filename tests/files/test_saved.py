"""The downloads: safe in a spreadsheet, and exact when read back."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fairnb import Allocation, Instance
from fairnb.files import allocation_csv, instance_csv, read_instance
from fairnb.files.reading import read_bytes

FORMULAS = ["=SUM(A1)", "+1", "-x", "@a", " =1", "\t=1", "\r=1"]
AWKWARD = [
    *FORMULAS,
    *["Total", "'Total", "''Total", "agent", "item", "value", "ID", "Timestamp", "Age", "Average"],
    *["", " ", "a ", "a  b", "a\nb", "e\u0308", "ë", "'", "'t Hooft", "'=1", '\'"a"', '"a"'],
    *['a" ,b', "a;1;b", "1,200", "007", "1", "2", "Worth? [car]", "Worth? [ring]", "a@b.org", "\0"],
    *["NA", "None", "Points - a", "a", "movie_id", "Any comments?", "1 - pen", "* a", "StartDate"],
    *["rank", "Ranking", "Rank [a]", "1 = best", "Appraised value", "Copies", "Team no", "All"],
    *["?", "Response", "|---|", "E1", "paper", "rating", "bid"],
]
NAMES = st.lists(st.sampled_from(AWKWARD) | st.text(), min_size=1, max_size=4, unique=True)
VALUES = st.sampled_from([0, 1, 2, Fraction(1, 3), Fraction("1.234"), 20231234, 10**30 + 1])


def rows_of(data):
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_a_donation_cannot_be_mistaken_for_an_agent():
    items = ["ring, gold", "car", "花瓶"]
    instance = Instance(
        [[2.5, 1, 1], [1, Fraction(7, 3), 1]], agents=["Zoë", "donated"], items=items
    )
    assert rows_of(allocation_csv(Allocation(instance, {"Zoë": items[0], "donated": "car"}))) == [
        ["item", "receiver", "value to receiver", "status"],
        ["ring, gold", "Zoë", "2.5", "given"],
        ["car", "donated", "2 1/3", "given"],
        ["花瓶", "", "", "donated"],
    ]


@pytest.mark.parametrize("name", FORMULAS)
def test_no_name_becomes_a_formula(name):
    instance = Instance({name: {name: 1}})
    assert rows_of(allocation_csv(Allocation(instance, {name: name})))[1][:2] == ["'" + name] * 2
    header, row = rows_of(instance_csv(instance))
    assert header[1].startswith("'") and row[0].startswith("'")


def test_an_ordinary_instance_is_an_ordinary_file():
    data = instance_csv(Instance({"Zoë": {"ring": 19, "car": 0.81}}))
    assert data.decode("utf-8-sig") == "agent,ring,car\r\nZoë,19,0.81\r\n"
    assert read_bytes(data, "saved.csv").notes == ()


@settings(max_examples=100)
@given(NAMES, NAMES, st.data())
def test_an_instance_reads_back(agents, items, data):
    m = len(items)
    row = data.draw(st.sampled_from([st.tuples(*[VALUES] * m), st.permutations(range(1, m + 1))]))
    instance = Instance([data.draw(row) for _ in agents], agents=agents, items=items)
    assert read_bytes(instance_csv(instance), "saved.csv") == (instance, (), ())


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_a_released_file_is_known_in_text_mode_too(encoding, tmp_path):
    path = tmp_path / "saved.csv"
    path.write_bytes(
        "agent,Ranking,Appraised value\r\n'Total,1,2\r\nCopies,2,1\r\n".encode("utf-8-sig")
    )
    with path.open(encoding=encoding) as stream:
        assert read_instance(stream, blank="zero") == Instance(
            [[1, 2], [2, 1]], agents=["Total", "Copies"], items=["Ranking", "Appraised value"]
        )


def test_options_still_act_on_a_saved_file():
    data = instance_csv(Instance({"Di": {"a": 1, "b": 2}, "Ed": {"a": 1, "b": 2}}))
    assert read_bytes(data, "saved.csv", ranks=True).instance.rows == ((2, 1), (2, 1))
    assert read_bytes(data, "saved.csv", skip="B").instance.items == ("b",)
    assert read_bytes(data, "saved.csv", transpose=True).instance.agents == ("a", "b")


def test_numbered_names_read_back_as_text():
    back = read_bytes(instance_csv(Instance([[1, 2], [3, 4]])), "saved.csv").instance
    assert back == Instance([[1, 2], [3, 4]], agents=["0", "1"], items=["0", "1"])
    with pytest.raises(ValueError, match=r"items.*alike"):
        instance_csv(Instance([[1, 2]], items=[1, "1"]))
