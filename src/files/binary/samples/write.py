"""Writes the sample files beside it. It needs openpyxl, XlsxWriter and PyArrow."""
import datetime as dt
from decimal import Decimal
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

here = Path(__file__).parent

book = openpyxl.Workbook()
book.active.title = "Cover"
sheet = book.create_sheet("Sales Q1.2024")
for row in [
    ["Sales of the first quarter"],
    [],
    ["Item", "Code", "Price", "Day", "Sent at", "Opens", "Paid", "Remark"],
    ["Anvil", "007", 1.234, dt.date(2024, 3, 4), dt.datetime(2024, 3, 4, 13, 30), dt.time(8, 20), True, 'two\nlines, "quoted"'],
    ["Tongs", "12", 20, dt.date(2024, 2, 29), dt.datetime(2024, 2, 29, 23, 59, 59, 999000), dt.time(0, 0), False, "#DIV/0!"],
    [],
    ["Flux", None, 0.5, None, dt.datetime(1969, 7, 20, 20, 17, 40), dt.time(17, 10, 5), None, " kept "],
    ["Total", None, 21.734],
]:
    sheet.append(row)
sheet = book.create_sheet("Staff")
for row in [["name", "age"], ["Imke", 41]]:
    sheet.append(row)
book.save(here / "sheets.xlsx")

# Excel for the Mac counted days from 1904. The text is long enough for a reader to want a worker to unpack it.
book = xlsxwriter.Workbook(here / "from-1904.xlsx", {"date_1904": True, "default_date_format": "dd.mm.yy hh:mm"})
sheet = book.add_worksheet()
sheet.write_row(0, 0, ["at", "remark"])
for n in range(1, 101):
    sheet.write_row(n, 0, [dt.datetime(2024, 1, 1) + dt.timedelta(minutes=7 * n), f"{n} " + "x" * 6000])
book.close()

table = pa.table({
    "id": pa.array([9007199254740993, -1], pa.int64()),
    "small": pa.array([1, None], pa.int16()),
    "price": pa.array([Decimal("12.50"), Decimal("-0.05")], pa.decimal128(9, 2)),
    "long": pa.array([Decimal("12345678901234567890.123"), None], pa.decimal128(30, 3)),
    "single": pa.array([1.1, float("nan")], pa.float32()),
    "whole": pa.array([1.0, 2.0], pa.float64()),
    "word": ["2024-01-01", "NA"],
    "on": [True, False],
    "day": [dt.date(2024, 2, 29), dt.date(1969, 12, 31)],
    "at": pa.array([dt.datetime(2024, 2, 29), dt.datetime(1969, 12, 31, 23, 59, 59, 500000)], pa.timestamp("ns", "UTC")),
    "fine": pa.array([dt.datetime(2024, 2, 29, 1, 2, 3, 123456), None], pa.timestamp("us")),
    "time": [dt.time(13, 30), dt.time(0, 0, 1, 250)],
    "bytes": [b"\x00\xff", b""],
    "tags": [["a", None], []],
    "place": [{"x": 1, "since": dt.date(2020, 1, 2)}, None],
    "none": pa.array([None, None], pa.date32()),
})
codecs = ["snappy", "gzip", "zstd", "brotli", "lz4", "none"]
leaves = [name for name in table.column_names if name not in ("tags", "place")]
pq.write_table(table, here / "types.parquet", row_group_size=1, store_schema=False, write_statistics=False,
               compression={name: codecs[n % len(codecs)] for n, name in enumerate(leaves)})
pq.write_table(table.select(["id", "day"]).slice(0, 0), here / "empty.parquet", store_schema=False)
