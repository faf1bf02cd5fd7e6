import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { serveSite } from "./server.js";

/** What most snippets need, on one line so that their own lines count from 2. */
export const IMPORTS =
  'import { createEngine, deleteFrom, func, insert, literal, MetaData, select, t, text, update } from "aludel"; ' +
  'import { engine } from "playground"; import { authors, books, sales } from "./schema";\n';

/** The page, as a reader finds their way around it. */
export class Playground {
  readonly page: Page;
  readonly url: string;
  readonly results: Locator;
  readonly cells: Locator;
  readonly alert: Locator;
  readonly editor: Locator;
  readonly writtenFor: Locator;

  constructor(page: Page, url: string) {
    this.page = page;
    this.url = url;
    this.results = this.region("Results");
    this.cells = this.results.getByRole("cell");
    this.alert = page.getByRole("alert");
    this.editor = page.locator(".monaco-editor .view-lines");
    this.writtenFor = page.getByRole("combobox", { name: "Written for" });
  }

  region(name: string): Locator {
    return this.page.getByRole("region", { name, exact: true });
  }

  /** Opens the page, with `code` after the usual imports where it is given. */
  async open(code?: string): Promise<void> {
    await this.page.goto(code === undefined ? this.url : `${this.url}#code=${encodeURIComponent(IMPORTS + code)}`);
  }

  /** Replaces the open file's text in one edit. It is pasted, because Monaco indents what is typed. */
  async replaceText(text: string): Promise<void> {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  async write(code: string): Promise<void> {
    await this.replaceText(IMPORTS + code);
  }

  async writeSql(sql: string): Promise<void> {
    await this.openTab("query.sql");
    await this.replaceText(sql);
  }

  async openTab(name: string): Promise<Locator> {
    await this.page.getByRole("tab", { name, exact: true }).click();
    return this.region(name);
  }

  async openExample(name: string): Promise<void> {
    await this.page.getByRole("button", { name: "Examples" }).click();
    await this.page.getByRole("menuitem", { name, exact: true }).click();
  }

  async runOn(name: "SQLite" | "PostgreSQL" | "Both"): Promise<void> {
    await this.page.getByRole("radio", { name }).click();
  }
}

export const test = base.extend<{ playground: Playground }, { siteUrl: string }>({
  permissions: ["clipboard-read", "clipboard-write"],
  siteUrl: [
    // oxlint-disable-next-line no-empty-pattern
    async ({}, provide) => {
      const site = await serveSite();
      await provide(site.url);
      site.close();
    },
    { scope: "worker" },
  ],
  playground: async ({ page, siteUrl }, provide) => {
    const crashes: string[] = [];
    page.on("pageerror", (error) => crashes.push(error.message));
    await provide(new Playground(page, siteUrl));
    // Monaco rejects the work that it cancels, and leaves that unhandled.
    expect(crashes.filter((message) => message !== "Canceled")).toEqual([]);
  },
});

export { expect };
