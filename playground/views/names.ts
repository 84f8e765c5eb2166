// Names in little room. A long one loses its middle: the end of an IRI or a signature is what tells it from the others.
import type { PathEdge } from "cfpq";
import { element } from "./dom.js";

const MAX_DRAWN = 20;
const MAX_TAIL = 11;
/** In a path, a label that is walked backwards has a caret. */
const ADDRESS = /^(\^?)https?:\/\//;

export const labelOf = ([, label, , index]: PathEdge): string => (index === undefined ? label : `${label} ${index}`);

function split(name: string, maxTail: number): [head: string, tail: string] {
  const characters = [...name];
  const lastPart = ADDRESS.test(name) ? characters.findLastIndex((each) => each === "/" || each === "#") : 0;
  const cut = Math.max(lastPart, characters.length - maxTail, 0);
  return [characters.slice(0, cut).join(""), characters.slice(cut).join("")];
}

/** Of a web address only the last part says anything. Any other name keeps a little of its start too. */
export function shortened(name: string): string {
  const characters = [...name];
  if (characters.length <= MAX_DRAWN) return name;
  const [, caret] = ADDRESS.exec(name) ?? [];
  if (caret !== undefined) return `${caret}…${split(name, MAX_DRAWN - 1)[1]}`;
  return `${characters.slice(0, MAX_DRAWN - MAX_TAIL - 1).join("")}…${split(name, MAX_TAIL)[1]}`;
}

/** The whole name, for a cell whose width only the style sheet knows. */
export function nameNode(name: string): HTMLElement {
  const parts = split(name, MAX_TAIL).map((part) => element("span", "", part));
  const node = element("span", "name", ...parts);
  node.title = name;
  return node;
}
