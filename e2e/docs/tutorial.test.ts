import { describe, expect, test } from "vitest";
import { checkExercise, replay, runExample, withScope } from "../../src/snippet/doctest/index.js";
import { ANSWERS } from "./answers.js";
import { pages } from "./pages.js";

const chapters = pages.filter(({ path }) => /^docs.tutorial.\d/.test(path));
const teaching = chapters.slice(1, -1);

test("the chapters hold at least 150 checked outputs", () => {
  const examples = chapters.flatMap(({ chapter }) => chapter.examples);
  expect(chapters).toHaveLength(15);
  expect(examples.filter((example) => example.output).length).toBeGreaterThanOrEqual(150);
});

describe.for(teaching)("$path", ({ chapter, markdown }) => {
  test("each topic is marked with its track", () => {
    const unmarked = markdown.match(/^## (?!Exercises$).*$(?!\n\n\*Track: )/gm);
    expect(unmarked).toBeNull();
  });

  test("it ends with two or three exercises, each with a task, a hint and a starter that runs", async () => {
    expect([2, 3]).toContain(chapter.exercises.length);
    expect(chapter.sections.at(-1)?.blocks).toEqual([chapter.exercises.at(-1)]);
    for (const exercise of chapter.exercises) {
      expect([exercise.task, exercise.hint], exercise.title).not.toContain("");
      const { answer } = await checkExercise(chapter, exercise, exercise.starter.text);
      expect(answer.error, exercise.title).toBeNull();
    }
  });

  test.for(chapter.exercises)("$title takes other right answers, and refuses wrong ones", async (exercise) => {
    const { right, wrong } = ANSWERS[exercise.title];
    expect(right.length).toBeGreaterThanOrEqual(1);
    expect(wrong.length).toBeGreaterThanOrEqual(3);
    for (const answer of [...right, ...wrong]) {
      const { passed, message } = await checkExercise(chapter, exercise, answer);
      expect.soft(passed, `${answer}\n${message}`).toBe(right.includes(answer));
      // A slip in this file must not pass for a wrong answer.
      expect.soft(message, answer).not.toMatch(/SyntaxError|TypeError|ImportError|(?<!backup) is not defined/);
    }
  });

  test("where every lesson is of one track, the exercises are of that track too", () => {
    const start = chapter.sections.findIndex(({ id }) => id === "exercises");
    const lessons = new Set(chapter.sections.slice(1, start).map(({ track }) => track));
    const exercises = new Set(chapter.sections.slice(start).map(({ track }) => track));
    expect(exercises).toEqual(lessons.size === 1 ? lessons : new Set(["both"]));
  });

  test("a long set-up is folded, and what the text quotes from it is in it", () => {
    const [setup] = chapter.examples;
    if (setup.code.text.split("\n").length > 16) expect(setup.summary).toMatch(/^Set-up: /);
    const [, quoted = ""] = /set-up:\n\n```ts skip\n([^]*?)\n```/.exec(markdown) ?? [];
    expect(setup.code.text).toContain(quoted);
  });

  test("a reader can start at any example that needs no PostgreSQL", async () => {
    for (const example of chapter.examples.filter(({ needsPostgres }) => !needsPostgres)) {
      const { outcome } = await withScope({}, async (scope) => {
        await replay(scope, chapter, example);
        return runExample(scope, example);
      });
      expect(outcome, `line ${example.code.line}`).toMatchObject({ status: "matches" });
    }
  });
});
