"""Writes the workbooks and Stata files that the data tests read, with openpyxl and pandas. Run it in this folder."""

import datetime

import numpy as np
import openpyxl
import pandas as pd


def people() -> pd.DataFrame:
    """Simulated rows with every storage type."""
    return pd.DataFrame({
        "small": np.array([-127, 0, 100], dtype="int8"),
        "medium": np.array([-32767, 1, 32740], dtype="int16"),
        "large": np.array([-2147483647, 2, 2147483620], dtype="int32"),
        "single": np.array([0.1, np.nan, 1234.567], dtype="float32"),
        "real": [np.nan, -1e-300, 1 / 3],
        "town": ["Zürich", "", "01234"],
        "answer": pd.Categorical(["more", "less", "same"], categories=["less", "same", "more"]),
        "day": pd.to_datetime(["1959-12-31", None, "2020-02-29"]),
    })


def write_stata() -> None:
    for release, order in [(114, ">"), (117, "<"), (118, ">"), (119, "<")]:
        linked = {"convert_strl": ["town"]} if release in (117, 119) else {}
        people().to_stata(f"people_{release}.dta", version=release, byteorder=order, write_index=False,
                          convert_dates={"day": "td"}, time_stamp=datetime.datetime(2020, 1, 1), **linked)


def write_workbook() -> None:
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active["A1"] = "Simulated for tests"
    sheet = book.create_sheet("Survey")
    sheet["B1"] = "Table 1. Simulated people"
    rows = [
        ["Real Income", "Town", "zip", "share", "day", "owner", "typed", "failed", "formula"],
        [1234.5, " Zürich ", 1234, 0.125, datetime.date(2020, 2, 29), True, "1,234.50", 1, "=1+1"],
        [],
        ["#N/A", "Bern", "12345678901234567", 1e-7, None, False, 7, "#DIV/0!", 2],
    ]
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.cell(4 + i, 2 + j, value)
    sheet["D5"].number_format = "00000"
    sheet["E5"].number_format = "0.0%"
    other = book.create_sheet("Other")
    other.append(["x"])
    other.append([5])
    book.save("people.xlsx")


def write_example() -> None:
    example = pd.read_csv("../../../../../../data/anes96.csv")
    example.to_excel("anes96.xlsx", index=False)
    example.to_stata("anes96.dta", version=118, write_index=False, time_stamp=datetime.datetime(2020, 1, 1))


if __name__ == "__main__":
    write_stata()
    write_workbook()
    write_example()
