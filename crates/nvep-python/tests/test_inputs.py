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
    for table in [*forms, reordered, FRAME.to_records(index=False)]:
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
