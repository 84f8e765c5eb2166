// Graphviz's DOT, by recursive descent. The parsers on npm build a tree of the whole file, at a few hundred kilobytes
// a second, and none takes the statements without their `digraph` line, as the taint benchmarks have them.
//
//   graph      [strict] (graph | digraph) [NAME] "{" statement* "}"
//   statement  (graph | node | edge) attributes | NAME "=" NAME | operand (("->" | "--") operand)* [attributes]
//   operand    NAME [":" NAME [":" NAME]] ("," ...)* | [subgraph [NAME]] "{" statement* "}"
import { checkSize, type EdgeSink } from "../../../graph/assemble.js";
import { getOrInsert } from "../../../support/collections.js";
import { CfpqError } from "../../../support/errors.js";
import { Monitor } from "../../../support/monitor.js";
import type { TextReader } from "../../io/text.js";
import { warnAt } from "../../options.js";
import { type AttributedEdge, AttributedEdges, SEVERAL_GRAPHS } from "../attributed-edges.js";
import type { Reading } from "../reading.js";
import { excerpt } from "../table/rows.js";
import { Tokens } from "./tokens.js";

const MAX_DEPTH = 500;
/** An edge that waits for later statements takes a few objects, and this many fit Node's default heap. */
const MAX_OPEN_EDGES = 2 ** 21;
const STATEMENTS_A_CHECK = 2 ** 12;

type Attributes = Map<string, string>;
/** A list of vertices, or a subgraph's members. */
type Operand = string[] | Set<string>;

const sizeOf = (operand: Operand): number => (Array.isArray(operand) ? operand.length : operand.size);

/** A graph or a subgraph. One that is opened again by its name goes on as it was left. */
class Scope {
  /** Not kept for a whole graph, which is never an edge's end. */
  readonly members = new Set<string>();
  readonly edgeDefaults: Attributes = new Map();
  readonly subgraphs = new Map<string, Scope>();
  readonly depth: number;

  constructor(readonly parent?: Scope) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  include(vertex: string): void {
    if (!this.parent || this.members.has(vertex)) return;
    this.members.add(vertex);
    this.parent.include(vertex);
  }

  /** Adds the defaults that hold here to an edge's own attributes. */
  withDefaults(attributes: Attributes): Attributes {
    for (const [name, value] of this.edgeDefaults) if (!attributes.has(name)) attributes.set(name, value);
    return this.parent ? this.parent.withDefaults(attributes) : attributes;
  }
}

class Parser {
  readonly #tokens: Tokens;
  readonly #reading: Reading;
  readonly #edges: AttributedEdges;
  /** The edges that a later statement may change: all of a strict graph, and any with a `key`. */
  readonly #open = new Map<string, AttributedEdge>();
  /** Undefined for statements with no graph around them, which may use either. */
  #arrow: "->" | "--" | undefined;
  #isStrict = false;
  #hasWarnedOfRepeats = false;

  constructor(text: string, sink: EdgeSink, reading: Reading) {
    this.#tokens = new Tokens(text, reading.file);
    this.#reading = reading;
    this.#edges = new AttributedEdges(sink, reading, (offset) => this.#tokens.lineAt(offset));
  }

  async read(): Promise<void> {
    const tokens = this.#tokens;
    const monitor = new Monitor({ signal: this.#reading.signal });
    for (let graphCount = 0; tokens.token !== "end"; graphCount++) {
      const scope = new Scope();
      const hasBraces = this.#header();
      if (!hasBraces && graphCount > 0) tokens.fail('statements follow the "}" that ends the graph', tokens.start);
      if (graphCount === 1) warnAt(this.#reading, SEVERAL_GRAPHS, tokens.lineAt(tokens.start));
      for (let count = 1; !tokens.take(hasBraces ? "}" : "end"); count++) {
        this.#statement(scope);
        if (count % STATEMENTS_A_CHECK === 0 && monitor.due) await monitor.pause();
      }
      tokens.take(";");
      for (const edge of this.#open.values()) this.#edges.add(edge);
      this.#open.clear();
    }
    this.#edges.finish();
  }

  /** Passes a graph's opening, and says whether there was one. */
  #header(): boolean {
    const tokens = this.#tokens;
    this.#isStrict = tokens.take("strict");
    this.#arrow = tokens.take("digraph") ? "->" : tokens.take("graph") ? "--" : undefined;
    if (this.#isStrict && !this.#arrow) tokens.expected('"digraph" or "graph"');
    if (this.#arrow === "--" && tokens.token === "[") {
      this.#attributes(new Map());
      this.#arrow = undefined;
    }
    if (!this.#arrow) return false;
    tokens.take("name");
    return tokens.take("{") || tokens.expected('"{"');
  }

  #statement(scope: Scope): void {
    const tokens = this.#tokens;
    const { token, start } = tokens;
    if (tokens.take(";")) return;
    if (token === "end") tokens.expected('"}"');
    if (token === "graph" || token === "node" || token === "edge") {
      tokens.advance();
      if (tokens.token !== "[") tokens.expected(`"[" after the keyword ${token}, which needs quotes to be a name`);
      this.#attributes(token === "edge" ? scope.edgeDefaults : new Map());
      // A key tells one edge from another, and so has no default.
      scope.edgeDefaults.delete("key");
      return;
    }
    const first = token === "name" ? tokens.takeName("a vertex") : undefined;
    if (first !== undefined && tokens.take("=")) tokens.takeName("a value");
    else this.#chain(scope, first, start);
  }

  /** Vertices, with arrows between them or none. `first` is a name that has been passed already. */
  #chain(scope: Scope, first: string | undefined, start: number): void {
    const tokens = this.#tokens;
    const operands = [this.#operand(scope, first)];
    const arrows: string[] = [];
    while (tokens.token === "->" || tokens.token === "--") {
      if (this.#arrow && tokens.token !== this.#arrow)
        tokens.fail('a digraph\'s edges are written "->", and a graph\'s "--"');
      arrows.push(tokens.token);
      tokens.advance();
      operands.push(this.#operand(scope));
    }
    const attributes = this.#attributes(new Map());
    // A subgraph's vertices are dealt with by its own statements.
    if (operands.length === 1 || operands.some((operand) => sizeOf(operand) === 0))
      for (const name of operands.flatMap((operand) => (Array.isArray(operand) ? operand : [])))
        this.#reading.declared.add(name);
    for (let at = 0; at < arrows.length; at++) {
      const [sources, targets] = [operands[at], operands[at + 1]];
      const count = sizeOf(sources) * sizeOf(targets);
      if (count > 1) checkSize(this.#edges.sink.edgeCount + count, 0);
      const isUndirected = arrows[at] === "--";
      for (const from of sources)
        for (const to of targets) this.#addEdge({ from, to, attributes, isUndirected, place: start }, scope);
    }
  }

  /** The vertices on one side of an arrow. */
  #operand(scope: Scope, first?: string): Operand {
    const tokens = this.#tokens;
    if (first === undefined && (tokens.token === "subgraph" || tokens.token === "{")) return this.#subgraph(scope);
    const vertices: string[] = [];
    for (let name = first ?? tokens.takeName("a vertex"); ; name = tokens.takeName("a vertex")) {
      vertices.push(name);
      scope.include(name);
      while (tokens.take(":")) tokens.takeName("a port");
      if (!tokens.take(",")) return vertices;
    }
  }

  #subgraph(parent: Scope): Set<string> {
    const tokens = this.#tokens;
    if (parent.depth === MAX_DEPTH) this.#refuse(`subgraphs nest past the limit of ${MAX_DEPTH}`);
    const name = tokens.take("subgraph") && tokens.token === "name" ? tokens.takeName("a name") : undefined;
    const scope = name === undefined ? new Scope(parent) : getOrInsert(parent.subgraphs, name, () => new Scope(parent));
    if (!tokens.take("{")) tokens.expected('"{"');
    while (!tokens.take("}")) this.#statement(scope);
    return scope.members;
  }

  #attributes(attributes: Attributes): Attributes {
    const tokens = this.#tokens;
    while (tokens.take("["))
      while (!tokens.take("]")) {
        const name = tokens.takeName('an attribute or "]"');
        if (!tokens.take("=")) tokens.expected(`"=" after the attribute ${excerpt(name)}`);
        attributes.set(name, tokens.takeName("a value"));
        if (!tokens.take(",")) tokens.take(";");
      }
    return attributes;
  }

  #addEdge(edge: AttributedEdge, scope: Scope): void {
    const key = this.#isStrict ? "" : edge.attributes.get("key");
    if (key !== undefined) this.#hold(edge, key, scope);
    else {
      scope.withDefaults(edge.attributes);
      this.#edges.add(edge);
    }
  }

  /** An edge that comes again keeps its attributes, but for those that it is given anew. */
  #hold(edge: AttributedEdge, key: string, scope: Scope): void {
    const { from, to, attributes, isUndirected, place } = edge;
    if (this.#open.size === MAX_OPEN_EDGES)
      this.#refuse(
        `strict or keyed edges exceed the limit of ${MAX_OPEN_EDGES}; remove "strict" and the "key" attributes`,
      );
    const identity = (isUndirected && to < from ? [to, from, key] : [from, to, key]).join("\0");
    const earlier = this.#open.get(identity)?.attributes;
    const merged = earlier ? new Map([...earlier, ...attributes]) : scope.withDefaults(new Map(attributes));
    this.#open.set(identity, { ...edge, attributes: merged });
    if (this.#hasWarnedOfRepeats || !earlier?.get("label") || earlier.get("label") === merged.get("label")) return;
    this.#hasWarnedOfRepeats = true;
    const hint = this.#isStrict ? 'remove "strict"' : "give each a key of its own";
    const message = `the edge from ${excerpt(from)} to ${excerpt(to)} replaces an earlier one; ${hint} to keep both`;
    warnAt(this.#reading, message, this.#tokens.lineAt(place));
  }

  #refuse(message: string): never {
    throw new CfpqError("limit", message, { file: this.#reading.file, line: this.#tokens.lineAt(this.#tokens.start) });
  }
}

export async function readDot(reader: TextReader, sink: EdgeSink, reading: Reading): Promise<void> {
  await new Parser(await reader.readAll(undefined, "write the edges as a table"), sink, reading).read();
}
