import { type Decoder, decoderFor, type Decoders } from "../../../engine/results/decoders.js";
import type { SqlType } from "../../../sql/types/sql-type.js";

function listDecoder(type: SqlType, key: string): Decoder {
  const decodeItem = decoderFor(type.inner!, key, DUCKDB_DECODERS);
  return (cell) =>
    decodeItem && Array.isArray(cell) ? cell.map((item) => (item === null ? null : decodeItem(item))) : cell;
}

export const DUCKDB_DECODERS: Decoders = { array: listDecoder };
