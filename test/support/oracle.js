// The meaning of a query, computed as plainly as possible: every rule is evaluated in full, for every index, until
// nothing changes. A relation is an array with one BigInt of columns for each vertex.

const indexed = (body) => typeof body === "string" && body.endsWith("_i");

export function columnsOf(bits) {
  const digits = bits.toString(2);
  const columns = [];
  for (let at = digits.length - 1; at >= 0; at--) if (digits[at] === "1") columns.push(digits.length - 1 - at);
  return columns;
}

export const union = (a, b) => a.map((row, vertex) => row | b[vertex]);
export const product = (a, b) => a.map((row) => columnsOf(row).reduce((sum, column) => sum | b[column], 0n));
export const identity = (size) => Array.from({ length: size }, (_, vertex) => 1n << BigInt(vertex));
export const equal = (a, b) => a.every((row, vertex) => row === b[vertex]);

export function fromPairs(size, pairs) {
  const rows = Array(size).fill(0n);
  for (const [from, to] of pairs) rows[from] |= 1n << BigInt(to);
  return rows;
}

export const toPairs = (rows) => rows.flatMap((row, from) => columnsOf(row).map((to) => [from, to]));
export const transpose = (rows) =>
  fromPairs(
    rows.length,
    toPairs(rows).map(([from, to]) => [to, from]),
  );

/** Warshall's algorithm. */
export function closure(relation) {
  const rows = [...relation];
  identity(rows.length).forEach((bit, middle) => {
    for (let from = 0; from < rows.length; from++) if (rows[from] & bit) rows[from] |= rows[middle];
  });
  return rows;
}

/** `relation` taken from `least` to `most` times. */
function repeated(relation, least, most) {
  let power = identity(relation.length);
  for (let count = 0; count < least; count++) power = product(power, relation);
  if (most === Infinity) return union(power, product(power, closure(relation)));
  let sum = power;
  for (let count = least; count < most; count++) sum = union(power, product(sum, relation));
  return sum;
}

/**
 * The answer as sorted "from to" strings. See arbitrary.js and extended.js for the forms of the arguments. The heads in
 * `earlier` are solved first, so that they can be taken away. `sets` has the vertices of each test.
 */
export function oracle(edges, grammar, start = "S", { sets = {}, earlier = [] } = {}) {
  const names = [...new Set(edges.flatMap(([from, , to]) => [String(from), String(to)]))];
  const number = new Map(names.map((name, at) => [name, at]));
  // An index that no edge has shows only under a difference.
  const indices = [...new Set([0, ...edges.map((edge) => edge[3] ?? 0), ...(earlier.length > 0 ? [1, "spare"] : [])])];
  const empty = fromPairs(names.length, []);
  const known = new Map();
  const keyOf = (head, index) => (indexed(head) ? `${head} ${index}` : head);
  const relationOf = (some) =>
    fromPairs(
      names.length,
      some.map(([from, , to]) => [number.get(String(from)), number.get(String(to))]),
    );

  /** SPARQL's negated property set. */
  function others(members) {
    const without = (labels) =>
      relationOf(edges.filter(([, label, , its]) => !labels.includes(label) && !labels.includes(`${label}=${its}`)));
    const backwards = members.filter((member) => member.startsWith("^")).map((member) => member.slice(1));
    const forwards = backwards.length > 0 && backwards.length === members.length ? empty : without(members);
    return backwards.length > 0 ? union(forwards, transpose(without(backwards))) : forwards;
  }

  function symbol(name, index) {
    if (name.startsWith("^")) return transpose(symbol(name.slice(1), index));
    if (name === ".") return relationOf(edges);
    const [, not, set] = /^\[(!?)(\w+)\]$/.exec(name) ?? [];
    const passes = (vertex) => sets[set].map(String).includes(names[vertex]) === (not === "");
    if (set) return identity(names.length).map((bit, vertex) => (passes(vertex) ? bit : 0n));
    const [, family, fixed] = /^(.+_i)=(\d+)$/.exec(name) ?? [];
    if (family) return symbol(family, Number(fixed));
    if (Object.hasOwn(grammar, name))
      return union(known.get(keyOf(name, index)) ?? empty, known.get(`${name}=${index}`) ?? empty);
    const forwards = name.replace(/_r(_i)?$/, "$1");
    if (forwards !== name && !edges.some(([, label]) => label === name)) return transpose(symbol(forwards, index));
    const matching = edges.filter(([, label, , its = 0]) => label === name && (!indexed(name) || its === index));
    return relationOf(matching);
  }

  function meaning(body, index) {
    const chooses = indexed(body) || (body[0] === "seq" && body.some(indexed));
    if (chooses && index === undefined) return indices.map((each) => meaning(body, each)).reduce(union);
    if (typeof body === "string") return symbol(body, index);
    const [operator, ...parts] = body;
    if (operator === "!") return others(parts);
    if (operator === "{}") return repeated(meaning(parts[0], index), parts[1], parts[2]);
    const relations = parts.map((part) => meaning(part, index));
    if (operator === "&") return relations.reduce((a, b) => a.map((row, vertex) => row & b[vertex]));
    if (operator === "-") return relations.reduce((a, b) => a.map((row, vertex) => row & ~b[vertex]));
    if (operator === "seq") return relations.reduce(product, identity(names.length));
    if (operator === "|") return relations.reduce(union);
    const some = operator === "?" ? relations[0] : closure(relations[0]);
    return operator === "+" ? some : union(some, identity(names.length));
  }

  for (const heads of [earlier, Object.keys(grammar)])
    for (let changed = true; changed; ) {
      changed = false;
      for (const head of heads)
        for (const index of indexed(head) ? indices : [undefined]) {
          const relation = meaning(grammar[head], index);
          changed ||= !equal(relation, known.get(keyOf(head, index)) ?? empty);
          known.set(keyOf(head, index), relation);
        }
    }
  return pairsOf(toPairs(meaning(start)).map((pair) => pair.map((vertex) => names[vertex])));
}

/** A result's pairs, in the form that the oracle gives them. */
export const pairsOf = (result) => Array.from(result, (pair) => pair.join(" ")).sort();
