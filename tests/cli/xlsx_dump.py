"""Prints a workbook as JSON, as openpyxl reads it, for tests/cli/xlsx.sh."""

import json
import sys
from typing import Any

import openpyxl


def describe(sheet: Any) -> dict[str, Any]:
    rows = list(sheet.iter_rows())
    return {
        "rows": [[cell.value for cell in row] for row in rows],
        "formats": [[cell.number_format for cell in row] for row in rows],
        "active": sum(
            cell.data_type == "f" or cell.hyperlink is not None for row in rows for cell in row
        ),
        "frozen": sheet.freeze_panes,
        "filter": sheet.auto_filter.ref,
    }


book = openpyxl.load_workbook(sys.argv[1])
json.dump({sheet.title: describe(sheet) for sheet in book}, sys.stdout)
