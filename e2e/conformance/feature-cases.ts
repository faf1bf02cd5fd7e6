// The statements of features/, each with its right rows.
import { readFileSync } from "node:fs";
import type { Statement } from "../../src/index.js";
import { isOrdered } from "./answers.js";
import { evaluate } from "./fixture.js";

export const FEATURES = ["queries", "expressions", "writes"]
  .flatMap((name) =>
    readFileSync(new URL(`features/${name}.txt`, import.meta.url), "utf8")
      .trim()
      .split("\n\n"),
  )
  .map((block) => {
    const [heading, ...lines] = block.split("\n");
    const rows: unknown[][] | null = JSON.parse(lines.pop()!.slice("=> ".length));
    const last = lines.pop()!;
    const build = () => [evaluate<Statement | Statement[]>(`${lines.join("\n")} return ${last}`)].flat();
    return { title: heading!.slice("// ".length), rows, ordered: isOrdered(last), build };
  });
