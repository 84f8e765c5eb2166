// Builds the native baselines, and writes a query in the plain form that the one on GraphBLAS reads.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inRoot, save } from "../support/folders.mjs";

/** The modules of src/ that `baselineInputs` needs. */
export const BASELINE_MODULES = ["formats/read/files", "grammar/grammar", "grammar/normal-form", "graph/match"];

const LINES_PER_WRITE = 2 ** 16;
/** Vertices keep the numbers that are their names, which may have been chosen for locality, unless these are sparser. */
const NUMBERS_PER_VERTEX = 16;

/** `{ program }`, or `{ missing }` with the reason. */
function compile(folder, name, libraries, needs) {
  const program = join(folder, name);
  const { CC = "cc", CFLAGS = "", LDFLAGS = "" } = process.env;
  const flags = `${CFLAGS} ${LDFLAGS}`.split(" ").filter(Boolean);
  const args = ["-O2", inRoot(`bench/baseline/${name}.c`), ...flags, ...libraries, "-o", program];
  const { status, error, stderr } = spawnSync(CC, args, { encoding: "utf8" });
  if (status === 0) return { program };
  const cause = error?.message ?? stderr.split("\n").find((line) => /error|cannot/.test(line));
  return { missing: `it needs ${needs} (${cause})` };
}

export const buildBaseline = (folder) =>
  compile(
    folder,
    "graphblas-cfpq",
    ["-lgraphblas"],
    "a C compiler and SuiteSparse:GraphBLAS, Debian's libgraphblas-dev",
  );
export const buildByHand = (folder) => compile(folder, "by-hand", [], "a C compiler");

const itemsOf = (body) => (body.kind === "sequence" ? body.items : [body]);

/** Rules as `[head, ...body]`. A grammar whose bodies have at most two symbols is left as its author tuned it. */
function binaryRules({ isSymbol, normalForm }, grammar) {
  const listed = (rules) => rules.map(({ head, body }) => [{ kind: "nonterminal", name: head }, ...itemsOf(body)]);
  if (grammar.rules.every(({ body }) => itemsOf(body).length <= 2 && itemsOf(body).every(isSymbol)))
    return listed(grammar.rules);
  // The normal form gives each terminal a nonterminal, which would cost the baseline a matrix and a round.
  const { rules, rulesOf, start } = normalForm(grammar);
  const isAlias = ({ head, body }) => head !== start && body.kind === "terminal" && rulesOf.get(head).length === 1;
  const keepsIndex = ({ head, body }) => head.endsWith("_i") === body.name.endsWith("_i");
  const aliases = new Map(
    rules.filter((rule) => isAlias(rule) && keepsIndex(rule)).map(({ head, body }) => [head, body]),
  );
  return listed(rules.filter(({ head }) => !aliases.has(head))).map((symbols) =>
    symbols.map((symbol) => (symbol.kind === "nonterminal" && aliases.get(symbol.name)) || symbol),
  );
}

function vertexNumbers({ parts: { vertices }, vertexCount }) {
  const numbers = new Uint32Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const name = vertices.nameOf(vertex);
    if (!/^(0|[1-9]\d*)$/.test(name) || Number(name) >= NUMBERS_PER_VERTEX * vertexCount)
      return numbers.map((_, at) => at);
    numbers[vertex] = Number(name);
  }
  return numbers;
}

function* edgeLines({ edgesOf, isIndexed }, graph, terminals) {
  const numbers = vertexNumbers(graph);
  const isListed = new Uint8Array(graph.vertexCount);
  for (const { symbol, name } of terminals) {
    const { from, to, index } = edgesOf(graph, symbol);
    for (let edge = 0; edge < from.length; edge++) {
      isListed[from[edge]] = isListed[to[edge]] = 1;
      yield `${numbers[from[edge]]} ${numbers[to[edge]]} ${name}${isIndexed(name) ? ` ${index[edge]}` : ""}\n`;
    }
  }
  // The empty word pairs the other vertices with themselves too.
  for (const [vertex, number] of numbers.entries()) if (!isListed[vertex]) yield `${number} ${number} unused\n`;
}

function writeLines(path, lines) {
  const file = openSync(path, "w");
  const waiting = [];
  for (const line of lines) if (waiting.push(line) === LINES_PER_WRITE) writeFileSync(file, waiting.splice(0).join(""));
  writeFileSync(file, waiting.join(""));
  closeSync(file);
  return path;
}

/** The baseline's arguments: files with short names for symbols, numbers for vertices, and reverse edges spelled out. */
export async function baselineInputs(internals, graphPath, grammarPath, folder) {
  const grammar = await internals.readGrammar(grammarPath);
  const graph = await internals.readGraph(graphPath, { grammar });
  const symbols = new Map();
  const hasIndex = ({ name }) => internals.isIndexed(name);
  const nameOf = (symbol, rule) => {
    // An indexed terminal that is alone in its rule matches any index, so it is a plain one to the baseline.
    const isIndexed = hasIndex(symbol) && !(symbol.kind === "terminal" && rule.filter(hasIndex).length === 1);
    const key = JSON.stringify([symbol.kind, symbol.name, symbol.reversed, isIndexed]);
    if (!symbols.has(key)) symbols.set(key, { symbol, name: `x${symbols.size}${isIndexed ? "_i" : ""}` });
    return symbols.get(key).name;
  };
  const rules = binaryRules(internals, grammar).map((rule) => rule.map((symbol) => nameOf(symbol, rule)).join(" "));
  const start = nameOf({ kind: "nonterminal", name: grammar.start }, []);
  const terminals = [...symbols.values()].filter(({ symbol }) => symbol.kind === "terminal");
  return [
    save(join(folder, "baseline.cnf"), [...rules, "Count:", start, ""].join("\n")),
    writeLines(join(folder, "baseline.g"), edgeLines(internals, graph, terminals)),
  ];
}
