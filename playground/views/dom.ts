// Elements are made here, from nodes and strings. A string is always text, and never markup.

export type Child = Node | string;

export const byId = <Kind extends HTMLElement = HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

export const within = <Kind extends Element = HTMLElement>(parent: Element, selector: string): Kind =>
  parent.querySelector(selector) as Kind;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export const numeral = (count: number | bigint): string => count.toLocaleString("en");

export const counted = (count: number | bigint, one: string, many = `${one}s`): string =>
  `${numeral(count)} ${count === 1 ? one : many}`;

export const duration = (ms: number): string =>
  ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
