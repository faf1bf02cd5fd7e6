import { translatorOf } from "../../../translate/definitions/translator.js";
import { SQLITE_READING } from "./index.js";

export const translator = translatorOf(SQLITE_READING);
