import { describe } from "vitest";
import { DATABASES } from "./databases.js";
import { useDatabase } from "./suite/context.js";
import { cancelling } from "./suite/cancelling.js";
import { constraints } from "./suite/constraints.js";
import { exactValues } from "./suite/exact-values.js";
import { faults } from "./suite/faults.js";
import { inserts } from "./suite/inserts.js";
import { preparations } from "./suite/preparations.js";
import { reflection } from "./suite/reflection.js";
import { retries } from "./suite/retries.js";
import { statements } from "./suite/statements.js";
import { streams } from "./suite/streams.js";
import { transactions } from "./suite/transactions.js";
import { values } from "./suite/values.js";

const PARTS = {
  statements,
  inserts,
  values,
  exactValues,
  transactions,
  streams,
  reflection,
  faults,
  constraints,
  retries,
  cancelling,
  preparations,
};

for (const database of DATABASES) {
  describe.skipIf(!database.available)(database.name, () => {
    const context = useDatabase(database);
    for (const [name, part] of Object.entries(PARTS)) describe(name, () => part(context));
  });
}
