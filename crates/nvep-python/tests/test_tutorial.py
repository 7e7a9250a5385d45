"""The tutorial notebook runs, and shows what its text says."""

from pathlib import Path

import nbformat
import nvep
from nbclient import NotebookClient

TUTORIAL = Path(__file__).parents[3] / "examples" / "python" / "tutorial.ipynb"


def test_the_tutorial_runs_without_warnings_and_supports_its_conclusions():
    notebook = nbformat.read(TUTORIAL, as_version=4)
    NotebookClient(notebook, timeout=600).execute()
    outputs = {cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}

    def printed(cell):
        return "".join(output.get("text", "") for output in outputs[cell])

    assert not any("Note" in printed(cell) for cell in outputs)
    assert printed("compare") == "Computing 1200 runs.\n"
    assert "image/svg+xml" in outputs["ablation"][-1].data
    assert "text/html" in outputs["compare"][-1].data
    assert "image/png" in outputs["figure"][-1].data
    assert Path("results/convergence.pdf").read_bytes().startswith(b"%PDF")
    assert "image/png" in outputs["inside"][-1].data
    assert r"my\_mfwa &" in printed("table")

    effects = nvep.report("results/ablation").tables["design-effects"].set_index("level")["mean"]
    assert effects["reverse"] > 2 * max(effects["swap"], effects["insert"])
    gaps = nvep.runs("results/comparison").groupby("solver")["gap"].mean()
    assert max(gaps["ga"], gaps["sa"]) < gaps["my_mfwa"] < gaps["mfwa"]


def test_progress_leaves_one_line_in_a_notebook_without_a_browser():
    code = (
        "import nvep, time\n"
        "def mine(problem, rng): time.sleep(0.1), problem.evaluate(range(5))\n"
        "study = dict(name='s', runs=8, instances=[nvep.generate('uniform', 5)])\n"
        "_ = nvep.run(study | dict(solver=[dict(name='mine')]), 'store', dict(mine=mine))"
    )
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    NotebookClient(notebook).execute()
    assert "".join(output.text for output in notebook.cells[0].outputs) == "Computing 8 runs.\n"
