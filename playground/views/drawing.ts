// A scene, drawn with its pairs, in which a path can be lit.
import type { PathEdge } from "cfpq";
import { Remote } from "../remote.js";
import type { Layout } from "../workers/layout.js";
import type { Scene } from "../workers/scene.js";
import type { Pair } from "../workers/solver.js";
import { arcBetween } from "./arcs.js";
import { within } from "./dom.js";
import { labelOf, shortened } from "./names.js";

/** Of Graphviz's own size. Below the least, text cannot be read, and the drawing scrolls instead. */
const SCALES = { least: 0.6, most: 1.5 };
const MARGIN = 16;

function write(shape: Element, name: string): void {
  within(shape, "text").textContent = shortened(name);
  within(shape, "title").textContent = name;
}

/** Frames all that is drawn, since arcs bow out beyond Graphviz's own frame, and scales it to its room. */
function frame(svg: SVGSVGElement): void {
  const drawn = svg.getBBox();
  const [width, height] = [drawn.width + 2 * MARGIN, drawn.height + 2 * MARGIN];
  svg.setAttribute("viewBox", `${drawn.x - MARGIN} ${drawn.y - MARGIN} ${width} ${height}`);
  const { least, most } = SCALES;
  svg.style.width = `clamp(${width * least}px, 100%, ${width * most}px)`;
  svg.style.height = `clamp(${height * least}px, 100%, ${height * most}px)`;
}

const keyOf = (parts: Pair | PathEdge): string => JSON.stringify(parts);

export class Drawing {
  readonly #root: HTMLElement;
  readonly #onChoose: (pair: Pair) => void;
  readonly #layout = new Remote<Layout>(
    () => new Worker(new URL("../workers/layout.ts", import.meta.url), { type: "module" }),
  );
  #vertices = new Map<string, SVGGElement>();
  /** Edges by their key, both as written and as walked backwards, and arcs by their pair's. */
  #lines = new Map<string, Element>();

  constructor(root: HTMLElement, onChoose: (pair: Pair) => void) {
    this.#root = root;
    this.#onChoose = onChoose;
  }

  async draw({ vertices: names, edges: repeated, pairs = [], remaining }: Scene): Promise<void> {
    const edges = [...new Map(repeated.map((edge) => [keyOf(edge), edge])).values()];
    const kept = remaining && new Set(remaining.map(keyOf));
    const outline = {
      vertices: names.map((name) => shortened(name).length),
      edges: edges.map((edge) => ({
        from: names.indexOf(edge[0]),
        to: names.indexOf(edge[2]),
        width: shortened(labelOf(edge)).length,
      })),
    };
    const room = { width: this.#root.clientWidth, height: this.#root.clientHeight };
    const svg = this.#mount(await this.#layout.call("svgOf", outline, room));

    this.#vertices = new Map(names.map((name, at) => [name, within(svg, `#v${at}`)]));
    for (const [name, shape] of this.#vertices) write(shape, name);
    this.#lines = new Map();
    for (const [at, edge] of edges.entries()) {
      const [from, label, to, ...index] = edge;
      const shape = within(svg, `#e${at}`);
      write(shape, labelOf(edge));
      if (kept && !kept.has(keyOf(edge))) shape.classList.add("dropped");
      this.#lines.set(keyOf(edge), shape).set(keyOf([to, `^${label}`, from, ...index]), shape);
    }
    this.#addArcs(svg, pairs);
    frame(svg);
  }

  /** Lights a pair and the edges of its path, and nothing else. */
  light(pair: Pair, edges: readonly PathEdge[]): void {
    for (const shape of this.#root.querySelectorAll(".lit")) shape.classList.remove("lit", "end");
    for (const line of [pair, ...edges]) this.#lines.get(keyOf(line))?.classList.add("lit");
    for (const [from, , to] of edges) for (const name of [from, to]) this.#vertices.get(name)?.classList.add("lit");
    for (const end of pair) this.#vertices.get(end)?.classList.add("lit", "end");
    this.#centreLit();
  }

  stop(): void {
    this.#layout.stop();
  }

  /** Scrolls a drawing that does not fit, and leaves the page where it is. */
  #centreLit(): void {
    const room = this.#root.getBoundingClientRect();
    const boxes = Array.from(this.#root.querySelectorAll(".node.lit"), (shape) => shape.getBoundingClientRect());
    const offset = (low: "left" | "top", high: "right" | "bottom"): number => {
      const sides = boxes.flatMap((box) => [box[low], box[high]]);
      return (Math.min(...sides) + Math.max(...sides) - room[low] - room[high]) / 2;
    };
    this.#root.scrollBy(offset("left", "right"), offset("top", "bottom"));
  }

  #mount(text: string): SVGSVGElement {
    const svg = within<SVGSVGElement>(new DOMParser().parseFromString(text, "text/html").body, "svg");
    this.#root.replaceChildren(svg);
    svg.querySelector(".graph > title")?.remove();
    return svg;
  }

  #addArcs(svg: SVGSVGElement, pairs: readonly Pair[]): void {
    const boxes = new Map([...this.#vertices].map(([name, shape]) => [name, shape.getBBox()]));
    const arcs = pairs.map((pair) => {
      const [from, to] = pair.map((name) => boxes.get(name) as DOMRect);
      const arc = document.createElementNS("http://www.w3.org/2000/svg", "path");
      arc.setAttribute("class", "pair");
      arc.setAttribute("d", arcBetween(from, to));
      arc.onclick = () => this.#onChoose(pair);
      this.#lines.set(keyOf(pair), arc);
      return arc;
    });
    within(svg, ".graph").prepend(...arcs);
  }
}
