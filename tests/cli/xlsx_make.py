"""Writes the workbook that is named, from JSON on standard input: {sheet: [[cell, ...], ...]}.

A cell is a value, or [value, number format].
"""

import json
import sys

import openpyxl


def main() -> None:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for name, rows in json.load(sys.stdin).items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells, 1):
                value, code = cell if isinstance(cell, list) else (cell, "General")
                sheet.cell(row, column, value).number_format = code
    book.save(sys.argv[1])


if __name__ == "__main__":
    main()
