import { expect, test } from "vitest";
import { isSemiDyck, recogniseDyck } from "../../src/grammar/classes/dyck.js";
import { parseGrammar } from "../../src/index.js";

const textbooks = [
  [false, "S -> a B; S -> a B S; B -> b; B -> a B B"],
  [false, "S -> a B; S -> c; S -> c S; B -> b; B -> b S; B -> a B B; B -> c B"],
  [false, "S -> A b; A -> a; A -> S a; A -> A A b"],
  [true, "S -> a B; S -> b A; A -> a; A -> a S; A -> b A A; B -> b; B -> b S; B -> a B B"],
  [true, "S -> eps; S -> a D b S; S -> b E a S; D -> eps; D -> a D b D; E -> eps; E -> b E a E"],
];
const recognise = (rules) => recogniseDyck(parseGrammar(rules.join("\n")));

test.each(textbooks)("semi-Dyck is %s for %s, which needs every one of its rules", (semi, text) => {
  const rules = text.split("; ");
  const dyck = recognise(rules);
  expect(dyck).toHaveProperty("brackets");
  expect(isSemiDyck(dyck)).toBe(semi);
  for (const dropped of rules) {
    const rest = recognise(rules.filter((rule) => rule !== dropped));
    // What is left may be a smaller Dyck language.
    expect("reason" in rest ? undefined : rest, dropped).not.toEqual(dyck);
  }
});
