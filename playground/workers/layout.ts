// The worker that lays a graph out, with Graphviz. Graphviz reads escapes and entities in labels, so it never sees the
// user's text: it gets blanks of the same width, and the page writes the text in.
import { instance } from "@viz-js/viz";
import { expose } from "../remote.js";

export interface Outline {
  /** The width of each vertex's name, in characters. */
  readonly vertices: readonly number[];
  readonly edges: readonly { readonly from: number; readonly to: number; readonly width: number }[];
}

const graphviz = instance();
const blank = (width: number): string => "x".repeat(Math.max(1, width));
const FONT = { fontname: "Courier", fontsize: 13 };

const layout = {
  /** An SVG in which vertex k has the id `v{k}`, and edge k the id `e{k}`. Of two directions, the one that shows larger. */
  async svgOf({ vertices, edges }: Outline, room: { width: number; height: number }): Promise<string> {
    const viz = await graphviz;
    const [across, down] = ["LR", "TB"].map((rankdir) => {
      const svg = viz.renderString(
        {
          graphAttributes: { rankdir, bgcolor: "transparent", nodesep: 0.4, ranksep: 0.3, pad: 0.25 },
          nodeAttributes: { ...FONT, shape: "box", style: "rounded", height: 0.36, width: 0.45 },
          edgeAttributes: { ...FONT, fontsize: 11, arrowsize: 0.7 },
          nodes: vertices.map((width, at) => ({ name: `${at}`, attributes: { id: `v${at}`, label: blank(width) } })),
          edges: edges.map(({ from, to, width }, at) => ({
            tail: `${from}`,
            head: `${to}`,
            attributes: { id: `e${at}`, label: blank(width + 1) },
          })),
        },
        { format: "svg_inline" },
      );
      const [width, height] = (/viewBox="([^"]*)"/.exec(svg) as string[])[1].split(" ").slice(2).map(Number);
      return { svg, scale: Math.min(room.width / width, room.height / height) };
    });
    return across.scale >= down.scale ? across.svg : down.svg;
  },
};

export type Layout = typeof layout;

expose(layout);
