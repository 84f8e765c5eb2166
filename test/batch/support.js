export const ANBN = "S -> a S? b";

export const edgeList = (edges) => edges.map(([from, label, to]) => `${from} ${to} ${label}\n`).join("");
export const jsonLines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join("");
export const parseLines = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

export async function all(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
