import { describe } from "vitest";
import { onEveryDatabase } from "./harness.js";
import { bulk } from "./suite/bulk.js";
import { computed } from "./suite/computed.js";
import { endedTransactions } from "./suite/ended-transactions.js";
import { events } from "./suite/events.js";
import { flushing } from "./suite/flushing.js";
import { keyMatching } from "./suite/key-matching.js";
import { loadedObjects } from "./suite/loaded-objects.js";
import { loaders } from "./suite/loaders.js";
import { queries } from "./suite/queries.js";
import { randomWalks } from "./suite/random-walks.js";
import { restrictions } from "./suite/restrictions.js";
import { sessions } from "./suite/sessions.js";
import { twoClasses } from "./suite/two-classes.js";
import { versions } from "./suite/versions.js";

onEveryDatabase((bench) => {
  for (const [name, suite] of Object.entries({
    flushing,
    computed,
    sessions,
    endedTransactions,
    twoClasses,
    loadedObjects,
    queries,
    loaders,
    keyMatching,
    bulk,
    versions,
    restrictions,
    events,
    randomWalks,
  })) {
    describe(name, () => suite(bench));
  }
});
