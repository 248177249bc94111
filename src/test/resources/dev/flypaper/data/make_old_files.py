"""Writes made-up files: Stata's releases 105 and 111 byte by byte, and a workbook of times. Run it in this folder.

R's read.dta gives the same values for both Stata files, except that it takes the missing double of release 105, which
is 2^333, for a number.
"""
import datetime
import struct

import openpyxl
import pandas


def dta(release, order):
    name, label, length = (9, 32, "H") if release == 105 else (33, 81, "I")
    pack = lambda kinds, *values: struct.pack(order + kinds, *values)
    texts = lambda size, *values: b"".join(value.encode().ljust(size, b"\0") for value in values)
    types = b"bilfd" + bytes([127 + 4]) if release == 105 else bytes([251, 252, 253, 254, 255, 4])
    out = bytes([release, 1 if order == ">" else 2, 1, 0]) + pack("HI", 6, 3) + texts(label, "") + texts(18, "")
    out += types + texts(name, "b", "i", "l", "f", "d", "s") + bytes(14) + texts(12, *["%9.0g"] * 5, "%4s")
    out += texts(name, "size", *[""] * 5) + bytes(6 * label) + pack("B" + length, 1, 2) + b"ab" + pack("B" + length, 0, 0)
    out += pack("bhifd4s", 1, -2, 3, 0.5, 0.25, b"Bern")
    out += pack("bhifd4s", 126, 32766, 2147483646, 1.5, -1e10, b"Zug")
    out += pack("bhifd4s", 127, 32767, 2147483647, 2.0**127, 2.0 ** (333 if release == 105 else 1023), b"")
    if release == 105:
        out += pack("H", 2) + texts(10, "size") + pack("hh", 1, 126) + texts(8, "small", "enormous")
    else:
        out += pack("I", 39) + texts(36, "size") + pack("IIIIii", 2, 15, 0, 6, 1, 126) + b"small\0enormous\0"
    with open(f"old_{release}.dta", "wb") as file:
        file.write(out)


dta(105, ">")
dta(111, "<")
pandas.DataFrame({"month": [datetime.datetime(2020, 2, 1)]}).to_stata(
    "months.dta", convert_dates={"month": "tm"}, write_index=False
)

for iso in (False, True):
    book = openpyxl.Workbook(iso_dates=iso)
    sheet = book.active
    sheet.append(["day", "moment", "clock", "lap", "note"])
    sheet.append([datetime.date(2020, 2, 29), datetime.datetime(2020, 2, 29, 8, 30), datetime.time(8, 30), 90 / 1440, 'a t="d"'])
    sheet.append([datetime.date(1999, 1, 1), datetime.datetime(1999, 1, 1), datetime.time(0, 0, 5), -1.25, "b"])
    for cell in sheet["D"][1:]:
        cell.number_format = "[mm]:ss"
    book.save("times_iso.xlsx" if iso else "times.xlsx")
