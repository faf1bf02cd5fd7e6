/** The built-in databases, for the layers that lie below their folders. The type checker keeps it in step with those. */
export const DATABASE_NAMES = ["sqlite", "postgresql", "mysql", "mariadb", "mssql", "oracle", "duckdb"] as const;

export type BuiltInName = (typeof DATABASE_NAMES)[number];
