import { translatorOf } from "../../../translate/definitions/translator.js";
import { DUCKDB_READING } from "./index.js";

export const translator = translatorOf(DUCKDB_READING);
