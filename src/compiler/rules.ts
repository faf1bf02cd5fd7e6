// Everything that a dialect may do differently.
import type * as nodes from "../sql/nodes/index.js";
import type { OutputColumn } from "../sql/nodes/outputs.js";
import type { DdlStatement } from "../sql/schema/ddl.js";
import type { SqlType, TypeName } from "../sql/types/sql-type.js";
import type { Behavior } from "./caveats/caveat.js";
import type { Compiler } from "./compiler.js";
import type { Placement } from "./render/scope.js";

export type Renderer<Node> = (node: Node, c: Compiler) => string;

/** Leaving a kind out of a base table fails the build. */
type Renderers<Node extends { kind: string }> = {
  readonly [Kind in Node["kind"]]: Renderer<Extract<Node, { kind: Kind }>>;
};

export interface Syntax {
  readonly quotes: readonly [open: string, close: string];
  /** Names of this form need no quotes, unless they are reserved. */
  readonly plainName: RegExp;
  readonly reservedWords: ReadonlySet<string>;
  /** In UTF-8 bytes. A longer label or alias is shortened. */
  readonly maxNameLength: number;
  /** What stands between a source and its alias. */
  readonly tableAlias: string;
  readonly innerJoin: string;
  /** What a SELECT without sources ends its select list with. */
  readonly emptyFrom: string;
  readonly true: string;
  readonly false: string;
  /** Without a boolean type, a boolean value becomes a condition by `= 1`. */
  readonly nativeBoolean: boolean;
  /** Whether a column of numbers can hold text, and so be compared with text that is no number. */
  readonly textAmongNumbers: boolean;
  readonly recursiveWith: string;
  /** Whether WITH stands before INSERT, or before its SELECT. */
  readonly withBeforeInsert: boolean;
  readonly defaultValues: string;
  /** Whether a one-row INSERT asks for its generated key by itself. */
  readonly implicitReturning: boolean;
  /** The characters that `contains` and its siblings escape. */
  readonly likeWildcards: RegExp;
  readonly maxListLength: number;
  readonly maxParameters: number;
  readonly placeholderName: (name: string) => string;
  readonly stringLiteral: (text: string) => string;
  readonly bytesLiteral: (hex: string) => string;
}

export interface Clauses {
  /** A condition where a value is wanted. Null where conditions are values. */
  readonly conditionAsValue: Renderer<nodes.ExpressionNode> | null;
  /** The condition after WHEN. */
  readonly when: Renderer<nodes.ExpressionNode>;
  /** Joins terms that are already rendered. */
  readonly junction: (operator: "AND" | "OR", terms: readonly string[], c: Compiler) => string;
  readonly concatenate: (parts: readonly string[]) => string;
  /** What stands between IN's parentheses for an empty list of this width. */
  readonly emptyList: (width: number, negated: boolean) => string;
  /** What comes before a list of tuples. */
  readonly tupleListPrefix: string;
  readonly frameDistance: Renderer<nodes.BindNode>;

  /** DISTINCT, with a space after it. */
  readonly distinct: Renderer<nodes.SelectNode>;
  /** What follows SELECT and DISTINCT, with a space after it. */
  readonly top: Renderer<nodes.SelectNode>;
  readonly groupBy: Renderer<nodes.SelectNode>;
  /** Whether a key of this clause that is a label in the select list is written as the label's name. */
  readonly refersByLabel: (clause: "groupBy" | "orderBy", key: nodes.ExpressionNode) => boolean;
  /** `key` renders the operand as its clause wants it. */
  readonly ordering: (node: nodes.OrderingNode, c: Compiler, key: () => string) => string;
  /** ORDER BY. This and the next clauses start with a line break, or are empty. */
  readonly orderBy: Renderer<nodes.QueryNode>;
  readonly limit: Renderer<nodes.QueryNode>;
  readonly lock: Renderer<nodes.LockNode>;
  readonly hint: (source: string, hint: string, c: Compiler) => string;
  readonly setOperator: (operator: nodes.SetOperator, c: Compiler) => string;
  readonly setMember: (member: nodes.QueryNode, c: Compiler, placement: Placement) => string;
  /** One entry of WITH, after its name. */
  readonly cteBody: Renderer<nodes.CteNode>;

  /** The name of a table or a CTE where a parenthesis follows it. */
  readonly tableBeforeList: Renderer<nodes.TableNode | nodes.CteNode>;
  /** An expression as it is stored in a column of this type, which must round it to that type's places. */
  readonly assigned: (value: nodes.ExpressionNode, type: SqlType) => nodes.ExpressionNode;
  /** A cell that a row of several lacks, in a column without a client default. */
  readonly missingValue: Renderer<nodes.ColumnNode>;
  readonly conflict: (conflict: nodes.ConflictNode, insert: nodes.InsertNode, c: Compiler) => string;
  /** WHERE, ORDER BY and LIMIT of an UPDATE or a DELETE that has one of the last two. It names one table. */
  readonly batch: Renderer<nodes.UpdateNode | nodes.DeleteNode>;
  /** Returned columns in the middle of a statement, as SQL Server's OUTPUT. */
  readonly output: (outputs: readonly OutputColumn[], statement: nodes.DmlNode, c: Compiler) => string;
  readonly returning: (outputs: readonly OutputColumn[], statement: nodes.DmlNode, c: Compiler) => string;

  readonly columnDefinition: Renderer<nodes.ColumnDefinition>;
  readonly serverDefault: (expression: nodes.ExpressionNode, column: nodes.ColumnDefinition, c: Compiler) => string;
  /** What follows the type of a generated column, around the SQL of its expression. */
  readonly generated: (sql: string, generation: nodes.Generation, c: Compiler) => string;
  /** The condition of a CHECK. */
  readonly check: Renderer<nodes.SchemaExpression>;
  /** The primary key, without its name. */
  readonly primaryKey: Renderer<nodes.TableNode>;
  readonly foreignKey: Renderer<nodes.ForeignKeyDefinition>;
}

export interface Statements {
  readonly select: (node: nodes.SelectNode, c: Compiler, placement: Placement) => string;
  readonly compound: (node: nodes.CompoundNode, c: Compiler, placement: Placement) => string;
  readonly insert: Renderer<nodes.InsertNode>;
  readonly update: Renderer<nodes.UpdateNode>;
  readonly delete: Renderer<nodes.DeleteNode>;
}

export type DdlRenderers = {
  readonly [Name in nodes.DdlAction["name"]]: (
    action: nodes.DdlAction & { name: Name },
    conditional: boolean,
    c: Compiler,
  ) => string;
};

export type AlterRenderers = {
  readonly [Kind in nodes.Alteration["kind"]]: (
    alteration: nodes.Alteration & { kind: Kind },
    table: nodes.TableNode,
    c: Compiler,
  ) => string;
};

/** What `createAll` and `dropAll` send besides CREATE TABLE, CREATE INDEX and DROP TABLE. */
export interface SchemaRules {
  /** Whether a foreign key may name a table that does not exist yet, so that a circle needs no ALTER TABLE. */
  readonly forwardReferences: boolean;
  /** Whether an enum with a name is a type of its own. */
  readonly enumTypes: boolean;
  readonly materializedViews: boolean;
  readonly deferrableUniques: boolean;
  /** Whether CREATE INDEX has INCLUDE. */
  readonly includesInIndexes: boolean;
  /** Its names for the collations that ignore case and that go by code point, and whether it writes such names bare. */
  readonly collations: { readonly NOCASE: string | null; readonly BINARY: string; readonly areKeywords: boolean };
  /** The kinds of name that must differ across a schema. Those with the same word share them, and "tables" with tables. */
  readonly sharedNames: Readonly<Partial<Record<"index" | "primaryKey" | "unique" | "check" | "foreignKey", string>>>;
  readonly beforeCreate: (table: nodes.TableNode, c: Compiler) => readonly (string | DdlStatement)[];
  readonly afterCreate: (table: nodes.TableNode, c: Compiler) => readonly (string | DdlStatement)[];
  readonly beforeDrop: (table: nodes.TableNode, c: Compiler) => readonly (string | DdlStatement)[];
}

/** What a database does with dates, apart from the renderers of their own nodes. */
export interface DateRules {
  /** Whether dates and timestamps are stored, and so compared, as text. */
  readonly areText: boolean;
  /** A cast to a date, a time or a timestamp, or null where a plain CAST is right. */
  readonly cast: (node: nodes.CastNode, c: Compiler) => string | null;
  /** Gives a placeholder its type, in a database that takes it for text unless it stands beside a column. */
  readonly typedParameter: ((placeholder: string, type: SqlType, c: Compiler) => string) | null;
  /** Whether an interval is a value of its own. */
  readonly hasIntervals: boolean;
  /** Whether the database has this arithmetic, such as one timestamp minus another. */
  readonly hasArithmetic: (node: nodes.BinaryNode) => boolean;
  /** The sort key of a window whose frame is a stretch of time, and a distance in that frame. */
  readonly frameOrder: Renderer<nodes.OverNode>;
  readonly frameDistance: (distance: nodes.BindNode, window: nodes.OverNode, c: Compiler) => string;
}

export type TypeNames = Partial<Record<TypeName, string | Renderer<SqlType>>>;
export type Encoder = (value: never, type: SqlType) => unknown;

export interface Rules {
  /** Switches that a dialect's own renderers read, so that one derived from it can turn them. */
  readonly features: Readonly<Record<string, boolean>>;
  readonly syntax: Syntax;
  /** What the caveats say of this database. */
  readonly behavior: Behavior;
  readonly expressions: Renderers<nodes.ExpressionNode>;
  readonly operators: Readonly<Record<nodes.BinaryOperator, Renderer<nodes.BinaryNode>>>;
  /** By lower-case name. A function that is not here is written as it was called. */
  readonly functions: Readonly<Record<string, Renderer<nodes.CallNode>>>;
  readonly sources: Renderers<nodes.SourceNode>;
  readonly clauses: Clauses;
  readonly dates: DateRules;
  readonly statements: Statements;
  readonly ddl: DdlRenderers;
  readonly alter: AlterRenderers;
  readonly schema: SchemaRules;
  /** In CREATE TABLE. The database has no type that is not here. */
  readonly types: TypeNames;
  /** In CAST, where that differs. */
  readonly castTypes: TypeNames;
  /** After a placeholder and `::`. */
  readonly bindCasts: TypeNames;
  /** From a JavaScript value to what the driver is sent. */
  readonly encoders: Partial<Record<TypeName, Encoder>>;
  /** Converts the placeholder of a value that is sent as text, wherever it stands. */
  readonly placeholders: Partial<Record<TypeName, (placeholder: string) => string>>;
  /** Dresses the plain literal of an encoded value, as Oracle's `DATE '…'` does. */
  readonly literals: Partial<Record<TypeName, (literal: string, type: SqlType) => string>>;
}

export type RuleDifferences = { readonly [Table in keyof Rules]?: Partial<Rules[Table]> };
