"""Whatever holds the numbers, nvep reads the same values as from a clean copy, or refuses them."""

import array
import collections
import inspect
import itertools
import re
import warnings
from pathlib import Path

import numpy as np
import nvep
import pandas as pd
import pyarrow as pa
import pytest

VEHICLES = 6
FLEET = nvep.generate("lognormal", VEHICLES)
REAL_DTYPES = ["i1", "u1", "i2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "g", "O"]
OTHER_DTYPES = ["c16", "m8[s]", "M8[s]"]


def packed_field(values, rng):
    padding = f"S{rng.integers(1, 8)}"
    fields = [("padding", padding), ("values", values.dtype, values.shape[1:])]
    table = np.zeros(len(values), fields[:: rng.choice([1, -1])])
    table["values"] = values
    return table["values"]


def unaligned(values, rng):
    if values.dtype == object:
        return values
    offset = int(rng.integers(1, 8))
    data = bytes(offset) + values.tobytes()
    return np.frombuffer(data, values.dtype, offset=offset).reshape(values.shape)


def strided(values, rng):
    steps = rng.choice([-3, -1, 1, 2], values.ndim)
    view = np.zeros(values.shape * abs(steps), values.dtype)[
        tuple(slice(None, None, step) for step in steps)
    ]
    view[...] = values
    return view


LAYOUTS = [packed_field, unaligned, strided, lambda values, rng: np.asfortranarray(values)]
CONTAINERS = {
    "array": lambda values: values,
    "list": list,
    "nested lists": lambda values: values.tolist(),
    "tuple": tuple,
    "deque": collections.deque,
    "unmasked array": np.ma.array,
    "subclass": lambda values: values.view(np.recarray),
    "pandas": lambda values: (pd.Series if values.ndim == 1 else pd.DataFrame)(
        values, index=range(len(values), 0, -1)
    ),
}


def masked(values):
    return np.ma.array(values, mask=np.arange(values.size).reshape(values.shape) == 1)


REFUSED_CONTAINERS = {
    "masked array": masked,
    "masked items": lambda values: list(masked(values)),
    "deque of masked items": lambda values: collections.deque(masked(values)),
    "dict": lambda values: dict(enumerate(values)),
    "set": lambda values: set(values.flat),
    "iterator": iter,
}


def through_problem(method):
    def read(value):
        results = []

        def mine(problem, rng):
            results.append(getattr(problem, method)(value))

        nvep.solve(FLEET, mine)
        return results[0]

    return read


READERS = {
    "distance": (FLEET.distance, [1, 2]),
    "evaluate": (through_problem("evaluate"), [1, 2]),
    "evaluate_keys": (through_problem("evaluate_keys"), [1, 2]),
    "fuel": (lambda fuel: nvep.Fleet(fuel, np.ones(VEHICLES)).fuel, [1]),
    "column": (lambda fuel: nvep.Fleet({"fuel": fuel, "consumption": [1] * VEHICLES}).fuel, [1]),
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("reader", READERS)
def test_any_dtype_layout_and_container_gives_the_clean_result_or_is_refused(reader):
    (read, dimensions), rng, failures = READERS[reader], np.random.default_rng(1), []
    containers = {**CONTAINERS, **REFUSED_CONTAINERS}
    cases = itertools.product(dimensions, REAL_DTYPES + OTHER_DTYPES, "<>", LAYOUTS, containers)
    for ndim, dtype, byte_order, layout, container in cases:
        orders = np.argsort(rng.random((5, VEHICLES)))
        clean = orders if ndim == 2 else orders[0]
        values = layout(clean.astype(np.dtype(dtype).newbyteorder(byte_order)), rng)
        is_readable = dtype in REAL_DTYPES and container in CONTAINERS
        # A table's column may be any iterable.
        is_readable |= reader == "column" and dtype in REAL_DTYPES and container == "iterator"
        try:
            value = containers[container](values)
        except (ValueError, TypeError):
            continue  # pandas does not take every array.
        try:
            is_right = (
                np.array_equal(read(value), read(clean)) and "masked" not in container.split()
            )
        except ValueError:
            is_right = not is_readable or (container, byte_order) == ("pandas", ">")
        if not is_right:
            failures.append((ndim, dtype, byte_order, layout.__name__, container))
    assert failures == []


def test_buffers_are_read_as_their_numbers():
    for order in (array.array("h", [2, 0, 1]), memoryview(array.array("d", [2, 0, 1]))):
        assert nvep.Fleet([12, 4, 30], [2, 1, 6]).distance(order) == pytest.approx(17 / 3)


FRAME = pd.DataFrame({"fuel": [12, 4], "consumption": [2, 1]}, index=[101, 102])


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_every_form_of_a_table_gives_its_fleet_or_is_refused():
    reordered = {"fuel": {"x": 12, "y": 4}, "consumption": {"y": 1, "x": 2}}
    forms = [FRAME.to_dict(form) for form in ("dict", "list", "series")]
    for table in [*forms, reordered, FRAME.to_records(index=False), pa.table(forms[1])]:
        assert nvep.Fleet(table) == nvep.Fleet([12, 4], [2, 1])
    for form in ("index", "split", "tight"):
        with pytest.raises(ValueError):
            nvep.Fleet(FRAME.to_dict(form))
    with pytest.raises(ValueError, match="not a dict"):
        nvep.Fleet([12, 4], [2, 1], names={0: "truck", 1: "jeep"})


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_a_frame_can_be_told_its_columns_as_its_refusal_advises():
    frame = pd.DataFrame({"litres": [12, 4, 30], "burn": [2, 1, 6]})
    with pytest.raises(ValueError, match="`fuel_column=1, consumption_column=2`"):
        nvep.Fleet(frame)
    expected = nvep.Fleet([12, 4, 30], [2, 1, 6], names="xyz")
    for fuel, consumption in [(1, 2), ("litres", "burn")]:
        columns = {"fuel_column": fuel, "consumption_column": consumption, "name_column": "tag"}
        assert nvep.Fleet(frame.assign(tag=list("xyz")), **columns) == expected
    with pytest.warns(nvep.Note, match="fuel from column 1") as notes:
        nvep.Fleet(frame, fuel_column=1, consumption_column=2)
    assert notes[0].filename == __file__
    with pytest.raises(ValueError, match="ambiguous"):
        nvep.Fleet(pd.DataFrame([[7, 12, 2], [8, 4, 1]]), fuel_column=1, consumption_column=2)
    with pytest.raises(TypeError, match="only to a data frame"):
        nvep.Fleet([12], [2], fuel_column=1)


def test_series_are_paired_by_their_index():
    fuel, consumption = pd.Series({"x": 12, "y": 4, "z": 30}), pd.Series({"y": 1, "z": 6, "x": 2})
    names = pd.Series({"z": "tanker", "x": "truck", "y": "jeep"})
    expected = nvep.Fleet([12, 4, 30], [2, 1, 6], ["truck", "jeep", "tanker"])
    assert nvep.Fleet(fuel, consumption, names) == expected
    assert nvep.Fleet({"fuel": fuel, "consumption": consumption, "name": names}) == expected
    assert (
        nvep.Fleet(pd.DataFrame({"fuel": fuel, "consumption": consumption}), names=names)
        == expected
    )
    other = consumption.reset_index(drop=True)
    for arguments in [(fuel, other), ({"fuel": fuel, "consumption": other},)]:
        with pytest.warns(nvep.Note, match="paired by position") as notes:
            assert nvep.Fleet(*arguments).consumption.tolist() == [1, 6, 2]
        assert notes[0].filename == __file__


NAMED = pd.DataFrame({"name": [" van", "Max", "'=x"], "fuel": [12, 4, 30], "rate": [2.5, 1, 6]})
WITH_TOTAL = pd.concat([NAMED, pd.DataFrame([{"name": "Total", "fuel": 46, "rate": 9.5}])])


@pytest.mark.filterwarnings("ignore::nvep.Note")
@pytest.mark.parametrize(
    "frame",
    [
        WITH_TOTAL,
        WITH_TOTAL.astype(str),
        WITH_TOTAL.assign(rate=[2.5, 1, 6, None]),
        WITH_TOTAL.set_index("name"),
        WITH_TOTAL.set_index("name").astype(str),
        WITH_TOTAL.set_index("name").rename_axis(None),
        WITH_TOTAL.set_index(["name", "fuel"]),
        NAMED.set_index("name")[["rate", "fuel"]].T,
    ],
)
def test_a_frame_gives_the_fleet_of_its_csv_file(frame):
    frame.to_csv("frame.csv")
    fleet = nvep.Fleet(frame)
    assert fleet == nvep.read_fleet("frame.csv")
    assert (fleet.fuel.tolist(), fleet.consumption.tolist()) == ([12, 4, 30], [2.5, 1, 6])


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (WITH_TOTAL, "skipped as a summary: row 3 (counting from 0) (`Total`)"),
        (NAMED.assign(price=[None, None, 3]), "skipped the numbers in column 4 (`price`)"),
        (NAMED.assign(price=["no 1", "", "$3"]), "skipped the numbers in column 4 (`price`)"),
        (NAMED.assign(instance=[1, 1, 2]).set_index("instance"), "has 2 different values"),
    ],
)
def test_a_frame_of_numbers_gets_the_notes_of_a_file(frame, words):
    with pytest.warns(nvep.Note) as notes:
        nvep.Fleet(frame)
    assert any(words in str(note.message) for note in notes)


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_a_frames_numbers_and_labels_are_not_read_as_text():
    mixed = pd.DataFrame({"fuel": ["12,5", "4"], "consumption": [1.234, 2]})
    assert nvep.Fleet(mixed, decimal="comma") == nvep.Fleet([12.5, 4], [1.234, 2])
    numbered = pd.DataFrame({"id": [1, 2], "3": [12, 4], "2": [2, 1]})
    fleet = nvep.Fleet(numbered, fuel_column="3", consumption_column="2")
    assert fleet == nvep.Fleet([12, 4], [2, 1], names="12")


def read_text(text):
    Path("fleet.csv").write_bytes(text)
    nvep.read_fleet("fleet.csv")


def run_with_seed(seed):
    Path("seeded.toml").write_text(f"seed = {seed}\n" + Path("study.toml").read_text())
    nvep.run("seeded.toml", "store", {"mine": lambda problem, rng: problem.evaluate(range(9))})


@pytest.mark.parametrize(
    ("mistake", "function", "arguments"),
    [
        (lambda: read_text(b"p,q,r\n1,2,3\n4,5,6\n7,8,9\n"), nvep.read_fleet, ["fuel_column"]),
        (lambda: read_text(b"a;b\n1.500;2\n4;1\n"), nvep.read_fleet, ["decimal"]),
        (lambda: read_text(b"name,a,b\nM\xfcller,1,2\n"), nvep.read_fleet, ["encoding"]),
        (lambda: [run_with_seed(1), run_with_seed(2)], nvep.run, ["out", "fresh"]),
    ],
)
def test_advice_names_arguments_that_exist(mistake, function, arguments):
    with pytest.raises((ValueError, nvep.Note)) as error, warnings.catch_warnings():
        warnings.simplefilter("error")
        mistake()
    named = set(re.findall(r"(\w+)[=`]", str(error.value)))
    assert "--" not in str(error.value)
    assert set(arguments) <= named & inspect.signature(function).parameters.keys()


def test_no_message_of_the_libraries_spells_out_a_flag():
    crates = Path(__file__).parents[2]
    folders = ["nvep-files/src", "nvep-harness/src", "nvep-report/src/study"]
    sources = [path for folder in folders for path in (crates / folder).rglob("*.rs")]
    code = re.sub(r"//.*", "", "\n".join(path.read_text("utf-8") for path in sources))
    assert "{FRESH}" in code and re.findall(r"[ `\"]--[a-z{]\S*|`nvep [a-z]+", code) == []


def test_a_users_text_that_looks_like_a_flag_is_quoted_unchanged():
    with pytest.raises(ValueError, match="fuel `1 --fresh` is not a number"):
        read_text(b"fuel,consumption\n1 --fresh,2\n")
