// The repository's examples/, and two that are generated.

export interface Example {
  readonly graph: string;
  readonly grammar: string;
}

const files = import.meta.glob<string>("../examples/*/{graph.txt,grammar.cfg}", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The editors do not wrap, so comments are broken to about their width. */
const narrowed = (text: string): string =>
  text.replace(/^# (.{51,})$/gm, (_, comment: string) => `# ${comment.match(/\S.{0,49}(?= |$)/g)?.join("\n# ")}`);

const stored = (folder: string): Example => ({
  graph: narrowed(files[`../examples/${folder}/graph.txt`]),
  grammar: narrowed(files[`../examples/${folder}/grammar.cfg`]),
});

const table = (remark: string, rows: readonly string[]): string => `# ${remark}\nfrom label to\n${rows.join("\n")}\n`;

function twoCycles(as: number, bs: number): Example {
  const cycle = (label: string, length: number): string[] => {
    const vertex = (at: number): string => (at % length === 0 ? "hub" : `${label.toUpperCase()}${at}`);
    return Array.from({ length }, (_, at) => `${vertex(at)} ${label} ${vertex(at + 1)}`);
  };
  return {
    graph: table("Two cycles that share a vertex.", [...cycle("a", as), ...cycle("b", bs)]),
    grammar:
      "# As many b as a. A path may have to go round\n# both cycles many times before they agree.\nS -> a S? b\n",
  };
}

function randomProgram(size: number): Example {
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
    grammar: "# Aliases, as in the C example.\nMemory -> ^d Value d\nValue  -> (Memory? ^a)* Memory? (a Memory?)*\n",
  };
}

export const EXAMPLES: Readonly<Record<string, () => Example>> = {
  "Same generation": () => stored("same-generation"),
  "Aliases in C": () => stored("c-aliases"),
  "Taint through calls": () => stored("taint"),
  "Two cycles": () => twoCycles(3, 4),
  "A large random program": () => randomProgram(2000),
};
