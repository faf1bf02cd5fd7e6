// What reflection loads on demand.
import { emptyTable } from "../../schema/description.js";
import type { Code, SchemaVariables, Translator } from "../../schema/translator.js";
import { MetaData } from "../../sql/schema/metadata.js";
import { SqlSyntaxError } from "../../syntax/errors.js";
import { parse } from "../../syntax/parser/index.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { Layout } from "../code/layout.js";
import { planModule } from "../code/plan.js";
import { nameInSql, nounFor, Variables } from "../code/variables.js";
import type { Reading } from "../reading.js";
import { imported, record, termOf } from "../recording/recorder.js";
import type { Term } from "../recording/term.js";
import { Translation } from "../translation.js";
import { describeIndex, describeTable, describeView } from "./describe.js";
import { translatePiece } from "./pieces.js";

/** The module of what a `schema.ts` declares itself. */
const OWN = ".";

function printTerm(term: Term, names: ReadonlyMap<Term, string>, { taken }: SchemaVariables, isQuery: boolean): Code {
  const plan = planModule([term], names);
  const imports = plan.imports.filter(({ module }) => module !== OWN).map(({ name }) => name);
  const [constants = []] = plan.constants;
  // Only a view stands where a constant can be declared.
  if (constants.length > 0 && !isQuery) return printInline(term, plan.imports, imports);
  const variables = new Map<Term, string>(plan.imports.map((each) => [each, each.name]));
  const free = new Variables([...taken, ...imports]);
  for (const constant of constants) {
    const variable = free.forName(names.get(constant) ?? nameInSql(constant) ?? nounFor(constant), nounFor(constant));
    variables.set(constant, variable);
    taken.add(variable);
  }
  const layout = new Layout({ variables, locals: plan.locals, comments: new Map() });
  const declarations = constants.map((constant) => layout.statement(constant, variables.get(constant)!));
  return { text: layout.statement(term, null).slice(0, -1), imports, constants: declarations };
}

function printInline(term: Term, terms: readonly (Term & { name: string })[], imports: string[]): Code {
  const variables = new Map<Term, string>(terms.map((each) => [each, each.name]));
  const layout = new Layout({ variables, locals: new Map(), comments: new Map() });
  return { text: layout.statement(term, null).slice(0, -1), imports, constants: [] };
}

export function translatorOf(reading: Reading): Translator {
  function statementIn(sql: string): Syntax.Statement | undefined {
    try {
      return parse(sql, reading.grammar).statements[0];
    } catch (error) {
      if (error instanceof SqlSyntaxError) return undefined;
      throw error;
    }
  }
  return {
    build: (piece, surroundings) => translatePiece(piece, surroundings, reading),
    print(piece, { table, columns, metadata }, variables) {
      const { result, names } = record(() => {
        const recorded = new MetaData();
        for (const [key, each] of piece.role === "query" ? metadata.tables : []) {
          const variable = variables.tables.get(key);
          if (variable) recorded.tables.set(key, imported(OWN, variable, each));
        }
        return translatePiece(piece, { table, columns: imported(OWN, "c", columns), metadata: recorded }, reading);
      });
      const code = result && printTerm(termOf(result.value), names, variables, piece.role === "query");
      return code && { ...result, value: code };
    },
    describeTable(sql) {
      const syntax = statementIn(sql);
      if (syntax?.kind === "createView") return describeView(syntax, new Translation(sql, reading));
      return syntax?.kind === "createTable" ? describeTable(syntax, new Translation(sql, reading)) : null;
    },
    describeIndex(sql) {
      const syntax = statementIn(sql);
      const table = emptyTable({ name: "", kind: "table" }, null, "");
      return syntax?.kind === "createIndex" ? describeIndex(table, syntax, new Translation(sql, reading)) : null;
    },
  };
}
