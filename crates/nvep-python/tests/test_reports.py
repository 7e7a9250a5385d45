import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import nvep
import pytest

STUDY = """name = "study"
runs = 8
evaluations = 200
independent_fleets = true
generate = [{ family = "lognormal", vehicles = [9, 12], fleets = 4 }]
solver = [{ name = "random", label = "<b>" }, { name = "hill" }, { name = "h3", label = "=1" }]
design = { kind = "factorial", solver = "pso", factors = { social = [1, 2] } }
"""


@pytest.fixture
def store():
    Path("study.toml").write_text(STUDY)
    nvep.run("study.toml", "store")
    return "store"


def test_solvers_are_selected_and_tested_against_the_baseline(store):
    report = nvep.report(
        store, solvers=["=1", "hill", "<b>"], baseline="hill", against_baseline=True
    )
    assert report.tables["overview"]["solver"].tolist() == ["=1", "hill", "<b>"]
    assert report.tables["wilcoxon"]["first"].tolist() == ["hill", "hill"]
    assert "comparing hill with" in report.finding and repr(report).startswith(report.finding)
    assert len(nvep.report(store, solvers="hill").tables["overview"]) == 1
    assert len(report.tables["overview"]) == 3, "a later report must not change an earlier one"
    with pytest.raises(ValueError, match="did you mean `hill`"):
        nvep.report(store, solvers=["hil"])


def test_a_notebook_gets_the_finding_and_the_overview_with_labels_as_text(store):
    report = pickle.loads(pickle.dumps(nvep.report(store)))
    page = ElementTree.fromstring(report._repr_html_())
    assert page.find("p").text == report.finding
    assert [row[0].text for row in page.find("table/tbody")] == ["<b>", "hill", "=1"]


def test_each_figure_shows_gives_its_data_and_is_saved_as_the_command_writes_it(store):
    report = nvep.report(store, pdf=True)
    assert set(report.figures) == {path.stem for path in report.folder.glob("*.svg")}
    assert {"convergence", "boxes", "critical-difference", "design-effects"} < set(report.figures)
    for name, figure in report.figures.items():
        assert ElementTree.fromstring(figure._repr_svg_()).tag.endswith("svg")
        assert len(figure.data) > 1, name
        for extension in ("svg", "pdf"):
            figure.save(f"saved.{extension}")
            expected = report.folder / f"{name}.{extension}"
            assert Path(f"saved.{extension}").read_bytes() == expected.read_bytes()

    gaps = nvep.runs(store).query("solver in ['<b>', 'hill', '=1']").groupby("solver")["gap"]
    last_points = report.figures["convergence"].data.groupby("solver")["mean_gap"].last()
    np.testing.assert_allclose(last_points, gaps.mean())
    boxes = report.figures["boxes"].data.set_index("solver").sort_index()
    np.testing.assert_allclose(boxes, gaps.quantile([0, 0.25, 0.5, 0.75, 1]).unstack())
    with pytest.raises(ValueError, match=r"c\.png: a figure is saved as \.svg or \.pdf; for PNG"):
        figure.save("c.png")
    with pytest.raises(KeyError, match="'box' is not among .*boxes"):
        report.figures["box"]


def test_each_table_is_latex_text(store):
    report = nvep.report(store)
    assert set(report.latex) == {path.stem for path in report.folder.glob("*.tex")} - {"tables"}
    assert report.latex["comparison"] == (report.folder / "comparison.tex").read_text("utf-8")


@pytest.mark.parametrize(
    ("write", "file"),
    [(nvep.report, "report/gaps.tex"), (nvep.export, "ioh/solver-1/IOHprofiler_f1.json")],
)
def test_force_replaces_an_edited_file(store, write, file):
    write(store)
    path = Path(store, file)
    original = path.read_bytes()
    path.write_text("edited")
    with pytest.raises(ValueError, match="force=True"):
        write(store)
    with pytest.warns(nvep.Note, match="replaced 1 file by force"):
        write(store, force=True)
    assert path.read_bytes() == original


@pytest.mark.parametrize("time_limit", [True, False])
def test_equal_time_of_python_and_compiled_code_is_a_warning(time_limit):
    def mine(problem, rng, batch=1):
        while True:
            problem.evaluate_keys(rng.random((batch, problem.vehicles)))

    study = Path("study.toml").read_text()
    if time_limit:
        study = study.replace("evaluations = 50", "time_limit = 0.002")
    Path("study.toml").write_text(study)
    nvep.run("study.toml", "store", {"mine": mine})
    with pytest.warns(nvep.Note):
        report = nvep.report("store")
    is_certain = any("; mine is written in Python, so" in warning for warning in report.warnings)
    assert is_certain == time_limit
    assert "<strong>Warning:</strong> there are too few runs" in report._repr_html_()


@pytest.mark.filterwarnings("ignore::nvep.Note")
@pytest.mark.parametrize(
    ("is_random", "runs", "is_warned"), [(True, 10, True), (False, 10, False), (False, 1, False)]
)
def test_only_a_stochastic_function_must_use_its_budget(is_random, runs, is_warned):
    def mine(problem, rng):
        problem.evaluate(rng.permutation(9) if is_random else range(9))

    study = Path("study.toml").read_text().replace("runs = 3", "runs = 10")
    Path("study.toml").write_text(f"{study}runs = {runs}")
    nvep.run("study.toml", "store", {"mine": mine})
    report = nvep.report("store")
    assert any("after 1 of 50 evaluations" in text for text in report.warnings) == is_warned
    assert ("Warning" in report.latex["overview"]) == is_warned
