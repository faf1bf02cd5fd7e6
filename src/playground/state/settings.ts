import * as v from "valibot";
import { create } from "zustand";
import { BUILT_IN_DATABASE, DIALECTS, FIRST_PANES } from "../protocol/databases.js";
import { readStored, writeStored } from "./local-storage.js";

const KEY = "aludel.settings";

// A setting that cannot be read falls back alone, so that adding one needs no new version.
const settings = v.object({
  version: v.fallback(v.literal(1), 1),
  theme: v.fallback(v.picklist(["system", "light", "dark"]), "system"),
  panes: v.fallback(v.pipe(v.array(v.picklist(DIALECTS)), v.minLength(1)), FIRST_PANES),
  /** The dialect from which the others' differences are highlighted. */
  base: v.fallback(v.nullable(v.picklist(DIALECTS)), BUILT_IN_DATABASE),
  inlineValues: v.fallback(v.boolean(), false),
});

export type Settings = v.InferOutput<typeof settings>;

/** The reader's preferences. Change them with `useSettings.setState`; they are stored as they change. */
export const useSettings = create<Settings>(() => readStored(KEY, settings) ?? v.parse(settings, {}));

useSettings.subscribe((current) => writeStored(KEY, current));
