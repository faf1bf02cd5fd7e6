import { translatorOf } from "../../../translate/definitions/translator.js";
import { MARIADB_READING } from "./index.js";

export const translator = translatorOf(MARIADB_READING);
