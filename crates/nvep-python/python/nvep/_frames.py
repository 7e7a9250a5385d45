"""Results as data frames. pandas is slow to import, so it is imported only when needed."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_LABEL_COLUMNS = ("instance", "solver", "rival", "first", "second", "better", "label", "family")
# nvep puts this apostrophe before text that a spreadsheet would run as a formula.
_FORMULA_ESCAPE = r"^'(?=[=+\-@\t\r'])"


def data_frame(data: Any) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(data)


def read_table(stem: str, content: bytes) -> pd.DataFrame:
    """One of a report's CSV files, with its labels read as text."""
    import pandas as pd

    # `better` is a label in `wilcoxon`, and a count elsewhere.
    labels = [name for name in _LABEL_COLUMNS if name != "better" or stem == "wilcoxon"]
    frame = pd.read_csv(
        io.BytesIO(content),
        dtype=dict.fromkeys(labels, str),
        keep_default_na=False,
        na_values=[""],
    )
    frame.columns = frame.columns.str.replace(_FORMULA_ESCAPE, "", regex=True)
    return frame.replace(_FORMULA_ESCAPE, "", regex=True)
