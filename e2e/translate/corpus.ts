// The statements that are compiled and read back: the conformance cases, and the random statements.
import { compile, CompileError, type Dialect, type MetaData, type Statement } from "../../src/index.js";
import { isOrdered } from "../conformance/answers.js";
import { metadata as sampleTables, picker, sampleRows } from "../conformance/differential/data.js";
import { trials } from "../conformance/differential/statements.js";
import { FEATURES } from "../conformance/feature-cases.js";
import { CASES, evaluate, hasNote } from "../conformance/fixture.js";

export interface Sample {
  readonly title: string;
  readonly statement: Statement;
  readonly metadata: MetaData;
  readonly ordered: boolean;
}

const pick = picker(Number(process.env.DIFFERENTIAL_SEED ?? 1));
export const SAMPLE_ROWS = sampleRows(pick);

const metadata = evaluate<MetaData>("return metadata;");

export const SAMPLES: readonly Sample[] = [
  // A joined load leaves the order of the children open.
  ...CASES.map(({ id, code }) => ({
    title: id,
    statement: evaluate(code),
    metadata,
    ordered: isOrdered(code) && !code.includes("joinedLoad"),
  })),
  ...FEATURES.map(({ title, build, ordered }) => ({ title, statement: build()[0]!, metadata, ordered })),
  ...trials(pick).map(({ statement }, index) => ({
    title: `random ${index}`,
    statement,
    metadata: sampleTables,
    ordered: true,
  })),
];

/** The SQL with its values in it. Null where the dialect cannot run the statement, or a value comes only at execution. */
export function writtenFor({ statement }: Sample, dialect: Dialect): string | null {
  try {
    const compiled = compile(statement, dialect, { literalBinds: true });
    return hasNote(compiled, "unsupported") ? null : compiled.sql;
  } catch (error) {
    if (error instanceof CompileError) return null;
    throw error;
  }
}
