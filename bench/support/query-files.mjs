import { join } from "node:path";
import { save } from "./folders.mjs";

/** Writes a generated query: its graph as `from to label index?`, its grammar, and the baseline's if it has one. */
export function saveQuery(folder, name, edges, { grammar, rules }) {
  const lines = edges.map(([from, label, to, ...index]) => `${[from, to, label, ...index].join(" ")}\n`);
  return {
    graph: save(join(folder, `${name}.txt`), lines.join("")),
    grammar: save(join(folder, `${name}.cfg`), grammar),
    baselineGrammar: rules && save(join(folder, `${name}.cnf`), rules.join("\n")),
  };
}
