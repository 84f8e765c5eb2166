// What version-1.cfpq was built from. The file was written once, and must never be written again: later releases must read it.
import { times } from "../support/random.js";

export const fixtureFile = new URL("version-1.cfpq", import.meta.url);

export const grammar = "%extended\nFlow -> (ex:next | call_i Flow ret_i | [!Clean] leak)+ | eps\nS -> never\n";
export const options = { start: "Flow", sets: { Clean: ["escape", "later"] }, ignoreUnknown: true };

/** Its rows have runs of full words, scattered bits, and sets in common. */
export const edges = [
  ...times(100, (at) => [at, "<http://example.org/next>", (at + 1) % 100]),
  ["café ☕", "call_i", 7, "site A"],
  [50, "ret_i", "007", "site A"],
  [50, "ret_i", "elsewhere", "site B"],
  ["main", "call_3", "café ☕"],
  ["007", "ret--3", "escape"],
  ["escape", "leak", "sink"],
  ["main", "leak", 0],
  ["main", "leak", 0],
  ["", "unused", 1234567890],
];
export const prefixes = new Map([["ex", new Set(["http://example.org/"])]]);
