import copy
import io
import pickle
import re
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from fairnb import Allocation, Instance, algorithm1, examples, is_efx, table
from fairnb.exact import show

NAMED = {"Ann": {"pen": 1, "ink": 0.1}, "Bo": {"ink": Decimal("2.5"), "pen": Fraction(1, 3)}}
ROWS = ((1, Fraction(1, 10)), (Fraction(1, 3), Fraction(5, 2)))


def test_a_dict_of_dicts_is_matched_by_name_and_held_exactly():
    instance = Instance(NAMED)
    assert (instance.agents, instance.items, instance.rows) == (("Ann", "Bo"), ("pen", "ink"), ROWS)
    assert instance.value("Bo", ["pen", "ink"]) == Fraction(17, 6)


@pytest.mark.parametrize("make", [list, np.array, lambda r: np.array(r, "float32"), pd.DataFrame])
def test_every_shape_gives_the_same_instance(make):
    instance = Instance(make([[1, 0.1], [0, 2.5]]))
    assert instance.rows == ((1, Fraction(1, 10)), (0, Fraction(5, 2)))
    assert instance.agents == instance.items == (0, 1)


def test_a_float_column_does_not_round_the_integers_of_a_dataframe():
    frame = pd.DataFrame({"a": [2**60 + 1], "b": [0.5]}, index=["Ann"])
    assert Instance(frame) == Instance({"Ann": {"a": 2**60 + 1, "b": 0.5}})


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (-1, "negative"),
        (float("nan"), "NaN"),
        (Decimal("NaN"), "NaN"),
        (float("inf"), "infinite"),
        (None, "missing"),
        (pd.NA, "missing"),
        ("7", "not a number"),
        (True, "not a number"),
        (Decimal("1e999999999"), "exponent"),
    ],
)
def test_a_bad_value_is_named_with_its_agent_and_item(value, cause):
    with pytest.raises(ValueError, match=f"'Bo'.*'ink'.*{cause}"):
        Instance({"Ann": {"pen": 1, "ink": 1}, "Bo": {"pen": 1, "ink": value}})


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([[1, 2], [3]], "Agent 1 .*1 .*2 items"),
        ({"Ann": {"pen": 1}, "Bo": {"pne": 1}}, "'Ann'.*'pne'.*missing"),
        ([], "at least one agent"),
        ([[]], "at least one item"),
        ([1, 2], "Agent 0.*row"),
        ("values.csv", "dict of dicts"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "'a'.* 2 "),
    ],
)
def test_a_bad_shape_is_explained(values, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Instance(values)


ANN, BO = {"lamp": 9, "desk": 1}, {"desk": 7, "lamp": 2}


def as_tuple(row):
    return namedtuple("Row", row)(**row)


@pytest.mark.parametrize("make", [dict, pd.Series, as_tuple])
@pytest.mark.parametrize("items", [None, ["lamp", "desk"], ["desk", "lamp"]])
def test_rows_that_carry_labels_align(make, items):
    listed = Instance([make(ANN), make(BO)], agents=["Ann", "Bo"], items=items)
    assert listed == Instance({"Ann": make(ANN), "Bo": make(BO)}, items=items)
    assert listed == Instance(
        pd.DataFrame([BO, ANN], ["Bo", "Ann"]), agents=["Ann", "Bo"], items=listed.items
    )
    assert listed.items == tuple(items or ANN)
    assert [{g: listed.value(a, g) for g in ANN} for a in listed.agents] == [ANN, BO]


def test_a_label_that_the_given_names_lack_is_refused():
    with pytest.raises(ValueError, match=r"items=.*'desk'.*'dsek'"):
        Instance([pd.Series(ANN), pd.Series(ANN)[::-1]], items=["lamp", "dsek"], blank="zero")
    with pytest.raises(ValueError, match=r"agents=.*'Ann'"):
        Instance({"Ann": ANN, "Bo": ANN}, agents=["Bo", "Cy"])
    with pytest.raises(TypeError, match=r"Agent 2.*dict"):
        Instance([ANN, {"desk": 1}, [2, 7]])


def test_the_names_of_series_are_labels_too():
    rows = [pd.Series(BO, name="Bo"), pd.Series(ANN, name="Ann")]
    assert Instance(rows).agents == ("Bo", "Ann")
    assert Instance(rows, agents=["Ann", "Bo"]).value("Ann", "lamp") == 9


@pytest.mark.parametrize("make", [list, pd.Series])
def test_rows_without_labels_take_the_given_names(make):
    meant = Instance({"Ann": ANN, "Bo": BO})
    assert Instance({"Ann": make([9, 1]), "Bo": make([2, 7])}, items=["lamp", "desk"]) == meant
    assert Instance(pd.DataFrame([[9, 1], [2, 7]]), agents=meant.agents, items=meant.items) == meant


@pytest.mark.parametrize(
    "values",
    [
        [{"lamp": 3}, {"desk": 4}],
        [[3, None], [float("nan"), 4]],
        pd.DataFrame([{"lamp": 3}, {"desk": 4}]),
        pd.DataFrame([[3, None], [None, 4]], dtype="Int64"),
        np.ma.masked_equal([[3, -1], [-1, 4]], -1),
    ],
)
def test_what_is_missing_is_zero_only_on_request(values):
    with pytest.raises(ValueError, match="blank='zero'"):
        Instance(values)
    assert Instance(values, blank="zero").rows == ((3, 0), (0, 4))


def test_blank_excuses_nothing_else():
    assert Instance({"Ann": {}, "Bo": BO}, blank="zero").rows == ((0, 0), (7, 2))
    for values in [[1, 2], [3]], [[1, "x"]], [[1, -1]]:
        with pytest.raises(ValueError, match=r"(?i)agent \d"):
            Instance(values, blank="zero")
    with pytest.raises(ValueError, match=r"blank=.*'zero'"):
        Instance([[1]], blank=0)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("make", [list, np.array, np.matrix, pd.DataFrame])
@pytest.mark.parametrize("kind", [int, bool])
def test_matrices_and_approvals(make, kind):
    rows = Instance(make([[kind(1), kind(0)], [kind(1), kind(1)]])).rows
    assert rows == ((1, 0), (1, 1)) and type(rows[0][0]) is int


def test_a_frame_straight_from_read_csv_gets_the_remedy():
    frame = pd.DataFrame({"name": ["Ann", "Bo"], "lamp": [9, 2], "desk": [1, 7]})
    with pytest.raises(ValueError, match=r"set_index\('name'\)"):
        Instance(frame)
    assert Instance(frame.set_index("name")) == Instance({"Ann": ANN, "Bo": BO})
    with pytest.warns(UserWarning, match=r"'Unnamed: 0'.*index_col=0") as caught:
        Instance(pd.read_csv(io.StringIO(frame[["lamp", "desk"]].to_csv())))
    assert caught[0].filename == __file__


def test_a_frame_that_is_no_table_of_items_is_pointed_out():
    long = pd.DataFrame({"who": [1, 1, 2, 2], "item": [1, 2, 1, 2], "worth": [5, 1, 2, 4]})
    wide = long.pivot(index="who", columns="item", values="worth")
    frames = [long, long.groupby(["who", "item"]).sum(), wide.assign(Total=6)]
    for frame, name in zip(frames, ["item", "worth", "Total"], strict=True):
        with pytest.warns(UserWarning, match=f"'{name}'.*pivot or unstack"):
            Instance(frame)
    assert Instance(long, items=long.columns).items == tuple(long.columns)


@pytest.mark.parametrize("other", [{"Lamp": 2, "desk": 1}, pd.Series([2, 1])])
def test_labels_that_disagree_are_not_taken_for_blanks(other):
    with pytest.raises(ValueError, match=r"labels.*lamp") as caught:
        Instance([{"lamp": 1, "desk": 2}, other])
    assert "blank" not in str(caught.value)


def test_an_allocation_may_be_partial():
    allocation = Allocation(examples.inheritance(), {"Bob": {"painting", "car"}, "Alice": "ring"})
    assert allocation.bundles == {"Alice": ("ring",), "Bob": ("car", "painting"), "Carol": ()}
    assert allocation.donated == ("necklace",)
    assert (allocation.nash_product, allocation.nash_welfare) == (0, 0)


@pytest.mark.parametrize(
    ("bundles", "message"),
    [
        ({"alice": []}, "agent.*'alice'.*'Alice'"),
        ({"Bob": ["rnig"]}, "'Bob'.*item.*'rnig'.*'ring'"),
        ({"Bob": [["car"]]}, "item.*car"),
        ({"Bob": ["car"], "Carol": ["car"]}, "'car'.*'Bob'.*'Carol'"),
        ({"Bob": ["car", "car"]}, "'car'.*twice"),
    ],
)
def test_a_bad_bundle_is_explained(bundles, message):
    with pytest.raises(ValueError, match=message):
        Allocation(examples.inheritance(), bundles)


def test_the_wrong_kind_of_argument_gets_the_fix():
    estate = examples.inheritance()
    with pytest.raises(TypeError, match=r"max_nash_welfare\(instance\)"):
        algorithm1(estate)
    with pytest.raises(TypeError, match=r"its \.result"):
        is_efx(algorithm1(Allocation(estate, {})))


def test_an_allocation_is_an_immutable_value():
    allocation = Allocation(Instance(NAMED), {"Ann": ["pen"]})
    with pytest.raises(AttributeError):
        allocation.bundles = {}
    with pytest.raises(TypeError):
        allocation.bundles["Bo"] = ("ink",)
    twins = {allocation, copy.deepcopy(allocation), pickle.loads(pickle.dumps(allocation))}
    assert len(twins) == 1


def test_nash_welfare_does_not_overflow():
    n = 400
    instance = Instance([[10**20 * (i == g) for g in range(n)] for i in range(n)])
    allocation = Allocation(instance, {i: [i] for i in range(n)})
    assert (allocation.nash_product, allocation.nash_welfare) == (10 ** (20 * n), 1e20)
    assert "≈1.000e+8000" in allocation._repr_html_()


@pytest.mark.parametrize(
    ("number", "written"),
    [
        (19, "19"),
        (1500, "1500"),
        (Fraction(81, 100), "0.81"),
        (Fraction(1, 3), "1/3"),
        (10**20 + 1, "≈1.000e+20"),
        (11.54321, "11.54"),
    ],
)
def test_numbers_read_as_people_write_them(number, written):
    assert show(number) == written


def test_names_stay_text_in_every_table():
    names = ["<b>", "$5 & $6", r"\(x\)"]
    instance = Instance([[5, 4, 1]] * 3, agents=names, items=names)
    start = Allocation(instance, {"<b>": names})
    run = algorithm1(start)
    for shown in (instance, start, run, run.rounds[0]):
        html = shown._repr_html_()
        assert "&lt;b&gt;" in html and "<b>" not in html
        assert "<span>$</span>5 &amp; <span>$</span>6" in html and r"\(" not in html


def test_a_right_to_left_name_does_not_turn_its_neighbours_round():
    assert "مصباح صغير&lrm;, 5 &amp; 6" in table(["bundle"], [[("مصباح صغير", "5 & 6")]])


def test_a_huge_table_says_that_it_is_cut():
    assert re.search(r"300\D+1,000", table(["k"], [[k] for k in range(1000)]))


def test_names_replace_labels_on_which_all_rows_agree_and_say_so():
    rows = [pd.Series({"a": 1, "b": 2}, name="Ann"), pd.Series({"a": 3, "b": 4}, name="Bo")]
    with pytest.warns(UserWarning, match=r"items=.* a .* b.*lamp.*desk"):
        assert Instance(rows, items=["lamp", "desk"]).value("Bo", "desk") == 4
    with pytest.warns(UserWarning, match=r"agents=.*Ann.*Bo"):
        assert Instance(rows, agents=["Cy", "Di"]).value("Di", "a") == 3
    assert Instance([rows[0], [3, 4]]).value(1, "b") == 4
    for clash, items in ([rows[0], rows[1][::-1]], ["lamp", "desk"]), (rows, ["lamp", "a"]):
        with pytest.raises(ValueError, match=r"items=.*'[ab]'"):
            Instance(clash, items=items)


def test_a_mistyped_table_has_a_short_traceback():
    with pytest.raises(ValueError, match="sofaa") as caught:
        Instance({"Ann": {"sofa": 1, "rug": 2}, "Bo": {"sofaa": 3, "rug": 4}})
    assert len(caught.traceback) == 2
