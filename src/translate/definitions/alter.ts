// ALTER TABLE as ordinary constructs. The catalog gets the table as each action leaves it.
import { compile } from "../../compiler/compile.js";
import { type Argument, Sql } from "../../schema/calls.js";
import { declarationOf } from "../../schema/declaration.js";
import { evaluator } from "../../schema/declare.js";
import { typeReading } from "../../schema/declared-type.js";
import { type ColumnDescription, emptyTable, plainColumn, type TableDescription } from "../../schema/description.js";
import { Wrapped } from "../../sql/builders/construct.js";
import type { Statement } from "../../sql/builders/statement.js";
import type { ColumnDefinition, ExpressionNode } from "../../sql/nodes/index.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import type { Constraint } from "../../sql/schema/constraints.js";
import { isText, storedType, UNKNOWN } from "../../sql/types/sql-type.js";
import type * as Syntax from "../../syntax/tree/index.js";
import * as build from "../builders.js";
import type { AnyTable } from "../names/catalog.js";
import type { Translation } from "../translation.js";
import { Untranslatable } from "../untranslatable.js";
import { typeSpec } from "./defaults.js";
import { addColumn, addConstraint, describeColumn, namedTable } from "./describe.js";
import { declareTable, declaring, readDefinition, targetsFor } from "./index.js";

type Action<Kind> = Syntax.AlterAction & { kind: Kind };
type ColumnChange = Partial<ColumnDescription>;

/** What later statements need of a declared table: its columns and its unique keys. */
function outlineOf({ node }: AnyTable, { reading }: Translation): TableDescription {
  const dialect = reading.dialect();
  const sqlOf = (expression: ExpressionNode): string =>
    compile(new Wrapped(expression), dialect, { literalBinds: true }).sql;
  const namesOf = (columns: readonly ColumnDefinition[]): string[] => columns.map(({ name }) => name);
  const table = emptyTable({ name: node.name, kind: "table" }, node.schema, dialect.family);
  for (const column of node.columns.map(({ definition }) => definition!)) {
    const { name, type, nullable, serverDefault, generatedAs } = column;
    table.columns.push({
      ...plainColumn(name, typeReading(storedType(type), true), ""),
      nullable,
      serverDefault: serverDefault && sqlOf(serverDefault),
      numbering: column === node.autoIncrement ? "plain" : null,
      generatedAs: generatedAs && { sql: sqlOf(generatedAs.expression), stored: generatedAs.stored ?? false },
    });
  }
  table.primaryKey.push(...namesOf(node.primaryKey));
  for (const each of node.constraints)
    if (each.kind === "unique")
      table.uniques.push({ name: each.name, columns: namesOf(each.columns), initially: null });
  return table;
}

export function looseTable(name: Syntax.QualifiedName, translation: Translation): AnyTable {
  const { name: spelt, schema } = namedTable(name, "table", translation);
  return build.named(schema === null ? build.table(spelt) : build.table(spelt, { schema }), spelt) as AnyTable;
}

class TableAlteration {
  private table: AnyTable;
  /** It has no columns where the table is not known. */
  private outline: TableDescription;
  private readonly isKnown: boolean;

  constructor(
    private readonly syntax: Syntax.AlterTable,
    private readonly translation: Translation,
  ) {
    const known = translation.catalog.find(syntax.table);
    if (known?.node.view) throw new Untranslatable(syntax, "ALTER TABLE", `${known.name} is a view.`);
    this.isKnown = known !== undefined;
    this.table = known ?? looseTable(syntax.table, translation);
    this.outline = known ? outlineOf(known, translation) : namedTable(syntax.table, "table", translation);
  }

  read(action: Syntax.AlterAction): Statement[] {
    const { table, translation } = this;
    if (("ifExists" in action && action.ifExists) || ("ifNotExists" in action && action.ifNotExists))
      translation.note(action, "differs", "IF EXISTS", "The translation does not look first, and so may fail.");
    if ("cascade" in action && action.cascade)
      translation.note(action, "differs", "CASCADE", "The translation does not drop what depends on this.");
    switch (action.kind) {
      case "addColumn":
        return this.addColumn(action.column);
      case "dropColumn": {
        const name = this.nameOf(action.name);
        this.renameColumn(name, null);
        return [build.dropColumn(table, name)];
      }
      case "renameColumn":
        return this.rename(this.nameOf(action.name), translation.spell(action.to));
      case "renameTable": {
        const { name, schema } = namedTable(action.to, "table", translation);
        if (schema !== null && schema !== table.schema) break;
        if (this.isKnown) translation.catalog.remove(table);
        else this.table = looseTable({ ...this.syntax.table, name: action.to.name }, translation);
        this.update({ ...this.outline, name });
        return [build.renameTable(table, name)];
      }
      case "modifyColumn":
        return this.modify(action);
      case "setType":
        return this.setType(action);
      case "setDefault": {
        const serverDefault =
          action.value && action.value.kind !== "null" ? `(${translation.textOf(action.value)})` : null;
        return this.alter(this.nameOf(action.name), { serverDefault });
      }
      case "setNullable":
        return this.alter(this.nameOf(action.name), { nullable: action.nullable });
      case "addConstraint": {
        const added = {
          ...this.outline,
          primaryKey: [],
          uniques: [],
          foreignKeys: [],
          checks: [],
          indexes: [],
          extras: [],
        };
        addConstraint(added, action.constraint, translation);
        return this.addConstraints(added, action);
      }
      case "dropConstraint": {
        const name = action.name && translation.spell(action.name);
        return [build.dropConstraint(table, name, ...(action.of ? [{ type: action.of }] : []))];
      }
      case "addIndex": {
        const index = { ...action.index, kind: "createIndex" as const, table: this.syntax.table, ifNotExists: false };
        return readDefinition(index, translation);
      }
      case "dropIndex":
        return [dropIndexOf(this.syntax.table, translation.spell(action.name), false, translation)];
    }
    throw new Untranslatable(action, "ALTER TABLE", `Aludel has no counterpart for ${translation.textOf(action)}.`);
  }

  private nameOf(written: Syntax.Name): string {
    const name = this.translation.spell(written);
    const names = this.outline.columns.map((column) => column.name);
    return names.includes(name) ? name : (names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
  }

  private update(outline: TableDescription): void {
    this.outline = outline;
    if (this.isKnown) this.table = declareTable(outline, this.syntax, this.translation);
  }

  private evaluate(value: Argument, description = this.outline): unknown {
    const { translation, table } = this;
    const columns = Object.fromEntries(table.node.columns.map(({ name, key }) => [name, table.c[key]]));
    return evaluator(description, translation.catalog.metadata, declaring(this.syntax, translation))(value, columns);
  }

  private specOf(name: string, description: TableDescription): ColumnSpec {
    const { columns } = declarationOf(description, targetsFor(description, this.syntax, this.translation));
    return this.evaluate(columns[name]!, description) as ColumnSpec;
  }

  /** A null name drops it. */
  private renameColumn(name: string, to: string | null): void {
    const { columns, primaryKey, uniques } = this.outline;
    const renamed = (names: string[]): string[] =>
      to === null && names.includes(name) ? [] : names.map((each) => (each === name ? to! : each));
    this.update({
      ...this.outline,
      columns: columns.flatMap((column) => renamed([column.name]).map((each) => ({ ...column, name: each }))),
      primaryKey: renamed(primaryKey),
      uniques: uniques
        .map((key) => ({ ...key, columns: renamed(key.columns) }))
        .filter((key) => key.columns.length > 0),
    });
  }

  private rename(name: string, to: string): Statement[] {
    const statement = build.renameColumn(this.table, name, to);
    this.renameColumn(name, to);
    return [statement];
  }

  private addColumn(syntax: Syntax.ColumnDefinition): Statement[] {
    const { translation, outline } = this;
    const added: TableDescription = {
      ...outline,
      columns: [...outline.columns],
      primaryKey: [],
      uniques: [],
      foreignKeys: [],
      checks: [],
      indexes: [],
      extras: [],
    };
    addColumn(added, syntax, translation);
    if (syntax.options.some(({ name }) => name === "FIRST" || name === "AFTER"))
      translation.note(syntax, "differs", "column position", "The translation adds the column last.");
    const { name } = added.columns.at(-1)!;
    const isPlain = ({ name: given }: { name: string | null }): boolean => given === null;
    const spec = this.specOf(name, { ...added, uniques: added.uniques.filter(isPlain) });
    const statement = build.addColumn(this.table, name, spec);
    const primaryKey = added.primaryKey.length > 0 ? added.primaryKey : outline.primaryKey;
    this.update({
      ...outline,
      columns: added.columns,
      primaryKey,
      uniques: [...outline.uniques, ...added.uniques.filter(isPlain)],
    });
    const rest = { ...added, primaryKey: [], foreignKeys: [], uniques: added.uniques.filter((key) => !isPlain(key)) };
    return [statement, ...this.addConstraints(rest, syntax)];
  }

  private addConstraints(added: TableDescription, at: Syntax.Span): Statement[] {
    const { translation, table, outline } = this;
    const { primaryKey, uniques, checks, foreignKeys, extras, indexes } = added;
    if (extras.length + indexes.length > 0 || (checks.length > 0 && !this.isKnown)) {
      const reason =
        this.isKnown || checks.length === 0
          ? "Aludel has no such constraint."
          : `The columns of ${table.name} are not known.`;
      throw new Untranslatable(at, "ADD CONSTRAINT", reason);
    }
    const options = (given: object): [object] | [] => {
      const entries = Object.entries(given).filter(([, value]) => value !== null);
      return entries.length > 0 ? [Object.fromEntries(entries)] : [];
    };
    const targets = targetsFor({ ...added, primaryKey: outline.primaryKey }, at, translation);
    const constraints: Constraint[] = [
      ...(primaryKey.length > 0
        ? [build.primaryKey(...primaryKey, ...(options({ name: added.primaryKeyName }) as []))]
        : []),
      ...uniques.map(({ columns, ...rest }) => build.unique(...columns, ...(options(rest) as []))),
      ...checks.map(({ name, sql }) =>
        build.check(this.evaluate(new Sql({ role: "condition", sql })) as string, ...options({ name })),
      ),
      ...foreignKeys.map((key) => {
        const { name, columns, onDelete, onUpdate, initially } = key;
        return build.foreignKey(
          columns,
          this.evaluate(targets(key)) as string[],
          ...options({ name, onDelete, onUpdate, initially }),
        );
      }),
    ];
    if (primaryKey.length + uniques.length > 0)
      this.update({
        ...outline,
        primaryKey: primaryKey.length > 0 ? primaryKey : outline.primaryKey,
        uniques: [...outline.uniques, ...uniques],
      });
    return constraints.map((constraint) => build.addConstraint(table, constraint));
  }

  private alter(name: string, change: ColumnChange, converts = false): Statement[] {
    const { table, outline } = this;
    const old = outline.columns.find((column) => column.name === name);
    const column = { ...(old ?? plainColumn(name, typeReading(UNKNOWN, true), "")), ...change, name };
    const bare = { ...column, nullable: true, serverDefault: null, numbering: null, generatedAs: null, onUpdate: null };
    const alone = { ...emptyTable(outline, outline.schema, outline.database), columns: [bare] };
    const { nullable, serverDefault: sql } = change;
    const source = table.node.columns.find((each) => each.name === name);
    const needsCast =
      converts || (old !== undefined && change.type !== undefined && isText(old.type) && !isText(column.type));
    const statement = build.alterColumn(table, name, {
      ...(change.type && { type: this.specOf(name, alone) }),
      ...(nullable !== undefined && { nullable }),
      ...(sql !== undefined && { serverDefault: sql && this.evaluate(new Sql({ role: "default", sql, column })) }),
      ...(needsCast && {
        using: build.cast(source ? table.c[source.key]! : build.column(name), typeSpec(column.type)),
      }),
    });
    this.update({ ...outline, columns: outline.columns.map((each) => (each === old ? column : each)) });
    return [statement];
  }

  private typeOf(column: ColumnDescription): ColumnChange {
    const { type, isUsualType, portableType, unsigned, declaredType, collation, numbering, generatedAs, onUpdate } =
      column;
    if (
      generatedAs ||
      onUpdate ||
      (numbering && !this.outline.columns.some((each) => each.name === column.name && each.numbering))
    )
      throw new Untranslatable(
        this.syntax,
        "ALTER COLUMN",
        "Aludel has no statement that changes how the database fills a column.",
      );
    return { type, isUsualType, portableType, unsigned, declaredType, collation };
  }

  private setType({ name, type, collation, using, ...at }: Action<"setType">): Statement[] {
    if (using && !(using.kind === "cast" && using.operand.kind === "column" && using.operand.name.text === name.text))
      throw new Untranslatable(using, "USING", "Only a USING that casts the column can be translated.");
    const unsaid = {
      nullable: null,
      default: null,
      defaultName: null,
      onUpdate: null,
      identity: null,
      generated: null,
    };
    const column = { ...at, ...unsaid, name, type, collation, comment: null, constraints: [], options: [] };
    return this.alter(this.nameOf(name), this.typeOf(describeColumn(column, this.translation)), using !== null);
  }

  private modify({ name: written, column: syntax }: Action<"modifyColumn">): Statement[] {
    const { translation } = this;
    const { restatedColumnResets: resets } = translation.reading.definitions;
    const name = this.nameOf(written);
    const column = { ...describeColumn(syntax, translation), name };
    const isKey = this.outline.primaryKey.includes(name);
    const statements = this.alter(name, {
      ...(syntax.type && this.typeOf(column)),
      ...((syntax.nullable !== null || resets.includes("nullable")) && { nullable: column.nullable && !isKey }),
      ...((syntax.default !== null || (resets.includes("default") && !column.numbering)) && {
        serverDefault: column.serverDefault,
      }),
    });
    if (syntax.name.text !== written.text) statements.push(...this.rename(name, translation.spell(syntax.name)));
    return [
      ...statements,
      ...syntax.constraints.flatMap((constraint) =>
        this.read({ start: syntax.start, end: syntax.end, kind: "addConstraint", constraint }),
      ),
    ];
  }
}

/** `dropIndex` takes an index, of which it reads only the name and the table. */
export function dropIndexOf(
  owner: Syntax.QualifiedName,
  name: string,
  ifExists: boolean,
  translation: Translation,
): Statement {
  const { name: spelt, schema } = namedTable(owner, "table", translation);
  const options = schema === null ? [] : [{ schema }];
  const table =
    translation.catalog.find(owner) ?? (build.table(spelt, build.column("id"), ...(options as [])) as AnyTable);
  return build.dropIndex(build.index(name, table.c[table.node.columns[0]!.key]!), ...(ifExists ? [{ ifExists }] : []));
}

export function readAlterTable(syntax: Syntax.AlterTable, translation: Translation): Statement[] {
  if (syntax.ifExists)
    translation.note(syntax, "differs", "IF EXISTS", "The translation fails where the table is missing.");
  const alteration = new TableAlteration(syntax, translation);
  return syntax.actions.flatMap((action) => alteration.read(action));
}
