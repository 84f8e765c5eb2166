// A labelled graph in typed arrays. Edges are sorted by label, and labels that differ only in their index are
// neighbours, so the edges that a terminal matches are one range of the arrays.
import { CfpqError } from "../support/errors.js";
import type { DeclaredVertices } from "./declared.js";
import type { IndexedEdges } from "./edges.js";
import { candidatesFor } from "./iris.js";
import type { Names } from "./names.js";
import { isTerm, type Term, termName } from "./terms.js";

/** A vertex's name. A number stands for its decimal text, and an RDF/JS term for the name that it has in a quad. */
export type Vertex = string | number | bigint | Term;

/** @internal */
export const isVertex = (value: unknown): value is Vertex =>
  typeof value === "string" || typeof value === "number" || typeof value === "bigint" || isTerm(value);

/** @internal */
export const vertexName = (vertex: Vertex): string => (isTerm(vertex) ? termName(vertex) : String(vertex));

/** An edge, with its index if it has one that its label does not show. */
export type NamedEdge = readonly [from: string, label: string, to: string, index?: string];

/** The index of an edge that has none. */
export const NO_INDEX = 0xffffffff;

/** The edges numbered from `start` up to `end`. */
export interface EdgeRange {
  readonly start: number;
  readonly end: number;
}

/**
 * The edges of a stem. A label's edges always stay together, so if `load_5` occurs both alone (in the family `load`) and
 * with a separate index (in the family `load_5`), these families may have gaps. `runs` then lists what lies between them.
 */
export interface Family extends EdgeRange {
  readonly runs?: readonly EdgeRange[];
}

/** @internal */
export function isInFamily({ start, end, runs }: Family, edge: number): boolean {
  return edge >= start && edge < end && (runs === undefined || runs.some((run) => isInFamily(run, edge)));
}

export interface GraphParts {
  readonly vertices: Names;
  readonly indices: Names;
  /** `index` is empty when no edge has one. Repeated edges are kept: the solvers count them once. */
  readonly edges: IndexedEdges;
  /** By label as written, in the order of their edges. */
  readonly labels: ReadonlyMap<string, EdgeRange>;
  /** By stem: `load` has the edges of `load_i 5`, `load 5`, `load_5`, `load_i_5` and `load--5`. */
  readonly families: ReadonlyMap<string, Family>;
  /** The namespaces that an RDF file declares for each prefix. */
  readonly prefixes?: ReadonlyMap<string, ReadonlySet<string>>;
  /** What the input lists as its vertices. Those that are in no edge are not among `vertices`. */
  readonly declared?: DeclaredVertices;
  /** The vertices of each set that a query gave for its grammar's tests. */
  readonly sets?: ReadonlyMap<string, Uint32Array>;
  /** What its reading warned of. Each result repeats these. */
  readonly warnings?: readonly string[];
  /** A grammar helped to tell the input's layout, so another grammar might have led to another graph. */
  readonly guessedFromGrammar?: boolean;
}

/** A string is iterable too, but its characters are not what is meant. */
function listed<Item>(items: Iterable<Item>, message: string): Iterable<Item> {
  if (typeof items === "object" && typeof items?.[Symbol.iterator] === "function") return items;
  throw new CfpqError("bad-option", message);
}

/** A parsed graph, reusable in any number of queries. */
export class Graph {
  /** @internal */
  readonly parts: GraphParts;

  /** @internal */
  constructor(parts: GraphParts) {
    this.parts = parts;
  }

  get vertexCount(): number {
    return this.parts.vertices.count;
  }

  /** The number of edges as given, repeats included. */
  get edgeCount(): number {
    return this.parts.edges.from.length;
  }

  /** Whether a query would take this name as its `from` or `to`. */
  hasVertex(vertex: Vertex): boolean {
    return this.findVertex(vertex, "hasVertex") !== undefined;
  }

  /** @internal The vertex's number, or undefined if there is no such vertex. `role` names the argument in messages. */
  findVertex(vertex: Vertex, role: string): number | undefined {
    if (!isVertex(vertex))
      throw new CfpqError("bad-option", `${role} takes vertex names, which are strings or numbers, or RDF/JS terms`);
    const { vertices, prefixes } = this.parts;
    const name = vertexName(vertex);
    // An accented letter is one character or two, and systems differ in which they write.
    const respelled = (form: string): number | undefined =>
      name.normalize(form) === name ? undefined : vertices.idOf(name.normalize(form));
    const number = vertices.idOf(name) ?? respelled("NFC") ?? respelled("NFD");
    if (number !== undefined || !/[:<]/.test(name)) return number;
    const iris = candidatesFor(name, new Map(), prefixes).flatMap((iri) => vertices.idOf(iri) ?? []);
    return iris.length === 1 ? iris[0] : undefined;
  }

  /**
   * The vertices' numbers, which count from 0 in order of first appearance.
   * @throws {CfpqError} `unknown-vertex`, or `bad-option` for what is no list.
   */
  numbersOf(names: Iterable<Vertex>): Uint32Array {
    return Uint32Array.from(listed(names, "numbersOf takes a list of names"), (name) => {
      if (!isVertex(name))
        throw new CfpqError(
          "bad-option",
          `a vertex's name is text or a number, not ${name === null ? "null" : typeof name}`,
        );
      const number = this.parts.vertices.idOf(vertexName(name));
      if (number === undefined) throw new CfpqError("unknown-vertex", `the graph has no vertex "${vertexName(name)}"`);
      return number;
    });
  }

  /**
   * The inverse of `numbersOf`.
   * @throws {CfpqError} `unknown-vertex`, or `bad-option` for what is no list.
   */
  namesOf(numbers: Iterable<number>): string[] {
    return Array.from(listed(numbers, "namesOf takes a list of numbers"), (number) => {
      if (Number.isInteger(number) && number >= 0 && number < this.vertexCount)
        return this.parts.vertices.nameOf(number);
      throw new CfpqError(
        "unknown-vertex",
        `none of the graph's ${this.vertexCount} vertices has the number ${String(number)}`,
      );
    });
  }

  /** The edges as they were read, label by label, repeats included. */
  *edges(): IterableIterator<NamedEdge> {
    for (const [label, { start, end }] of this.parts.labels)
      for (let edge = start; edge < end; edge++) yield this.namedEdge(edge, label);
  }

  /** @internal The same edges, and also the vertices that are only declared. */
  withDeclaredVertices(): Graph {
    const { declared, ...parts } = this.parts;
    return declared ? new Graph({ ...parts, vertices: declared.joinedTo(parts.vertices) }) : this;
  }

  /** @internal */
  namedEdge(edge: number, label: string): NamedEdge {
    const { vertices, indices, edges } = this.parts;
    const [from, to] = [vertices.nameOf(edges.from[edge]), vertices.nameOf(edges.to[edge])];
    const index = (edges.index[edge] ?? NO_INDEX) === NO_INDEX ? undefined : indices.nameOf(edges.index[edge]);
    // `load_5 5` is in the family of its whole label, and so is another edge than `load_5`.
    const family = this.parts.families.get(label);
    const isSeparate = family !== undefined && isInFamily(family, edge);
    const isShown = index === undefined || (!isSeparate && /(?:_|--)0*(\d+)$/.exec(label)?.[1] === index);
    return isShown ? [from, label, to] : [from, label, to, index];
  }

  /** @internal */
  edgesIn({ start, end }: EdgeRange): IndexedEdges {
    const { from, to, index } = this.parts.edges;
    return { from: from.subarray(start, end), to: to.subarray(start, end), index: index.subarray(start, end) };
  }
}
