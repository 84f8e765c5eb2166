// The vertices that a file declares apart from its edges: by a list of nodes, or by a matrix's size. One that is in no
// edge has at most its pair with itself, so a graph holds it only under the option keepVertices.
import { MAX_VERTICES } from "./limits.js";
import { Names, tooManyNames } from "./names.js";

/** The hint of every message about a vertex that is left out. */
export const KEEP_VERTICES = "give --keep-vertices (keepVertices in the library or a job)";

export class DeclaredVertices {
  // Plain fields, which a worker engine can send.
  private readonly names = new Names();
  private matrixSize = 0;
  private countsFromZero = false;

  get isEmpty(): boolean {
    return this.names.count === 0 && this.matrixSize === 0;
  }

  add(name: string): void {
    this.names.add(name);
  }

  /** A matrix's ids count from 1, unless it says otherwise or an edge has the vertex 0. */
  addMatrix(size: number, countsFromZero = false): void {
    this.matrixSize = Math.max(this.matrixSize, size);
    this.countsFromZero ||= countsFromZero;
  }

  /** The declared names that are not among `vertices`. A name that is declared in both ways comes twice. */
  *missingFrom(vertices: Names): Generator<string, undefined> {
    for (let id = 0; id < this.names.count; id++) {
      const name = this.names.nameOf(id);
      if (vertices.idOf(name) === undefined) yield name;
    }
    if (this.matrixSize === 0) return;
    const first = this.#firstId(vertices);
    const isPresent = new Uint8Array(first + Math.min(this.matrixSize, MAX_VERTICES));
    for (let id = 0; id < vertices.count; id++) {
      const number = vertices.numberOf(id);
      if (number !== undefined && number < isPresent.length) isPresent[number] = 1;
    }
    for (let number = first; number < isPresent.length; number++) if (!isPresent[number]) yield String(number);
  }

  /** Whether a name that is not among `vertices` is declared. */
  has(name: string, vertices: Names): boolean {
    if (this.names.idOf(name) !== undefined) return true;
    const position = /^(?:0|[1-9]\d*)$/.test(name) ? Number(name) - this.#firstId(vertices) : -1;
    return position >= 0 && position < this.matrixSize;
  }

  /** A copy of `vertices`, with the missing ones numbered after all others. */
  joinedTo(vertices: Names): Names {
    if (this.matrixSize > MAX_VERTICES) tooManyNames();
    const all = vertices.copy();
    for (const name of this.missingFrom(vertices)) all.add(name);
    return all;
  }

  #firstId(vertices: Names): number {
    return this.countsFromZero || vertices.idOf("0") !== undefined ? 0 : 1;
  }
}
