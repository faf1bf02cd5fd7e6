// For each database, its column types, and SQL literals to fill them with: hard cases first, then seeded random ones.
import fc from "fast-check";

const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
const padded = (max: number, width: number, min = 0) =>
  fc.integer({ min, max }).map((value) => String(value).padStart(width, "0"));
const joined = (separator: string, ...parts) => fc.tuple(...parts).map((each) => each.join(separator));

const integer = (bits: number) => fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n).map(String);
const unsigned = (bits: number) => fc.bigInt(0n, 2n ** BigInt(bits) - 1n).map(String);
const decimal = (whole: number, scale: number) =>
  joined(
    ".",
    fc.bigInt(1n - 10n ** BigInt(whole), 10n ** BigInt(whole) - 1n),
    fc.bigInt(0n, 10n ** BigInt(scale) - 1n),
  );
const finite = { noNaN: true, noDefaultInfinity: true };
const double = fc.double(finite).map((value) => value.toExponential());
const float = fc.float(finite).map((value) => value.toExponential());
const day = joined("-", padded(2037, 4, 1971), padded(12, 2, 1), padded(28, 2, 1));
const time = joined(".", joined(":", padded(23, 2), padded(59, 2), padded(59, 2)), padded(999_999, 6));
const timestamp = joined(" ", day, time);
const offset = fc.constantFrom("", "Z", "+02:00", "-05:30");
const words = fc.string({ unit: fc.constantFrom(...Array.from("aZ 0'\"%_{},;\n\réß😀")) }).map(quoted);
const hex = fc.uint8Array().map((bytes) => Buffer.from(bytes).toString("hex"));
const document = fc
  .tuple(integer(64), decimal(9, 3), fc.string({ unit: fc.constantFrom(...Array.from("a1.: é")) }))
  .map(([id, amount, note]) => `'{"id": ${id}, "list": [${amount}, 1.50, null], "note": ${JSON.stringify(note)}}'`);

/** A type, its hard cases, and what makes more. */
export type StoredType = [spec: string, literals: string[], more?: fc.Arbitrary<string>];

const DOCUMENTS = [`'{"ref": 9007199254740993}'`, `'[18446744073709551611, -0.5]'`, `'"9007199254740993"'`, "'true'"];
const LONG_DOCUMENTS = [...DOCUMENTS, `'{"rate": 0.12345678901234567890123, "__proto__": 1}'`];
const WITH_MICROSECONDS = ["'2024-02-29 13:30:45.000001'", "'2024-02-29 13:30:45.000002'", "'2024-02-29 13:30:45'"];
const TIMES = ["'13:30:45.5'", "'13:30:45.000001'", "'00:00:00'", "'20:03:31'", "'10:11:12.5'"];

const SQLITE: StoredType[] = [
  ["integer", ["9007199254740991"], integer(32)],
  ["bigint", ["9223372036854775807", "-9223372036854775808"], integer(64)],
  ["real", ["1.1", "9e999", "1e20"], double],
  ["numeric(12, 2)", ["0.1", "5"], decimal(9, 2)],
  ["boolean", ["0", "1", "3", "-1"]],
  ["text", ["''", "'007'"], words],
  ["blob", ["x''"], hex.map((digits) => `x'${digits}'`)],
  ["date", ["'0000-00-00'", "'infinity'"], day.map(quoted)],
  ["time", [...TIMES, "'24:00:00'"], time.map(quoted)],
  [
    "datetime",
    [
      ...WITH_MICROSECONDS,
      "'2024-02-29 13:30:45.123456789'",
      "'infinity'",
      "'10000-01-01'",
      "'0044-03-15 00:00:00 BC'",
    ],
    joined("", joined("T", day, time), offset).map(quoted),
  ],
  ["json", [...LONG_DOCUMENTS, "'9007199254740993'"], document],
];

const DISTANT = [
  "'0044-03-15 BC'",
  "'0001-01-01 BC'",
  "'0099-12-31'",
  "'10000-01-01'",
  "'294276-12-31'",
  "'infinity'",
  "'-infinity'",
];
const NOT_FINITE = ["'NaN'", "'Infinity'", "'-Infinity'"];

const POSTGRESQL: StoredType[] = [
  ["smallint", [], integer(16)],
  ["integer", [], integer(32)],
  ["bigint", ["9223372036854775807"], integer(64)],
  ["real", ["1.1", "3.4028235e38", ...NOT_FINITE], float],
  ["double precision", NOT_FINITE, double],
  ["numeric", [...NOT_FINITE, "1.500"], decimal(30, 25)],
  ["money", ["1234.5"]],
  ["boolean", ["true", "false"]],
  ["text", ["''"], words],
  ["char(20)", ["'a '"], words],
  ["bytea", [], hex.map((digits) => `'\\x${digits}'`)],
  ["uuid", [], fc.uuid().map(quoted)],
  ["bit(3)", ["B'101'", "B'000'"]],
  ["date", DISTANT, day.map(quoted)],
  ["time", [...TIMES, "'24:00:00'"], time.map(quoted)],
  ["timetz", ["'13:30:45.000001+05:30'"]],
  ["interval", ["'1 year -2 days 00:00:00.000001'"]],
  ["timestamp", [...WITH_MICROSECONDS, ...DISTANT, "'1969-12-31 23:59:59.999999'"], timestamp.map(quoted)],
  ["timestamptz", [...WITH_MICROSECONDS, ...DISTANT], joined("", timestamp, offset).map(quoted)],
  ["jsonb", [...LONG_DOCUMENTS, "'9007199254740993'", "'[1e400, 1e30]'"], document],
  ["json", LONG_DOCUMENTS, document],
  ["inet", ["'10.0.0.1/8'"]],
  ["tstzrange", ["'[2024-01-01 00:00:00.000001,infinity)'"]],
  ["tsvector", ["'a:1 fat:2'"]],
  ["hstore", [`'a=>NULL, "b c"=>"1,2"'`]],
  ["box[]", ["'{(1,1),(0,0);(3,3),(2,2)}'"]],
  ["smallint[]", ["'{{1,2},{NULL,4}}'", "'{}'"]],
  ["integer[]", ["'{1,2}'", "'[0:1]={1,2}'"]],
  ["bigint[]", ["'{9007199254740993}'"]],
  ["real[]", ["'{1.1,NaN}'"]],
  ["numeric[]", ["'{1.50,NaN}'"]],
  ["text[]", [`'{NULL,"NULL",""}'`], words.map((word) => `ARRAY[${word}]`)],
  ["bytea[]", [], hex.map((digits) => `ARRAY['\\x${digits}'::bytea]`)],
  ["date[]", [`'{"0044-03-15 BC",infinity}'`]],
  ["timestamptz[]", [`'{"0044-03-15 BC",infinity}'`], timestamp.map((each) => `'{"${each}"}'`)],
  ["jsonb[]", [], document.map((each) => `ARRAY[${each}::jsonb, '[1]']`)],
];

const MYSQL: StoredType[] = [
  ["tinyint(1)", ["0", "1", "3", "-1"]],
  ["smallint unsigned", [], unsigned(16)],
  ["int unsigned", ["4294967295"], unsigned(32)],
  ["bigint", ["-9223372036854775808"], integer(64)],
  ["bigint unsigned", ["18446744073709551611", "18446744073709551612"], unsigned(64)],
  ["float", ["1.1", "16777216", "1.2345678", "3.4028234e38"], float],
  ["float(7, 2)", ["1.1", "12345.67"]],
  ["double", ["1e20"], double],
  ["decimal(65, 30)", [], decimal(35, 30)],
  ["bit(1)", ["0", "1"]],
  ["bit(12)", ["0", "49"], unsigned(12)],
  ["bit(64)", ["18446744073709551611", "18446744073709551612"], unsigned(64)],
  ["year", ["1901", "2155", "0"]],
  ["varchar(20) COLLATE utf8mb4_bin", ["'007'"], words],
  ["enum('a', 'b c')", ["'a'", "'b c'"]],
  ["set('a', 'b')", ["'a,b'", "''"]],
  ["varbinary(20)", [], hex.map((digits) => `x'${digits}'`)],
  ["date", ["'0000-00-00'", "'2024-00-00'", "'0001-01-01'"], day.map(quoted)],
  ["time(6)", [...TIMES, "'838:59:59'", "'-00:00:01.5'"], time.map(quoted)],
  ["datetime(6)", [...WITH_MICROSECONDS, "'0000-00-00'", "'0001-01-01'"], timestamp.map(quoted)],
  ["timestamp(6) NULL", WITH_MICROSECONDS, timestamp.map(quoted)],
  ["json", DOCUMENTS, document],
];

const DISTANT_DAYS = ["'0044-03-15 (BC)'", "'0001-01-01 (BC)'", "'10000-01-01'", "'infinity'", "'-infinity'"];

const DUCKDB: StoredType[] = [
  ["tinyint", [], integer(8)],
  ["integer", [], integer(32)],
  ["uinteger", ["4294967295"], unsigned(32)],
  ["bigint", ["9223372036854775807"], integer(64)],
  ["ubigint", ["18446744073709551611", "18446744073709551612"], unsigned(64)],
  ["hugeint", [], integer(128)],
  ["real", ["1.1", "3.4028234e38", ...NOT_FINITE], float],
  ["double", NOT_FINITE, double],
  ["decimal(38, 20)", ["0", "0.5"], decimal(18, 19)],
  ["boolean", ["true", "false"]],
  ["varchar", ["''", "chr(0)"], words],
  ["blob", ["''"], hex.map((digits) => `from_hex('${digits}')`)],
  ["uuid", [], fc.uuid().map(quoted)],
  ["enum('a', 'b c')", ["'a'", "'b c'"]],
  ["date", DISTANT_DAYS, day.map(quoted)],
  ["time", [...TIMES, "'24:00:00'"], time.map(quoted)],
  ["interval", ["'1 year -2 days 00:00:00.000001'"]],
  ["timestamp", [...WITH_MICROSECONDS, ...DISTANT_DAYS, "'1969-12-31 23:59:59.999999'"], timestamp.map(quoted)],
  ["timestamptz", [...WITH_MICROSECONDS, ...DISTANT_DAYS], joined("", timestamp, offset).map(quoted)],
  ["bigint[]", ["[9007199254740993, NULL]", "[]"]],
  ["smallint[][]", ["[[1, 2], NULL, [NULL]]"]],
  ["decimal(6, 2)[]", ["[1.5]"]],
  ["varchar[]", [`[NULL, 'NULL', '', '\\']`], words.map((word) => `[${word}]`)],
  ["blob[]", [], hex.map((digits) => `[from_hex('${digits}')]`)],
  ["date[]", ["['0044-03-15 (BC)', 'infinity']"]],
  ["timestamptz[]", [], timestamp.map((each) => `['${each}']`)],
];

export const STORED_TYPES: Record<string, StoredType[]> = {
  sqlite: SQLITE,
  postgresql: POSTGRESQL,
  mysql: MYSQL,
  duckdb: DUCKDB,
  mariadb: [
    ...MYSQL,
    ["uuid", [], fc.uuid({ version: 4 }).map(quoted)],
    ["inet6", ["'::1'"]],
    ["json", LONG_DOCUMENTS],
  ],
};
