// GraphML, by the saxes package. An edge's attributes are its `<data>`, which the `<key>`s name and give defaults.
// Nested graphs are merged, and ports are ignored.
import { SaxesParser, type SaxesTagPlain } from "@rubensworks/saxes";
import type { EdgeSink } from "../../../graph/assemble.js";
import type { TextReader } from "../../io/text.js";
import { warnAt } from "../../options.js";
import { type AttributedEdge, AttributedEdges, SEVERAL_GRAPHS } from "../attributed-edges.js";
import type { Reading } from "../reading.js";
import { checkDepth, readXml } from "./document.js";
import { entitiesOf } from "./entities.js";

/** An edge's XML attributes that are none of its data. Neo4j adds `label`. */
const STRUCTURAL = new Set(["id", "source", "target", "sourceport", "targetport", "directed"]);
/** TinkerPop's key for an edge's label, and the attribute under which yEd's drawn label is passed on. */
const [TINKERPOP_LABEL, DRAWN_LABEL] = ["labelE", "edge label"];

/** An open element, with what it has from those around it. */
interface Element {
  readonly name: string;
  readonly isUndirected: boolean;
  /** Inside `<data>` any XML may stand, and none of it is GraphML's. */
  readonly isForeign: boolean;
  readonly edge?: AttributedEdge;
  /** The name of the edges' attribute that a `<key>` declares. */
  readonly key?: string;
  /** Where its own text goes. */
  readonly value?: { readonly attributes: Map<string, string>; readonly name: string };
  text: string;
}

class Handler {
  readonly #open: Element[] = [];
  readonly #keyNames = new Map<string, string>();
  readonly #defaults = new Map<string, string>();
  #graphCount = 0;

  constructor(
    readonly edges: AttributedEdges,
    readonly reading: Reading,
  ) {}

  open(tag: SaxesTagPlain, line: number): void {
    checkDepth(this.#open.length);
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    const parent = this.#open.at(-1);
    if (!parent && name !== "graphml") throw new Error(`the root element is <${name}>, not <graphml>`);
    const { isUndirected = false, edge, isForeign = false } = parent ?? {};
    const own = parent && (isForeign ? this.#foreign(name, parent) : this.#element(name, tag, parent, line));
    this.#open.push({ name, isUndirected, isForeign, edge, text: "", ...own });
  }

  text(text: string): void {
    const element = this.#open.at(-1);
    if (element?.value) element.text += text;
  }

  close(): void {
    const { name, isForeign, edge, value, text } = this.#open.pop() as Element;
    value?.attributes.set(value.name, text.trim());
    if (name !== "edge" || isForeign || !edge) return;
    for (const [key, given] of this.#defaults) if (!edge.attributes.has(key)) edge.attributes.set(key, given);
    const label = edge.attributes.get(TINKERPOP_LABEL);
    if (label && this.reading.asked.names.label === undefined) edge.attributes.set("label", label);
    this.edges.add(edge);
  }

  /** yEd keeps the first of an edge's labels among its graphics, as the text of `<y:EdgeLabel>`. */
  #foreign(name: string, { edge }: Element): Partial<Element> {
    const isLabel = name === "EdgeLabel" && edge && !edge.attributes.get(DRAWN_LABEL);
    return isLabel ? { value: { attributes: edge.attributes, name: DRAWN_LABEL } } : {};
  }

  #element(name: string, { attributes: given }: SaxesTagPlain, parent: Element, line: number): Partial<Element> {
    const needed = (attribute: string): string => {
      if (given[attribute] === undefined) throw new Error(`the <${name}> has no "${attribute}"; give it one`);
      return given[attribute];
    };
    switch (name) {
      case "key": {
        if (!["edge", "all"].includes(given.for ?? "all")) return {};
        const key = given["attr.name"] ?? needed("id");
        this.#keyNames.set(needed("id"), key);
        return { key };
      }
      case "default":
        return { isForeign: true, value: parent.key ? { attributes: this.#defaults, name: parent.key } : undefined };
      case "data": {
        if (parent.name !== "edge" || !parent.edge) return { isForeign: true };
        const key = needed("key");
        return { isForeign: true, value: { attributes: parent.edge.attributes, name: this.#keyNames.get(key) ?? key } };
      }
      case "graph":
        if (parent.name === "graphml" && ++this.#graphCount === 2) warnAt(this.reading, SEVERAL_GRAPHS, line);
        return { isUndirected: given.edgedefault === "undirected", edge: undefined };
      case "node":
        this.reading.declared.add(needed("id"));
        return {};
      case "edge": {
        const attributes = new Map<string, string>();
        for (const key in given) if (!STRUCTURAL.has(key)) attributes.set(key, given[key]);
        const isUndirected = given.directed === undefined ? parent.isUndirected : /^(?:false|0)$/i.test(given.directed);
        return { edge: { from: needed("source"), to: needed("target"), attributes, isUndirected, place: line } };
      }
      case "hyperedge":
        throw new Error("a <hyperedge> is not read; write an <edge> for each pair of its ends");
      case "locator":
        throw new Error("a <locator> is not followed; put the graph that it names in its place");
      default:
        return {};
    }
  }
}

export async function readGraphMl(reader: TextReader, sink: EdgeSink, reading: Reading): Promise<void> {
  const edges = new AttributedEdges(sink, reading, (line) => line);
  const handler = new Handler(edges, reading);
  const parser = new SaxesParser();
  parser.on("doctype", (doctype) => Object.assign(parser.ENTITIES, entitiesOf(doctype)));
  parser.on("opentag", (tag) => handler.open(tag, parser.line));
  parser.on("text", (text) => handler.text(text));
  parser.on("cdata", (text) => handler.text(text));
  parser.on("closetag", () => handler.close());
  await readXml(
    reader,
    { write: (text) => parser.write(text), end: () => parser.close(), line: () => parser.line },
    "GraphML",
    reading.file,
  );
  edges.finish();
}
