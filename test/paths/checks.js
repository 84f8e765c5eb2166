// Plain checkers for paths. They share no code with the product; see ../support/{arbitrary,extended}.js for
// their arguments.
import { expect } from "vitest";
import { accepts, isOther, passes, turned, unrolled } from "./recogniser.js";

const indexed = (body) => typeof body === "string" && body.endsWith("_i");

/** The shortest accepted length for each "from to", by evaluating every rule over (min, +) until nothing changes. */
export function shortestLengths(edges, grammar, sets) {
  const names = [...new Set(edges.flatMap(([from, , to]) => [String(from), String(to)]))];
  const indices = [...new Set([0, 1, ...edges.map((edge) => Number(edge[3] ?? 0))])];
  const matrix = (entry) => names.map((_, from) => names.map((_, to) => entry(from, to)));
  const least = (a, b) => matrix((from, to) => Math.min(a[from][to], b[from][to]));
  const then = (a, b) =>
    matrix((from, to) => a[from].reduce((best, first, via) => Math.min(best, first + b[via][to]), Infinity));
  const none = matrix(() => Infinity);
  const stay = matrix((from, to) => (from === to ? 0 : Infinity));
  const known = new Map();
  const keyOf = (head, index) => (indexed(head) ? `${head} ${index}` : head);

  function stepsOf(some) {
    const lengths = matrix(() => Infinity);
    for (const [from, , to] of some) lengths[names.indexOf(String(from))][names.indexOf(String(to))] = 1;
    return lengths;
  }
  const others = (members) => stepsOf([...edges, ...edges.map(turned)].filter((edge) => isOther(members, edge)));

  function symbol(name, index) {
    const [, family, fixed] = /^(.+_i)=(\d+)$/.exec(name) ?? [];
    if (family) return symbol(family, Number(fixed));
    if (name === ".") return others([]);
    if (name.endsWith("]")) return matrix((from, to) => (passes(name, names[from], sets) ? stay[from][to] : Infinity));
    const forwards = name.startsWith("^") ? name.slice(1) : name.replace(/_r(_i)?$/, "$1");
    if (forwards !== name) {
      const lengths = symbol(forwards, index);
      return matrix((from, to) => lengths[to][from]);
    }
    if (Object.hasOwn(grammar, name))
      return least(known.get(keyOf(name, index)) ?? none, known.get(`${name}=${index}`) ?? none);
    return stepsOf(edges.filter(([, label, , its = 0]) => label === name && (!indexed(name) || Number(its) === index)));
  }

  function meaning(body, index) {
    const chooses = indexed(body) || (body[0] === "seq" && body.some(indexed));
    if (chooses && index === undefined) return indices.map((each) => meaning(body, each)).reduce(least);
    if (typeof body === "string") return symbol(body, index);
    const [operator, ...parts] = body;
    if (operator === "!") return others(parts);
    if (operator === "{}") return meaning(unrolled(...parts), index);
    const lengths = parts.map((part) => meaning(part, index));
    if (operator === "seq") return lengths.reduce(then, stay);
    if (operator === "|") return lengths.reduce(least);
    let any = least(lengths[0], stay);
    for (let reach = 1; operator !== "?" && reach < names.length; reach *= 2) any = then(any, any);
    return operator === "+" ? then(lengths[0], any) : any;
  }

  for (let changed = true; changed; ) {
    changed = false;
    for (const [head, body] of Object.entries(grammar))
      for (const index of indexed(head) ? indices : [undefined]) {
        const lengths = meaning(body, index);
        changed ||= String(lengths) !== String(known.get(keyOf(head, index)) ?? none);
        known.set(keyOf(head, index), lengths);
      }
  }
  const entries = meaning("S").flatMap((row, from) => row.map((length, to) => [`${names[from]} ${names[to]}`, length]));
  return new Map(entries.filter(([, length]) => length < Infinity));
}

/** An edge of a path, as the graph has it. */
export const unwalked = (edge) => (edge[1].startsWith("^") ? turned(edge) : [...edge]);

function expectRulesKept(root) {
  const nodes = new Set([root]);
  for (const { symbol, rule, from, to, length, children } of nodes) {
    const [head, body] = rule.split(" -> ");
    const nameOf = (token) =>
      token === "epsilon" ? "(?:)" : `(?:${token.replace(/(\w+)_r_i/, "^$1_i").replace("^", "\\^")},)`;
    const pattern = new RegExp(`^(?:${body.replace(/\^?\w+/g, nameOf).replaceAll(" ", "")})$`);
    expect(head).toBe(symbol);
    expect(children.map((child) => `${child.symbol ?? child[1]},`).join("")).toMatch(pattern);
    const ends = children.map((child) => (child.symbol ? [child.from, child.to] : [child[0], child[2]]));
    expect([from, ...ends.map(([, end]) => end)]).toEqual([...ends.map(([start]) => start), to]);
    expect(length).toBe(children.reduce((sum, child) => sum + (child.symbol ? child.length : 1), 0));
    for (const child of children) if (child.symbol) nodes.add(child);
  }
}

/** Replays a path on the graph, and checks its word against the grammar, which may be in the extended syntax. */
export function expectAccepted(path, edges, grammar, from, to, sets) {
  const walked = [...path];
  const present = new Set(edges.map(String));
  expect([path.from, path.to, path.length, path.derivation.symbol]).toEqual([from, to, walked.length, "S"]);
  expect([from, ...walked.map((edge) => edge[2])]).toEqual([...walked.map((edge) => edge[0]), to]);
  expect(walked.filter((edge) => !present.has(String(unwalked(edge))))).toEqual([]);
  expect(accepts(grammar, walked, { from, sets })).toBe(true);
}

/** Checks a path, and its derivation too. */
export function expectWitness(path, edges, grammar, from, to) {
  expectAccepted(path, edges, grammar, from, to);
  expectRulesKept(path.derivation);
}
