// The graph: all of it if it is small, and otherwise the chosen pair's path with its neighbourhood.
import type { Remote } from "../remote.js";
import type { Excerpt } from "../workers/scene.js";
import type { Pair, Solved, Solver } from "../workers/solver.js";
import { byId, counted, numeral } from "./dom.js";
import { Drawing } from "./drawing.js";

function captionOf({ pairs, edges, skipped, neighbours: { shown, total } }: Excerpt): string {
  const some = `${shown < total ? `${shown} of ` : ""}${counted(total, "edge")}`;
  if (!pairs?.length) return `showing the first vertex, with ${some}`;
  if (edges.length === shown) return `showing the pair, with ${some} beside it`;
  return `showing the path${skipped > 0 ? ` less ${counted(skipped, "middle edge")}` : ""}, with ${some} beside it`;
}

export class GraphView {
  readonly #solver: Remote<Solver>;
  readonly #drawing: Drawing;
  #isWhole = false;
  #size = "";

  constructor(solver: Remote<Solver>, onChoose: (pair: Pair) => void) {
    this.#solver = solver;
    this.#drawing = new Drawing(byId("drawing"), onChoose);
  }

  async show({ plan: { vertexCount, edgeCount }, count, scene, remaining }: Solved): Promise<void> {
    this.#isWhole = scene !== undefined;
    this.#size = `${counted(vertexCount, "vertex", "vertices")}, ${counted(edgeCount, "edge")}`;
    if (remaining !== undefined) this.#size += `, ${numeral(remaining)} left by refinement`;
    if (scene) this.#caption(scene.pairs ? undefined : "too many pairs to draw");
    else this.#caption("too large to draw whole");
    byId("arcs").hidden = scene !== undefined && !scene.pairs;
    if (scene && vertexCount > 0) await this.#drawing.draw(scene);
    else if (!scene && count === 0) await this.#drawAround();
    else byId("drawing").replaceChildren();
  }

  /** Lights a pair, and the path that the solver found last. */
  async light(pair: Pair): Promise<void> {
    // Both are asked for at once, before another search can replace the path.
    const [walked] = await Promise.all([this.#solver.call("walkedEdges"), this.#isWhole || this.#drawAround(pair)]);
    this.#drawing.light(pair, walked);
  }

  stop(): void {
    this.#drawing.stop();
  }

  async #drawAround(pair?: Pair): Promise<void> {
    const excerpt = await this.#solver.call("sceneAround", pair);
    await this.#drawing.draw(excerpt);
    this.#caption(captionOf(excerpt));
  }

  #caption(caveat?: string): void {
    byId("size").textContent = caveat ? `${this.#size}; ${caveat}` : this.#size;
  }
}
