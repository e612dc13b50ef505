"""The program's CSV tables as lists of dictionaries, which ``pandas.DataFrame`` takes as they are."""

from __future__ import annotations

import csv
import math
import re
from pathlib import Path
from typing import Any

TEXT_COLUMNS = {"scheme", "status", "note", "file", "metric", "averaged_over"}


def read_table(path: Path) -> list[dict[str, Any]]:
    with path.open(encoding="utf-8", newline="") as file:
        return [{column: _cell(column, text) for column, text in row.items()} for row in csv.DictReader(file)]


def _cell(column: str, text: str) -> str | int | float:
    if column in TEXT_COLUMNS:
        # An apostrophe keeps a spreadsheet from running such text as a formula.
        return re.sub(r"^'(?=[=+\-@\t\r])", "", text)
    if not text:
        return math.nan
    try:
        return int(text) if text.lstrip("-").isdigit() else float(text)
    except ValueError:
        return text  # A swept word, such as a receiver.
