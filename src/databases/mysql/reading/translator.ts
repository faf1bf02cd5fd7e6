import { translatorOf } from "../../../translate/definitions/translator.js";
import { MYSQL_READING } from "./index.js";

export const translator = translatorOf(MYSQL_READING);
