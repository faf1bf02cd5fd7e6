import { defineGrammar } from "../../../syntax/parser/grammar.js";
import { MARIADB_LEXICAL_RULES } from "../lexical-rules.js";
import { SHARED_RULES } from "../../mysql/reading/grammar.js";

export const MARIADB_GRAMMAR = defineGrammar({
  ...SHARED_RULES,
  title: "MariaDB",
  lexicalRules: MARIADB_LEXICAL_RULES,
  features: [...SHARED_RULES.features, "fetch", "returning"],
  typicalFunctions: `${SHARED_RULES.typicalFunctions} nvl nvl2 to_char add_months sys_guid`,
});
