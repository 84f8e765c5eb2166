// The answer to a generated query by the textbook worklist algorithm, on bit sets. Nothing here comes from the engine.
import { answerOf } from "./answer.mjs";
import { columnsIn, rowIn, wordsFor } from "./bits.mjs";

/** Its time is cubic: beyond this many vertices it would take longer than the contenders together. */
export const ORACLE_VERTICES = 2048;

const withIndex = (name, index) => (name.endsWith("_i") ? `${name}${index}` : name);

export function oracle(edges, rules) {
  const size = 1 + edges.reduce((most, [from, , to]) => Math.max(most, from, to), 0);
  const stride = wordsFor(size);
  const symbols = new Map();
  const work = [];

  function symbolOf(name) {
    const bits = () => new Uint32Array(size * stride);
    if (!symbols.has(name)) symbols.set(name, { rows: bits(), columns: bits(), units: [], asLeft: [], asRight: [] });
    return symbols.get(name);
  }

  function add(symbol, from, to) {
    if (symbol.rows[from * stride + (to >>> 5)] & (1 << to)) return;
    symbol.rows[from * stride + (to >>> 5)] |= 1 << to;
    symbol.columns[to * stride + (from >>> 5)] |= 1 << from;
    work.push(symbol, from, to);
  }

  /** Visits what one line of `source` has and one of `known` lacks. */
  function forEachNew(source, line, known, knownLine, visit) {
    for (let at = 0; at < stride; at++)
      for (let bits = source[line * stride + at] & ~known[knownLine * stride + at]; bits !== 0; bits &= bits - 1)
        visit(32 * at + 31 - Math.clz32(bits & -bits));
  }

  const indices = [...new Set(edges.map((edge) => edge[3]))];
  const plainRules = rules.flatMap((rule) =>
    indices.map((index) => rule.replace(/\S+/g, (name) => withIndex(name, index))),
  );
  for (const rule of new Set(plainRules)) {
    const [head, left, right] = rule.split(" ").map(symbolOf);
    if (right) {
      left.asLeft.push({ head, right });
      right.asRight.push({ head, left });
    } else if (left) left.units.push(head);
    else for (const vertex of edges.flatMap(([from, , to]) => [from, to])) add(head, vertex, vertex);
  }
  for (const [from, label, to, index] of edges) {
    add(symbolOf(withIndex(label, index)), from, to);
    add(symbolOf(`^${withIndex(label, index)}`), to, from);
  }

  while (work.length > 0) {
    const to = work.pop();
    const from = work.pop();
    const { units, asLeft, asRight } = work.pop();
    for (const head of units) add(head, from, to);
    for (const { head, right } of asLeft) forEachNew(right.rows, to, head.rows, from, (end) => add(head, from, end));
    for (const { head, left } of asRight)
      forEachNew(left.columns, from, head.columns, to, (start) => add(head, start, to));
  }
  return answerOf(size, (from) => columnsIn(rowIn(symbolOf("S").rows, from, stride)));
}
