import { expect, test } from "vitest";
import { parseTimestamp } from "../../../../engine/results/timestamp.js";
import { jsonOf } from "../../../../files/index.js";
import { parseJson } from "../../../../sql/types/json.js";
import { cellKind, cellText, instantOf } from "../../../common/cells.js";
import { sortedOrder } from "../../../common/sort.js";
import { toCell } from "../../../worker/report/outcomes.js";
import { fieldsOf } from "../chart/fields.js";

/** As the page gets it from the worker. */
const received = (value) => structuredClone(toCell(value));

test("microseconds are shown, sorted, charted and exported", () => {
  const texts = ["45.123002", "45.124", "45.123", "45.123001"].map((seconds) => `2024-02-29T13:30:${seconds}Z`);
  const rows = texts.map((text) => [received(parseTimestamp(text))]);
  expect(rows.map(([cell]) => [cellKind(cell), cellText(cell)])).toEqual(texts.map((text) => ["date", text]));
  expect(sortedOrder(rows, { column: 0, direction: "ascending" })).toEqual([2, 3, 0, 1]);
  expect(fieldsOf({ columns: ["at"], rows })[0].kind).toBe("time");
  expect(jsonOf(instantOf(rows[0][0]))).toBe(`"${texts[0]}"`);
});

test("long numbers in JSON are shown and exported with every digit", () => {
  const text = '{"id":9007199254740993,"rates":[0.12345678901234567890123,1e400,0.5],"note":"9007199254740993"}';
  const shown = cellText(received(parseJson(text)));
  expect(shown).toBe(text);
  expect(jsonOf(parseJson(shown))).toBe(text);
});
