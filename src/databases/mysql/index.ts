import type { Database } from "../database.js";
import { mysqlBackend } from "./backend.js";
import { mysql } from "./dialect/index.js";
import { MYSQL_LEXICAL_RULES } from "./lexical-rules.js";
import { MYSQL_SCHEMES } from "./schemes.js";

export const MYSQL: Database<"mysql"> = {
  name: "mysql",
  title: "MySQL",
  otherNames: [],
  shownAtFirst: true,
  checkedByDefault: true,
  formatterLanguage: "mysql",
  dialect: mysql,
  lexicalRules: MYSQL_LEXICAL_RULES,
  scripts: {
    header: /^-- (?:MySQL dump|phpMyAdmin SQL Dump|Server version\s+[589]\.)(?![^]*-MariaDB)/m,
    own: /\bAUTO_INCREMENT\b|\)\s*ENGINE\s*=|\/\*!|^\s*(?:DELIMITER|LOCK\s+TABLES)\b|\bSET\s+(?:FOREIGN_KEY_CHECKS|SQL_MODE|@OLD_)/im,
    lacks: /\b(?:TABLE|INTO|EXISTS|UPDATE)\s*\[|^\s*PRAGMA\b/im,
  },
  backend: mysqlBackend,
  schemes: MYSQL_SCHEMES,
  runsInBrowser: false,
};
