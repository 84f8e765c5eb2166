// The graph: a drawing if it is small, and otherwise a table of its edges.
import type { PathEdge } from "cfpq";
import type { Remote } from "../remote.js";
import type { Pair, Solved, Solver } from "../workers/solver.js";
import { byId, counted } from "./dom.js";
import { Drawing, labelOf } from "./drawing.js";
import { PagedTable } from "./paged-table.js";

/** Beyond these a drawing is a tangle. */
const MAX_DRAWN = { vertices: 60, edges: 120, pairs: 100 };

export class GraphView {
  isDrawn = false;
  readonly #solver: Remote<Solver>;
  readonly #drawing: Drawing;
  readonly #table: PagedTable<PathEdge>;

  constructor(solver: Remote<Solver>, onChoose: (pair: Pair) => void, report: (work: Promise<unknown>) => void) {
    this.#solver = solver;
    this.#drawing = new Drawing(byId("drawing"), onChoose);
    this.#table = new PagedTable(byId("edges"), (edge) => [edge[0], labelOf(edge), edge[2]], report);
  }

  async show({ plan: { vertexCount, edgeCount }, count }: Solved): Promise<void> {
    const solver = this.#solver;
    const isDrawn = vertexCount > 0 && vertexCount <= MAX_DRAWN.vertices && edgeCount <= MAX_DRAWN.edges;
    const hasArcs = isDrawn && count <= MAX_DRAWN.pairs;
    const size = `${counted(vertexCount, "vertex", "vertices")}, ${counted(edgeCount, "edge")}`;
    const caveat = isDrawn ? "; too many pairs to draw" : "; too large to draw";
    this.isDrawn = isDrawn;
    byId("size").textContent = hasArcs || vertexCount === 0 ? size : size + caveat;
    byId("drawing").hidden = !isDrawn;
    byId("edges").hidden = isDrawn;
    byId("arcs").hidden = !hasArcs;
    if (!isDrawn) return void (await this.#table.show((start, length) => solver.call("edges", start, length)));
    const edges = await solver.call("edges", 0, edgeCount);
    const pairs = await solver.call("pairs", 0, hasArcs ? count : 0);
    await this.#drawing.draw(await solver.call("vertices"), edges.rows, pairs.rows);
  }

  /** Lights the path that the solver found last. */
  async light(pair: Pair): Promise<void> {
    if (this.isDrawn) this.#drawing.light(pair, await this.#solver.call("walkedEdges"));
  }

  stop(): void {
    this.#drawing.stop();
  }
}
