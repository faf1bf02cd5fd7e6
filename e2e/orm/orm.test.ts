import { describe } from "vitest";
import { onEveryDatabase } from "./harness.js";
import { bulk } from "./suite/bulk.js";
import { flushing } from "./suite/flushing.js";
import { loadedObjects } from "./suite/loaded-objects.js";
import { loaders } from "./suite/loaders.js";
import { queries } from "./suite/queries.js";
import { randomWalks } from "./suite/random-walks.js";
import { sessions } from "./suite/sessions.js";

onEveryDatabase((bench) => {
  for (const [name, suite] of Object.entries({
    flushing,
    sessions,
    loadedObjects,
    queries,
    loaders,
    bulk,
    randomWalks,
  })) {
    describe(name, () => suite(bench));
  }
});
