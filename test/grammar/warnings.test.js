import { expect, test } from "vitest";
import { query } from "../../src/index.js";
import { line } from "../support/graphs.js";

async function warningsOf(labels, grammar) {
  const warnings = [];
  await query(line(labels), grammar, { onWarning: (message) => warnings.push(message) });
  return warnings;
}

test.each([
  [["knows", "Knows"], "S -> knows", /"knows" does not match the edges labelled "Knows"/],
  [["a", " a"], "S -> a", /labelled " a"/],
  [["a", "a;"], "S -> a", /labelled "a;"/],
  [["père", "père".normalize("NFD")], "S -> père", /spelt otherwise/],
  [["load_i"], "S -> load_i_r load_i", /matches any index; write "load_r_i"/],
  [["a"], "S -> A_r\nA -> a", /walked backwards by "\^A"/],
  [["a"], "S -> a_i", /the edges labelled "a" have no index/],
  [["a"], "S -> ‘a’", /quotes must be straight/],
  [["a"], "S -> a^-1", /walked backwards by "\^x"/],
  [["a"], 'S -> "TER:a"', /needs no mark/],
])("labels %j get a warning under %j", async (labels, grammar, warning) => {
  expect(await warningsOf(labels, grammar)).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [["a", "A"], "S -> a"],
  [["knows", "Knows"], "S -> knows | Knows"],
  [["knows", "Knows", "b"], "S -> b"],
  [["name", "name:"], "S -> name"],
])("labels %j get none under %j", async (labels, grammar) => expect(await warningsOf(labels, grammar)).toEqual([]));
