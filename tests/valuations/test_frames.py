"""Frames get a file's doubts, as warnings. Dicts and lists are taken at their word."""

import warnings

import pandas as pd
import polars as pl
import pytest

from fairnb import Instance, read_instance
from fairnb.files import ReadError, ReadWarning

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
FRAMES = pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])

COLUMNS = {"lamp": [9, 2], "desk": [1, 7], "rug": [4, 6]}
MEANT = Instance([[9, 1, 4], [2, 7, 6]], agents=["Di", "Ed"], items=COLUMNS)


@FRAMES
def test_the_columns_are_the_items(make):
    assert Instance(make(COLUMNS)) == Instance(MEANT.rows, items=COLUMNS)
    assert Instance(make(COLUMNS), agents=["Di", "Ed"]) == MEANT


def test_polars_values_stay_exact():
    tenth = pl.Series([0.1, None], dtype=pl.Float32)
    frame = pl.DataFrame({"a": [2**60 + 1, None], "b": tenth})
    assert Instance(frame, blank="zero") == Instance([[2**60 + 1, 0.1], [0, 0]], items=["a", "b"])
    with pytest.raises(ValueError, match=r"agent 1.*'a'.*blank='zero'"):
        Instance(frame)


@FRAMES
@pytest.mark.parametrize("heading", ["student_id", "Age", "Average", "Appraised value", "Summe"])
def test_a_column_that_a_file_would_query_is_queried(make, heading):
    frame = make({heading: [20, 21], **COLUMNS})
    with pytest.warns(UserWarning, match=f"'{heading}'.*items=") as caught:
        assert Instance(frame).items[0] == heading
    assert caught[0].filename == __file__
    assert Instance(frame, items=frame.columns).items[0] == heading


@pytest.mark.parametrize(
    ("label", "row"), [("Total", [1, 1, 1]), ("Retail price", [1, 1, 1]), ("both", [11, 8, 10])]
)
def test_so_is_a_row(label, row):
    frame = pd.DataFrame([*MEANT.rows, row], [*MEANT.agents, label], MEANT.items)
    with pytest.warns(UserWarning, match=f"'{label}'.*agents="):
        Instance(frame)
    assert Instance(frame, agents=frame.index).agents[-1] == label


def test_the_advice_for_a_column_of_names_leads_to_the_table():
    turned = {"item": list(COLUMNS), "Di": [9, 1, 4], "Ed": [2, 7, 6]}
    with pytest.raises(ValueError, match=r"\.set_index\('item'\)\.T"):
        Instance(pd.DataFrame(turned))
    assert Instance(pd.DataFrame(turned).set_index("item").T) == MEANT
    with pytest.warns(UserWarning, match=r"'item'.*frame\.T"):
        Instance(pd.DataFrame(turned).set_index("item"))

    with pytest.raises(ValueError, match=r"read_instance\(frame, transpose=True\)"):
        Instance(pl.DataFrame(turned))
    assert read_instance(pl.DataFrame(turned), transpose=True) == MEANT
    frame = pl.DataFrame({"name": ["Di", "Ed"], **COLUMNS})
    with pytest.raises(ValueError, match=r"read_instance\(frame\)"):
        Instance(frame)
    assert read_instance(frame) == Instance(frame.drop("name"), agents=frame["name"]) == MEANT


@FRAMES
def test_text_in_a_frame_is_read_by_the_rules_of_files(make):
    with pytest.raises(ValueError, match=r"'\$9'.*read_instance\(frame\)"):
        Instance(make(COLUMNS | {"lamp": ["$9", "$2"]}))
    warnings.simplefilter("ignore", ReadWarning)  # The index of pandas is left out.
    named = {"name": ["Di", "Ed"], **COLUMNS, "lamp": ["$9", "$2"]}
    assert read_instance(make(named)) == MEANT
    with pytest.raises(ReadError, match=r"\$.*€"):
        read_instance(make(named | {"desk": ["€1", "$7"]}))


@FRAMES
def test_ranks(make):
    ranked = make({"Rank [a]": [1, 2], "Rank [b]": [2, 1]})
    with pytest.raises(ValueError, match=r"Rank \[a\].*ranks=True"):
        Instance(ranked)
    assert Instance(ranked, ranks=False).rows == ((1, 2), (2, 1))
    with pytest.warns(UserWarning, match="assumption"):
        assert Instance(ranked, ranks=True).rows == ((2, 1), (1, 2))
    with pytest.warns(UserWarning, match="ranks=True"):
        assert Instance(make({"a": [1, 2], "b": [2, 1]})).rows == ((1, 2), (2, 1))
    with pytest.warns(UserWarning, match=r"Rank \[a\].*ranks=True"):
        assert Instance(make({"Rank [a]": [10], "Rank [b]": [30]})).rows == ((10, 30),)


@FRAMES
def test_approvals_under_words_of_rank_are_read_in_silence(make):
    frame = make({"Rang A": [1, 0], "Rang B": [1, 1], "Balcon": [0, 1]})
    for items in None, frame.columns:
        assert Instance(frame, items=items).rows == ((1, 1, 0), (0, 1, 1))


@FRAMES
def test_partial_rankings_and_lists_of_choices(make):
    with pytest.warns(UserWarning, match="ranks=True"):
        Instance(make({"a": [1, 0], "b": [0, 2], "c": [2, 1]}))
    listed = make({"First choice": [14, 2], "Second choice": [2, 14]})
    with pytest.raises(ValueError, match=r"'First choice'.*items="):
        Instance(listed)
    assert Instance(listed, items=listed.columns).rows == ((14, 2), (2, 14))


def test_a_missing_label_is_a_name_like_any_other():
    instance = Instance(pd.DataFrame(COLUMNS, pd.Index(["Di", pd.NA], dtype="string")))
    assert instance.agents[1] is pd.NA and instance.rows == MEANT.rows


@pytest.mark.parametrize("m", [2, 3])
def test_agents_may_name_the_columns_of_polars(m):
    values = {"Di": [5, 6, 0.1][:m], "Ed": [7, 3, 4][:m]}
    frame, items = pl.DataFrame(values, {"Di": pl.Float32, "Ed": pl.Int64}), list("xyz"[:m])
    for agents in ["Di", "Ed"], ["Ed", "Di"]:
        meant = Instance(values, agents=agents, items=items)
        assert Instance(frame, agents=iter(agents), items=items) == meant
        assert Instance(frame, agents=agents).rows == meant.rows
    if m == 3:  # Three items cannot be the two columns.
        assert Instance(frame, items=items) == Instance(values, items=items)


def test_lists_and_dicts_are_taken_at_their_word():
    assert Instance([[1, 2, 3], [3, 1, 2]]).rows == ((1, 2, 3), (3, 1, 2))
    assert Instance({"Total": {"rank": 1, "Ranking": 2, "Age": 3}}).rows == ((1, 2, 3),)
    with pytest.warns(UserWarning, match=r"assumption.*unranked"):
        assert Instance([[1, 1, 3], [None, 1, 2]], ranks=True, blank="zero").rows == (
            (3, 3, 1),
            (0, 3, 2),
        )
    with pytest.raises(ValueError, match=r"agent 0.*item 1.*40"):
        Instance([[1, 40]], ranks=True)
    with pytest.raises(ValueError, match=r"ranks=.*'yes'"):
        Instance([[1, 2]], ranks="yes")
