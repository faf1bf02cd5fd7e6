// What reflection loads on demand.
import { emptyTable } from "../../schema/description.js";
import type { Code, SchemaVariables, SqlPiece, Translator } from "../../schema/translator.js";
import { MetaData } from "../../sql/schema/metadata.js";
import { SqlSyntaxError } from "../../syntax/errors.js";
import { parse } from "../../syntax/parser/index.js";
import type * as Syntax from "../../syntax/tree/index.js";
import * as builders from "../builders.js";
import { Layout } from "../code/layout.js";
import { printMember } from "../code/literals.js";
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

function printTerm(term: Term, names: ReadonlyMap<Term, string>, file: SchemaVariables, role: SqlPiece["role"]): Code {
  const isQuery = role === "query";
  const plan = planModule([term], names);
  const variables = new Map<Term, string>();
  const imports: string[] = [];
  for (const each of plan.imports) {
    const { module, name } = each;
    const variable = module !== OWN && file.hidden.has(name) ? `${name}_` : name;
    variables.set(each, variable);
    if (module !== OWN) imports.push(variable === name ? name : `${name} as ${variable}`);
  }
  // The columns of generatedAs() are a record, whose entries some compiler settings take for optional.
  for (const each of role === "generated" ? plan.used : []) {
    if (each.kind === "member" && each.target.kind === "import" && each.target.module === OWN)
      variables.set(each, `c${printMember(each.key)}!`);
  }
  // Only a view stands where a constant can be declared.
  const constants = isQuery ? plan.constants.flat() : [];
  const free = new Variables([...file.taken, ...file.hidden, ...file.reserved, ...Object.keys(builders)]);
  for (const constant of constants) {
    const noun = nounFor(constant);
    const variable = free.forName(names.get(constant) ?? nameInSql(constant) ?? noun, noun);
    variables.set(constant, variable);
    file.taken.add(variable);
  }
  const layout = new Layout({ variables, locals: plan.locals, comments: new Map() });
  const declarations = constants.map((constant) => layout.statement(constant, variables.get(constant)!));
  const text = layout.statement(term, null).slice(0, -1);
  return { text: isQuery ? text : text.replaceAll("\n", "\n  "), imports, constants: declarations };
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
      const code = result && printTerm(termOf(result.value), names, variables, piece.role);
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
