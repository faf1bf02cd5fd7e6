import type { Name } from "../../syntax/tree/index.js";
import type { StatementRules } from "../statements/rules.js";

/** A name as Aludel declares it. There, lower case stands for the name that needs no quotes on any database. */
export function spell({ text, quoted }: Name, { nameCase }: StatementRules): string {
  if (nameCase === "ignored") return text;
  return !quoted || (nameCase === "upper" && text === text.toUpperCase()) ? text.toLowerCase() : text;
}

/** Whether the source takes the written name for the declared one. */
export function isNamed(declared: string, name: Name, rules: StatementRules): boolean {
  return rules.nameCase === "ignored"
    ? declared.toLowerCase() === name.text.toLowerCase()
    : declared === spell(name, rules);
}

/** The name, or the name with the first number that sets it apart. It is added to `taken`, in lower case. */
export function freeName(name: string, taken: Set<string>): string {
  let free = name;
  for (let number = 2; taken.has(free.toLowerCase()); number += 1) free = `${name}_${number}`;
  taken.add(free.toLowerCase());
  return free;
}
