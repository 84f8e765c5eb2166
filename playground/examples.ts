// The repository's examples/, and some of the page's own.
import type { Draft, Sheet } from "./draft.js";

const files = import.meta.glob<string>("../examples/{same-generation,c-aliases,taint,rdf,refine}/*", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** Comments are broken to about the editors' width. */
const narrowed = (text: string): string =>
  text.replace(/^# (.{51,})$/gm, (_, comment: string) => `# ${comment.match(/\S.{0,49}(?= |$)/g)?.join("\n# ")}`);

const sheetOf = (path: string, heading = ""): Sheet => ({ text: narrowed(heading + files[`../examples/${path}`]) });
const lines = (...all: string[]): Sheet => ({ text: `${all.join("\n")}\n` });

const stored = (folder: string): Draft => ({
  graph: sheetOf(`${folder}/graph.txt`),
  grammar: sheetOf(`${folder}/grammar.cfg`),
});

const table = (remark: string, rows: readonly string[]): Sheet => lines(`# ${remark}`, "from label to", ...rows);

function twoCycles(as: number, bs: number): Draft {
  const cycle = (label: string, length: number): string[] => {
    const vertex = (at: number): string => (at % length === 0 ? "hub" : `${label.toUpperCase()}${at}`);
    return Array.from({ length }, (_, at) => `${vertex(at)} ${label} ${vertex(at + 1)}`);
  };
  return {
    graph: table("Two cycles that share a vertex.", [...cycle("a", as), ...cycle("b", bs)]),
    grammar: lines(
      "# As many b as a. A path may have to go round",
      "# both cycles many times before they agree.",
      "S -> a S? b",
    ),
  };
}

function randomProgram(size: number): Draft {
  // Park and Miller's generator, so that every visitor races on the same graph.
  let state = 1;
  const vertex = (): string => {
    state = (state * 48271) % 2147483647;
    return `v${state % size}`;
  };
  const edges = (label: string, count: number): string[] =>
    Array.from({ length: count }, () => `${vertex()} ${label} ${vertex()}`);
  return {
    graph: table("Random assignments (a) and dereferences (d).", [
      ...edges("a", 0.8 * size),
      ...edges("d", 0.6 * size),
    ]),
    grammar: lines(
      "# Aliases, as in the C example.",
      "Memory -> ^d Value d",
      "Value  -> (Memory? ^a)* Memory? (a Memory?)*",
    ),
  };
}

export const EXAMPLES: Readonly<Record<string, () => Draft>> = {
  "Same generation": () => stored("same-generation"),
  "Aliases in C": () => stored("c-aliases"),
  "Taint through calls": () => stored("taint"),
  "A SPARQL property path": () => ({
    graph: { ...sheetOf("rdf/graph.ttl"), file: "graph.ttl" },
    grammar: lines("%extended", "# Each thing, with every class that it is in.", "a/rdfs:subClassOf*"),
  }),
  "Cousins, by difference": () => ({
    graph: sheetOf("same-generation/graph.txt"),
    grammar: lines(
      "%extended",
      "# Those who meet two levels up, but not one.",
      "Cousin  -> reports_to{2} (^reports_to){2} - Sibling",
      "Sibling -> reports_to/^reports_to",
    ),
  }),
  "Calls and fields, by refinement": () => ({
    graph: sheetOf("refine/graph.txt"),
    grammar: sheetOf("refine/calls.cfg", "# Each return matches its call. Fields are free.\n"),
    second: sheetOf("refine/fields.cfg", "# Each load matches its store. Calls are free.\n"),
  }),
  "Two cycles": () => twoCycles(3, 4),
  "A large random program": () => randomProgram(2000),
};
