import { defineGrammar } from "../../../syntax/parser/grammar.js";
import { MSSQL_LEXICAL_RULES } from "../lexical-rules.js";

export const MSSQL_GRAMMAR = defineGrammar({
  title: "SQL Server",
  lexicalRules: MSSQL_LEXICAL_RULES,
  features: [
    "top",
    "fetch",
    "apply",
    "tableHints",
    "withRollup",
    "queryOptions",
    "aliasFirst",
    "stringAliases",
    "intersectFirst",
    "convertTypeFirst",
    "output",
    "inlineIndexes",
    "go",
    "optionalSemicolons",
  ],
  // A sign binds as loosely as a sum does, so `a / -b * c` is `a / -(b * c)`.
  precedence: [
    "OR",
    "AND",
    "prefix:NOT",
    "= <> != < <= > >= !< !> IS IN BETWEEN LIKE",
    "+ - & | ^ << >> || prefix:- prefix:+",
    "* / %",
    "AT",
    "COLLATE",
    "prefix:~",
  ],
  meanings: { "^": "BITXOR", "!<": ">=", "!>": "<=" },
  reserved: `ADD ALTER ASC BEGIN BETWEEN BY COLLATE COLUMN COMMIT CONSTRAINT CROSS DECLARE DELETE DESC DROP END EXCEPT EXEC EXECUTE
    EXISTS FETCH FOR FOREIGN FULL GRANT IF INDEX INNER INSERT INTERSECT JOIN LEFT LIKE MERGE OPTION OUTER PIVOT PRIMARY PRINT
    REFERENCES RIGHT ROLLBACK SET TABLESAMPLE TO TOP TRUNCATE UNPIVOT UPDATE USE VALUES WHILE WITH`,
  clauseWords: "OUTPUT BREAK CLOSE CONTINUE DBCC DEALLOCATE DENY GOTO OPEN RAISERROR RETURN REVOKE SAVE WAITFOR",
  bareFunctions: "CURRENT_USER SESSION_USER SYSTEM_USER USER",
  pseudoColumns: "",
  unitFunctions: "DATEADD DATEDIFF DATEDIFF_BIG DATEPART DATENAME DATETRUNC DATE_BUCKET",
  typicalDeclarations: "IDENTITY DATETIME2 UNIQUEIDENTIFIER",
  typicalFunctions: `getdate getutcdate sysdatetime dateadd datediff datepart datename datefromparts eomonth len charindex patindex
    newid stuff scope_identity year month day isnull`,
});
