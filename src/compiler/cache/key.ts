// A statement's complete structure as a list of tokens, and its bound values beside them.
import { Construct } from "../../sql/builders/construct.js";
import { fieldKey, idOf, ownFlag } from "../../sql/identity.js";
import type { Chain } from "../../sql/nodes/chain.js";
import { FIELDS, type Role } from "../../sql/nodes/fields.js";
import type { AnyNode, BindNode, DdlAction, RowsNode, TableNode } from "../../sql/nodes/index.js";
import { MAX_NESTING, tooDeep } from "../../sql/nodes/nesting.js";
import { isFromDatabase } from "../../sql/nodes/rows.js";
import { ownFields } from "../../sql/nodes/traverse.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import { renderersVersion } from "../custom.js";
import type { ValueIndex } from "../parameters.js";

export type Token = string | number | boolean | null;

/** A user's type or construct that has no cache key. */
export interface UncacheablePart {
  readonly part: object;
  readonly flag: "cacheOk" | "inheritCache";
}

interface NodeFields {
  readonly code: number;
  readonly fields: readonly { readonly name: string; readonly role: Role }[];
}

const FIELDS_BY_KIND = new Map<string, NodeFields>(
  Object.entries(FIELDS).map(([kind, roles], index) => {
    const fields = Object.entries<Role>(roles).map(([name, role]) => ({ name, role }));
    return [kind, { code: -10 - index, fields }];
  }),
);

// A node starts with its kind's code, the id of a declared table or column, or one of these.
const NOTHING = 0;
const SEEN_BEFORE = -1;
const END = -2;
/** Up to this many nodes, searching a list is quicker than building a Map. */
const SCAN_LIMIT = 32;

const mixed = (hash: number, next: number): number => (Math.imul(hash, 31) + next) | 0;

/** Reads only the length and the last two characters, where names mostly differ, so that long SQL costs no more than a name. */
function quickHash(text: string): number {
  const { length } = text;
  return mixed(mixed(length, text.charCodeAt(length - 2)), text.charCodeAt(length - 1));
}

export class Key implements ValueIndex {
  readonly tokens: Token[] = [];
  values: unknown[] = [];
  /** Narrows a look-up. Only equal tokens make two keys equal. */
  hash = 0;
  uncacheable: UncacheablePart[] | null = null;
  // One object used twice renders differently from two that are alike, so the key tells them apart.
  private readonly seen: AnyNode[] = [];
  private seenIndex: Map<AnyNode, number> | null = null;
  /** For each node seen, how many values came before it. */
  private readonly valuesBefore: number[] = [];
  private depth = 0;

  constructor(root: AnyNode) {
    this.node(root);
  }

  /** Adds a node that shapes the SQL from outside the statement. */
  add(node: AnyNode): void {
    this.node(node);
  }

  indexOf(node: BindNode | RowsNode): number | undefined {
    return this.valuesBefore[this.placeOf(node)];
  }

  number(token: number): void {
    this.tokens.push(token);
    this.hash = mixed(this.hash, token);
  }

  private atom(token: Token): void {
    this.tokens.push(token);
    if (typeof token !== "string") this.hash = mixed(this.hash, Number(token));
    else if (token.length > 1) this.hash = mixed(this.hash, quickHash(token));
  }

  private placeOf(node: AnyNode): number {
    return this.seenIndex ? (this.seenIndex.get(node) ?? -1) : this.seen.indexOf(node);
  }

  private remember(node: AnyNode): void {
    const place = this.seen.push(node) - 1;
    this.valuesBefore.push(this.values.length);
    if (this.seenIndex) this.seenIndex.set(node, place);
    else if (place === SCAN_LIMIT) this.seenIndex = new Map(this.seen.map((each, index) => [each, index]));
  }

  private node(node: AnyNode): void {
    const { kind } = node;
    if (kind === "column" && node.id > 0) {
      if (node.type.key === null) this.type(node.type);
      return this.number(node.id);
    }
    if (kind === "table" && node.id > 0) return this.declaredTable(node);
    const place = this.placeOf(node);
    if (place !== -1) {
      this.number(SEEN_BEFORE);
      return this.number(place);
    }
    // Sources and their columns add levels here that rendering does not count.
    if ((this.depth += 1) > MAX_NESTING * 2) throw tooDeep();
    this.remember(node);
    const { code, fields } = FIELDS_BY_KIND.get(kind)!;
    this.number(code);
    // V8 reads a field far quicker inside for-in than by a name that varies, for as long as the two orders agree.
    const record = node as unknown as Record<string, unknown>;
    let next = 0;
    for (const name in record) {
      if (name === "kind") continue;
      const expected = fields[next];
      if (expected?.name !== name) break;
      this.field(record[name], expected.role);
      next += 1;
    }
    for (; next < fields.length; next += 1) this.field(record[fields[next]!.name], fields[next]!.role);
    this.depth -= 1;
  }

  private declaredTable(table: TableNode): void {
    for (const { type } of table.columns) if (type.key === null) this.type(type);
    this.number(table.id);
  }

  private field(field: unknown, role: Role): void {
    if (role === "derived") return;
    if (role === "value") this.values.push(field);
    else if (field === null || field === undefined) this.tokens.push(role === "atom" ? null : NOTHING);
    else if (role === "atom") this.atom(field as Token);
    else if (role === "child") this.node(field as AnyNode);
    else if (role === "type") this.type(field as SqlType);
    else if (role === "identity") this.number(idOf(field as object));
    else {
      this.list(field, role);
      this.tokens.push(END);
    }
  }

  private list(field: unknown, role: Role): void {
    switch (role) {
      case "children":
        for (const child of field as AnyNode[]) this.node(child);
        return;
      case "chain":
        for (let link = field as Chain<AnyNode>; link; link = link.previous) this.node(link.item);
        return;
      case "types":
        for (const type of field as SqlType[]) this.type(type);
        return;
      case "atoms":
        this.number((field as unknown[]).length);
        for (const atom of field as unknown[])
          this.atom(
            typeof atom === "string" ? atom : Object(atom) === atom ? idOf(atom as object) : `\0${String(atom)}`,
          );
        return;
      case "cells":
        return this.cells(field as unknown[]);
      case "construct":
        return this.construct(field as Construct);
      default:
        return this.schemaChange(field as DdlAction);
    }
  }

  private type(type: SqlType): void {
    if (type.key !== null) return this.atom(type.key);
    const isOwnFault = type.custom && (type.inner?.key !== null || !ownFlag(type.custom, "cacheOk"));
    if (isOwnFault) (this.uncacheable ??= []).push({ part: type.custom, flag: "cacheOk" });
    if (type.inner?.key === null) this.type(type.inner);
  }

  private cells(cells: readonly unknown[]): void {
    // One copy spares a large insert the garbage of a growing array, but a copy for each of many small lists is quadratic.
    if (cells.length > this.values.length) this.values = this.values.concat(cells);
    else for (const cell of cells) this.values.push(cell);
    if (!cells.some(isFromDatabase)) return;
    for (const [index, cell] of cells.entries()) {
      if (!isFromDatabase(cell)) continue;
      this.number(index);
      this.field(cell?.node ?? null, "child");
    }
  }

  private construct(construct: Construct): void {
    const children: AnyNode[] = [];
    const childKey = (object: object): string | null =>
      object instanceof Construct ? `child${children.push(object.node)}` : null;
    const fields = ownFlag(construct, "inheritCache")
      ? fieldKey(Object.fromEntries(ownFields(construct)), childKey)
      : null;
    if (fields === null) (this.uncacheable ??= []).push({ part: construct, flag: "inheritCache" });
    this.number(idOf(construct.constructor));
    this.number(renderersVersion);
    this.atom(fields);
    for (const child of fields === null ? ownFields(construct).flatMap(([, value]) => [value].flat()) : [])
      if (child instanceof Construct) children.push(child.node);
    for (const child of children) this.node(child);
  }

  /** The schema's objects never change, so each stands for itself. */
  private schemaChange(action: DdlAction): void {
    for (const part of Object.values(action).flat()) this.atom(typeof part === "string" ? part : idOf(part as object));
    if (action.name === "createTable") this.declaredTable(action.table);
  }
}
