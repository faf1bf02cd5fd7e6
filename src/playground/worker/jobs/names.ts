import { outlineDatabase, quoterFor } from "../../../internal.js";
import { typeName } from "../../../schema/index.js";
import { DATABASES } from "../../protocol/databases.js";
import { namesJob } from "../../protocol/names-job.js";
import { DIALECT_OF } from "../report/render.js";
import { handleJob } from "./handler.js";

export const namesHandler = handleJob(namesJob, ({ schema }, { withDatabase }) =>
  withDatabase(schema, async ({ engine }) =>
    (await outlineDatabase(engine)).map(({ name, columns }) => ({
      name,
      spelling: spellingOf(name),
      columns: columns.map(({ name, type }) => ({ name, spelling: spellingOf(name), type: typeName(type) })),
    })),
  ),
);

function spellingOf(name: string): string {
  const spellings = DATABASES.map((database) => quoterFor(DIALECT_OF[database].rules.syntax)(name));
  return spellings.find((quoted) => quoted !== name) ?? name;
}
