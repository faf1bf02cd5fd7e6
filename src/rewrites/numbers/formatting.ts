import type { Rules } from "../../compiler/rules.js";
import { plainCall } from "../../compiler/render/expressions.js";
import type { CallNode } from "../../sql/nodes/index.js";
import type { Compiler } from "../../compiler/compiler.js";
import { isDecimal } from "../../sql/types/numbers/decimals.js";
import { placesOf } from "../../sql/types/numbers/places.js";
import { callNode } from "../build.js";
import { byName } from "../functions/vocabulary.js";
import { rewritten, unsupported } from "../notes.js";
import { hasMorePlaces } from "./calls.js";

/** `number` gives the SQL of the value, as often as it is needed. `grouped` asks for commas between the thousands. */
type Format = (number: () => string, places: number, grouped: boolean) => string;

/** `format_fixed` and `format_grouped`. A database that `lacksDecimals` would write 2.675 as 2.67, so it rounds first. */
export function numberFormats(format: Format, lacksDecimals = false): Rules["functions"] {
  return byName({ format_fixed: false, format_grouped: true }, (grouped, name) => (node: CallNode, c: Compiler) => {
    const places = placesOf(node.args[1]) ?? -1;
    if (places < 0) return unsupported(c, `${name}() to these places`, "Pass a number from 0.", plainCall(node, c));
    const given = node.args[0]!;
    const roundsFirst = lacksDecimals && isDecimal(given.type) && hasMorePlaces(given, places);
    const number = roundsFirst ? callNode("round", node.args, given.type) : given;
    const sql = format(() => c.operand(number), places, grouped);
    return rewritten(c, `${name}()`, "its own functions stand in", sql);
  });
}

/** The format of PostgreSQL's and Oracle's to_char(), with room for 30 digits before the point. */
export function digitPicture(places: number, grouped: boolean): string {
  const whole = `${(grouped ? "999," : "999").repeat(9)}990`;
  return `'FM${whole}${places > 0 ? "." : ""}${"0".repeat(places)}'`;
}
