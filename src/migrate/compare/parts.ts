// Pairs a stored table's constraints and indexes with the declared ones. One without a name matches by what it says.
import { inTable } from "../../compiler/render/definitions/column-definitions.js";
import { chosen, isUnsupported } from "../../compiler/render/variants.js";
import {
  type CheckDescription,
  type IndexDescription,
  keyAction,
  plainIndex,
  plainKey,
} from "../../schema/description.js";
import type * as nodes from "../../sql/nodes/index.js";
import { keyOf, type Part, type PartPair } from "../model.js";
import { companions } from "../script/writer.js";
import type { TableContext } from "./context.js";
import { isSameIndex, readIndex } from "./indexes.js";
import { NOTHING_ELSE, storedCheck, storedForeignKey, storedIndex, storedKey } from "./stored-parts.js";

/** A stored part, and how to tell whether a declared one says the same. */
interface Candidate {
  readonly part: Part;
  readonly check?: CheckDescription;
  matches(declared: Part): boolean | Promise<boolean>;
}

const namesOf = (columns: readonly { readonly name: string }[]): string[] => columns.map(({ name }) => name);
const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Empty for a check that this database does not get. */
function checkSql(table: nodes.TableNode, condition: nodes.SchemaExpression, context: TableContext): string {
  return context.render((c) => chosen(condition, c, () => inTable(table, c, () => c.condition(condition))) ?? "");
}

/** Empty for an index that this database does not get. */
function indexSql(index: nodes.IndexDefinition, context: TableContext): string {
  return context.render((c) => {
    const sql = c.rules.ddl.createIndex({ name: "createIndex", index }, false, c);
    return [...index.expressions, index.where].some((each) => each?.variants) && isUnsupported(sql, c) ? "" : sql;
  });
}

function declaredIndex(sql: string, context: TableContext): Pick<Part, "columns" | "hasExpression"> {
  const { keys, where, include } = readIndex(sql, context);
  const read = [...keys.map((key) => key.sql), where ?? ""].flatMap((each) => context.columnsIn(each));
  return {
    columns: [...read, ...include],
    hasExpression: where !== null || keys.some((key) => key.sql.startsWith("(")),
  };
}

function declaredParts(table: nodes.TableNode, context: TableContext): Part[] {
  const { freeNames, schema } = context.reader;
  const parts: Part[] = [];
  const add = (type: Part["type"], name: string | null, rest: Pick<Part, "columns"> & Partial<Part>): void =>
    void parts.push({ ...NOTHING_ELSE, type, name, isNamedByDatabase: false, table, ...rest });
  if (table.primaryKey.length > 0) {
    const name = freeNames.get(table) ?? table.primaryKeyName;
    const constraint = { kind: "primaryKey" as const, name, columns: table.primaryKey };
    add("primaryKey", name, { columns: namesOf(table.primaryKey), constraint });
  }
  for (const given of table.constraints) {
    const constraint = { ...given, name: freeNames.get(given) ?? given.name };
    if (constraint.kind === "unique")
      add("unique", constraint.name, { columns: namesOf(constraint.columns), constraint });
    else {
      const sql = checkSql(table, constraint.condition, context);
      if (sql) add("check", constraint.name, { columns: context.columnsIn(sql), hasExpression: true, constraint });
    }
  }
  for (const given of table.foreignKeys) {
    const key = { ...given, name: freeNames.get(given) ?? given.name };
    const target = { table: keyOf(key.targets()[0]!.table, schema), columns: namesOf(key.targets()) };
    add("foreignKey", key.name ?? null, {
      columns: namesOf(key.columns),
      target,
      constraint: { kind: "foreignKey", key },
    });
  }
  for (const given of table.indexes) {
    const index = { ...given, name: freeNames.get(given) ?? given.name };
    const sql = indexSql(index, context);
    if (sql) add("index", index.name, { ...declaredIndex(sql, context), index });
  }
  // A dialect may keep a key unique with an index of its own.
  const added = companions(context.reader.dialect, "afterCreate", table);
  for (const statement of added.filter((sql) => sql.startsWith("CREATE UNIQUE INDEX")))
    add("index", null, { ...declaredIndex(statement, context), hasExpression: true, statement });
  return parts;
}

function indexCandidate(description: IndexDescription, part: Part, context: TableContext): Candidate {
  return {
    part,
    async matches(declared) {
      if (declared.type === "unique" && context.reader.rules.uniqueIsIndex) {
        const isWhole = description.keys.every(({ column, length }) => column !== null && length === null);
        return description.unique && isWhole && isSame(part.columns, declared.columns);
      }
      if (declared.type !== "index") return false;
      const sql = declared.statement ?? indexSql(declared.index!, context);
      const keysOf = (text: string): string => JSON.stringify(readIndex(text, context));
      const reflected = part.index && indexSql(part.index, context);
      if (reflected && keysOf(reflected) === keysOf(sql) && context.renamed(reflected) === reflected) return true;
      return isSameIndex(description, readIndex(sql, context), context);
    },
  };
}

/** Every check that reflection declares for this one, as SQL. A declaration may have left some out. */
function reflectedCheck(check: CheckDescription, context: TableContext): string | null {
  const { described, node } = context.stored;
  const declared = node.constraints.filter((each) => each.kind === "check");
  const found = declared.length === described.checks.length ? declared[described.checks.indexOf(check)] : undefined;
  return found ? checkSql(node, found.condition, context) : null;
}

function candidates(context: TableContext): Candidate[] {
  const { described } = context.stored;
  const { rules, dialect } = context.reader;
  const found: Candidate[] = [];
  if (described.primaryKey.length > 0) {
    const part = storedKey("primaryKey", { name: described.primaryKeyName, columns: described.primaryKey }, context);
    found.push({ part, matches: ({ type, columns }) => type === "primaryKey" && isSame(columns, part.columns) });
  }
  for (const unique of described.uniques) {
    const part = storedKey("unique", unique, context);
    const asIndex = indexCandidate(plainIndex(unique.name ?? "", unique.columns.map(plainKey), true), part, context);
    const matches = ({ constraint, columns }: Part): boolean =>
      constraint?.kind === "unique" &&
      isSame(columns, part.columns) &&
      (!dialect.rules.schema.deferrableUniques || unique.initially === (constraint.initially ?? null));
    found.push(rules.uniqueIsIndex ? asIndex : { part, matches });
  }
  for (const check of described.checks) {
    const part = storedCheck(check, context);
    const matches = ({ constraint, table, columns }: Part): boolean | Promise<boolean> => {
      if (constraint?.kind !== "check") return false;
      const sql = checkSql(table, constraint.condition, context);
      if (context.isSpeltAlike(check.sql, reflectedCheck(check, context), sql)) return true;
      const sharesColumn = columns.length === 0 || columns.some((name) => part.columns.includes(name));
      return (
        sharesColumn &&
        context.meansTheSame(check.sql, sql, (each) => `CASE WHEN ${each} THEN 1 WHEN NOT (${each}) THEN 0 END`)
      );
    };
    found.push({ part, check, matches });
  }
  for (const stored of described.foreignKeys) {
    const part = storedForeignKey(stored, context);
    const action = (given?: string | null): unknown =>
      given && keyAction(given) ? rules.storedAction(keyAction(given)!) : null;
    const matches = ({ constraint, columns, target }: Part): boolean => {
      if (constraint?.kind !== "foreignKey") return false;
      const { onDelete, onUpdate, deferrable, initially = deferrable ? "IMMEDIATE" : null } = constraint.key;
      return (
        isSame([columns, target], [part.columns, part.target]) &&
        isSame([onDelete, onUpdate].map(action), [stored.onDelete, stored.onUpdate].map(action)) &&
        (!rules.defersForeignKeys || initially === stored.initially)
      );
    };
    found.push({ part, matches });
  }
  return [...found, ...described.indexes.map((index) => indexCandidate(index, storedIndex(index, context), context))];
}

function hasName(stored: Part, { name, type }: Part, context: TableContext): boolean {
  const { namesConstraints, namesPrimaryKeys } = context.reader.rules;
  if (name === null || !(type === "primaryKey" ? namesPrimaryKeys : type === "index" || namesConstraints)) return true;
  // A long name is shortened.
  return (
    stored.name !== null &&
    context.isSameName(
      stored.name,
      context.render((c) => c.names.fitted(name)),
    )
  );
}

/** The pairs, and the stored checks that have no partner, which are not among them. */
export async function compareParts(
  table: nodes.TableNode,
  context: TableContext,
): Promise<{ pairs: PartPair[]; otherChecks: CheckDescription[] }> {
  const left = new Set(candidates(context));
  const declared = declaredParts(table, context);
  const partners = new Map<Part, Part>();
  // Those with a name have fewer to choose from, and so choose first.
  for (const part of declared.toSorted((a, b) => Number(a.name === null) - Number(b.name === null))) {
    for (const candidate of left) {
      if (!hasName(candidate.part, part, context) || !(await candidate.matches(part))) continue;
      partners.set(part, candidate.part);
      left.delete(candidate);
      break;
    }
  }
  // A database may make one key of two that list the same columns.
  const isImplied = (part: Part): boolean =>
    part.type === "unique" &&
    [...partners.keys()].some(
      ({ type, columns }) => /^(unique|primaryKey)$/.test(type) && isSame(columns, part.columns),
    );
  const isLeftOut = ({ constraint }: Part): boolean =>
    constraint?.kind === "foreignKey" &&
    context.reader.keysLeftOut.some(({ columns }) => columns === constraint.key.columns);
  const { conn, dialect } = context.reader;
  for (const { columns } of declared.filter((part) => !partners.has(part) && isLeftOut(part)))
    conn.schemaAccess().warn(`${dialect.title} cannot have the foreign key on ${table.name} (${columns.join(", ")}).`);
  const pairs: PartPair[] = [
    ...[...left].filter(({ check }) => !check).map(({ part }) => ({ before: part, after: null })),
    ...declared
      .filter((part) => partners.has(part) || !(isImplied(part) || isLeftOut(part)))
      .map((part) => ({ before: partners.get(part) ?? null, after: part })),
  ];
  return { pairs, otherChecks: [...left].flatMap(({ check }) => check ?? []) };
}
