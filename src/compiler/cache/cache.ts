import type { Construct } from "../../sql/builders/construct.js";
import { NONE } from "../../sql/nodes/chain.js";
import type { AnyNode } from "../../sql/nodes/index.js";
import type { Dialect } from "../dialect.js";
import type { Restriction } from "../restrictions.js";
import { buildTemplate } from "../template/build-template.js";
import type { Template } from "../template/template.js";
import { warnOfUncacheable, warnOnConsole } from "./cache-warnings.js";
import { Key } from "./key.js";
import { type Entry, TemplateLru } from "./lru.js";

export type CacheStatus = "hit" | "miss" | "noKey" | "unsupported" | "disabled";

export interface Prepared {
  readonly template: Template;
  /** What `template.fill` takes. */
  readonly values: readonly unknown[];
  readonly status: CacheStatus;
  /** Where the template is kept, if it is. */
  readonly entry: Entry | null;
}

export interface CacheStats {
  readonly hits: number;
  readonly misses: number;
  /** Statements that were compiled without the cache. */
  readonly uncacheable: number;
  readonly size: number;
}

export interface CacheOptions {
  /** How many templates to keep. Zero turns the cache off. */
  readonly size: number;
  readonly onEvict?: (template: Template) => void;
  readonly onWarning?: (message: string) => void;
}

/** A statement with a method of this name finds its own template, as a lambda statement does by its code location. */
export const PREPARE: unique symbol = Symbol("prepare");

interface SelfPreparing {
  [PREPARE]?(cache: StatementCache, dialect: Dialect): Prepared;
}

export class StatementCache {
  private readonly templates: TemplateLru;
  private hits = 0;
  private misses = 0;
  private uncacheable = 0;

  constructor(private readonly options: CacheOptions) {
    this.templates = new TemplateLru(options.size, options.onEvict);
  }

  prepare(
    statement: Construct & SelfPreparing,
    dialect: Dialect,
    restrictions: readonly Restriction[] = NONE,
  ): Prepared {
    if (restrictions.length > 0) return this.prepareNode(statement.node, dialect, false, restrictions);
    return statement[PREPARE] ? statement[PREPARE](this, dialect) : this.prepareNode(statement.node, dialect, false);
  }

  prepareNode(
    node: AnyNode,
    dialect: Dialect,
    literalBinds: boolean,
    restrictions: readonly Restriction[] = NONE,
  ): Prepared {
    if (this.options.size === 0) return this.uncached(node, dialect, literalBinds, restrictions, "disabled");
    if (!dialect.supportsStatementCache) return this.uncached(node, dialect, literalBinds, restrictions, "unsupported");
    const key = new Key(node);
    for (const { table, condition } of restrictions) {
      key.add(table);
      key.add(condition);
    }
    if (key.uncacheable) {
      warnOfUncacheable(key.uncacheable, this.options.onWarning ?? warnOnConsole);
      return this.uncached(node, dialect, literalBinds, restrictions, "noKey");
    }
    key.number(dialect.id * 2 + Number(literalBinds));
    const found = this.templates.find(key.hash, key.tokens);
    if (found) return this.hit(found, key.values);

    const { template, values, reusable } = buildTemplate(node, dialect, literalBinds, key, restrictions);
    if (reusable) this.misses += 1;
    else this.uncacheable += 1;
    return {
      template,
      values,
      status: reusable ? "miss" : "noKey",
      entry: reusable ? this.templates.add(key.hash, key.tokens, template) : null,
    };
  }

  /** Uses an entry of this cache that has not been evicted. */
  hit(entry: Entry, values: readonly unknown[]): Prepared {
    this.hits += 1;
    this.templates.touch(entry);
    return { template: entry.template!, values, status: "hit", entry };
  }

  stats(): CacheStats {
    return { hits: this.hits, misses: this.misses, uncacheable: this.uncacheable, size: this.templates.size };
  }

  clear(): void {
    this.templates.clear();
  }

  private uncached(
    node: AnyNode,
    dialect: Dialect,
    literalBinds: boolean,
    restrictions: readonly Restriction[],
    status: CacheStatus,
  ): Prepared {
    this.uncacheable += 1;
    const { template, values } = buildTemplate(node, dialect, literalBinds, null, restrictions);
    return { template, values, status, entry: null };
  }
}
