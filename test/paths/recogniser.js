// Whether a grammar derives a word. It shares no code with the product; see ../support/{arbitrary,extended}.js
// for the grammar.
//
// A set of places in the word is a BigInt. A table holds, for each nonterminal that is tried at a place, the places where
// it is known to end, and all its entries are evaluated again until none grows.
import { columnsOf } from "../support/oracle.js";

const indexed = (body) => typeof body === "string" && body.endsWith("_i");

/** Whether an edge, as a path has it, matches the negated set with these members. With none, it is ".". */
export function isOther(members, [, label, , index]) {
  const isBackwards = (name) => name.startsWith("^");
  const sameWay = members.filter((member) => isBackwards(member) === isBackwards(label));
  if (sameWay.length === 0) return members.length === 0 && !isBackwards(label);
  return !sameWay.includes(label) && !sameWay.includes(`${label}=${index}`);
}

/** An edge of a path, walked the other way. */
export const turned = ([from, label, to, ...index]) => [to, `^${label}`.replace("^^", ""), from, ...index];

/** Whether a vertex passes a test such as "[T]" or "[!T]". */
export const passes = (test, vertex, sets) =>
  sets[test.replace(/\W/g, "")].map(String).includes(vertex) !== test.includes("!");

/** A bounded repetition, written out. Each copy is wrapped, so that the sequence does not choose one index for all. */
export const unrolled = (body, least, most) => [
  "seq",
  ...Array(least).fill(["|", body]),
  ...(most === Infinity ? [["*", body]] : Array(most - least).fill(["?", body])),
];

/** The word is a path's edges. Its vertices, from `from` on, are read only by tests of `sets`. */
export function accepts(grammar, walked, { from, sets } = {}) {
  const placesOf = (items, isKept) =>
    items.reduce((all, item, at) => (isKept(item) ? all | (1n << BigInt(at)) : all), 0n);
  const afterOther = (members, starts, isMirrored) =>
    (starts & placesOf(walked, (edge) => isOther(members, isMirrored ? turned(edge) : edge))) << 1n;
  const vertices = [from, ...walked.map(([, , to]) => to)];
  const indices = [...new Set(["0", "1", ...walked.map(([, , , index = 0]) => String(index))])];
  const letters = new Map();
  for (const [at, [, label, , index = 0]] of walked.entries()) {
    const letter = indexed(label) ? `${label} ${index}` : label;
    letters.set(letter, (letters.get(letter) ?? 0n) | (1n << BigInt(at)));
  }
  const table = new Map();

  function afterSymbol(written, starts, index, isMirrored) {
    const [, family, fixed] = /^(.+_i)=(\d+)$/.exec(written) ?? [];
    if (family) return afterSymbol(family, starts, fixed, isMirrored);
    if (written.endsWith("]")) return starts & placesOf(vertices, (vertex) => passes(written, vertex, sets));
    const name = written.replace(/^\^/, "").replace(/_r(_i)?$/, "$1");
    const isBackwards = (name !== written) !== isMirrored;
    if (name === ".") return afterOther([], starts, isBackwards);
    const its = indexed(name) ? index : undefined;
    const key = `${isBackwards ? "^" : ""}${name}${its === undefined ? "" : ` ${its}`}`;
    if (!Object.hasOwn(grammar, name)) return (starts & (letters.get(key) ?? 0n)) << 1n;
    return columnsOf(starts).reduce((ends, at) => {
      // The rules of a head such as "B_i=1" add to that one index, and choose their own.
      const [start, fixed] = [1n << BigInt(at), grammar[`${name}=${its}`] ?? ["|"]];
      const evaluate = () =>
        after(grammar[name], start, its, isBackwards) | after(fixed, start, undefined, isBackwards);
      if (!table.has(`${at} ${key}`)) table.set(`${at} ${key}`, { evaluate, ends: 0n });
      return ends | table.get(`${at} ${key}`).ends;
    }, 0n);
  }

  function after(body, starts, index, isMirrored) {
    if (starts === 0n) return 0n;
    const chooses = indexed(body) || (body[0] === "seq" && body.some(indexed));
    if (chooses && index === undefined)
      return indices.reduce((ends, each) => ends | after(body, starts, each, isMirrored), 0n);
    if (typeof body === "string") return afterSymbol(body, starts, index, isMirrored);
    const [operator, ...parts] = body;
    const through = (places, part) => after(part, places, index, isMirrored);
    if (operator === "!") return afterOther(parts, starts, isMirrored);
    if (operator === "{}") return through(starts, unrolled(...parts));
    if (operator === "seq") return (isMirrored ? parts.toReversed() : parts).reduce(through, starts);
    if (operator === "|") return parts.reduce((ends, part) => ends | through(starts, part), 0n);
    let ends = through(starts, parts[0]);
    for (let fresh = ends; operator !== "?" && fresh !== 0n; ends |= fresh) fresh = through(fresh, parts[0]) & ~ends;
    return operator === "+" ? ends : ends | starts;
  }

  const isAccepted = () => after("S", 1n, undefined, false) >> BigInt(walked.length) === 1n;
  for (let isGrowing = true; !isAccepted(); ) {
    if (!isGrowing) return false;
    isGrowing = false;
    // The table grows while it is walked.
    for (const entry of table.values()) {
      const ends = entry.evaluate();
      isGrowing ||= ends !== entry.ends;
      entry.ends = ends;
    }
  }
  return true;
}
