import { translatorOf } from "../../../translate/definitions/translator.js";
import { POSTGRESQL_READING } from "./index.js";

export const translator = translatorOf(POSTGRESQL_READING);
