import type { RuleDifferences } from "../../../compiler/rules.js";

export function ddlRules(): RuleDifferences {
  return { schema: { enumTypes: false } };
}
