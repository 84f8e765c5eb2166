// The meaning of a query on graphs too large for oracle.js, by a method that the engine does not use: set constraints.
//
// Each expression has one set for each vertex v: the ends of the paths from v that spell it. A union's set contains its
// parts' sets, and the set of `first rest` contains the set of `rest` at every member of `first`. New members are passed
// along these constraints until there are none. A set is a sparse bitset: a map from a word's number to its 32 bits.
// See arbitrary.js for the forms of graphs and grammars. Vertices must be the numbers below `size`.

const isIndexed = (body) => typeof body === "string" && body.endsWith("_i");

function cached(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key);
}

function forEachMember(words, visit) {
  for (const [word, bits] of words)
    for (let rest = bits; rest !== 0; rest &= rest - 1) visit(32 * word + 31 - Math.clz32(rest & -rest));
}

/** Creating a set costs about as much as this many operations on words. */
const STEPS_PER_SET = 10;

class Constraints {
  steps = 0;
  /** Work not yet done. It may grow while it is run. */
  tasks = [];

  /** An expression's sets, each made and given its constraints by `define(set, vertex)` when it is first asked for. */
  sets(define) {
    const sets = new Map();
    return (vertex) =>
      cached(sets, vertex, () => {
        const set = { words: new Map(), fresh: undefined, listeners: [] };
        this.steps += STEPS_PER_SET;
        this.tasks.push(() => define(set, vertex));
        return set;
      });
  }

  addWord(set, word, bits) {
    this.steps++;
    const old = set.words.get(word) ?? 0;
    if ((bits & ~old) === 0) return;
    set.words.set(word, old | bits);
    if (!set.fresh) {
      set.fresh = new Map();
      this.tasks.push(() => {
        const { fresh } = set;
        set.fresh = undefined;
        for (const listener of set.listeners) listener(fresh);
      });
    }
    set.fresh.set(word, (set.fresh.get(word) ?? 0) | (bits & ~old));
  }

  add(set, vertex) {
    this.addWord(set, vertex >> 5, 1 << (vertex & 31));
  }

  /** Tells the listener of the set's members, now and later. */
  listen(set, listener) {
    this.steps++;
    set.listeners.push(listener);
    listener(set.words);
  }

  include(set, subset) {
    this.listen(subset, (words) => {
      for (const [word, bits] of words) this.addWord(set, word, bits);
    });
  }

  /** False if it gave up. */
  solve(maxSteps) {
    while (this.tasks.length > 0)
      for (const task of this.tasks.splice(0)) {
        if (this.steps > maxSteps) return false;
        task();
      }
    return true;
  }
}

/** The sorted targets of each vertex, or undefined if finding them takes more than `maxSteps`. */
export function bitsetOracle({ size, edges }, grammar, maxSteps = Infinity) {
  const constraints = new Constraints();
  const labels = new Set(edges.map(([, label]) => label));
  const indices = [...new Set([0, ...edges.map((edge) => edge[3] ?? 0)])];
  const leaving = new Map();
  for (const [from, label, to, index = 0] of edges) {
    cached(leaving, `${label} false ${from}`, () => []).push({ to, index });
    cached(leaving, `${label} true ${to}`, () => []).push({ to: from, index });
  }

  /** For a terminal, the edges that it can take from a vertex. */
  function edgesOf(body, isReversed) {
    if (typeof body !== "string" || Object.hasOwn(grammar, body)) return undefined;
    if (body.startsWith("^")) return edgesOf(body.slice(1), !isReversed);
    const forwards = body.replace(/_r(_i)?$/, "$1");
    if (forwards !== body && !labels.has(body)) return edgesOf(forwards, !isReversed);
    return (vertex) => leaving.get(`${body} ${isReversed} ${vertex}`) ?? [];
  }

  const known = new Map();
  const setsOf = (body, index, isReversed) =>
    cached(known, JSON.stringify([body, index, isReversed]), () => {
      // Rules refer to themselves, so a definition is looked into only when a set needs it.
      let define;
      return constraints.sets((set, vertex) => {
        define ??= definitionOf(body, index, isReversed);
        define(set, vertex);
      });
    });

  const unionOf = (parts) => (set, vertex) => {
    for (const part of parts) constraints.include(set, part(vertex));
  };
  const productOf = (first, rest) => (set, vertex) =>
    constraints.listen(first(vertex), (words) =>
      forEachMember(words, (middle) => constraints.include(set, rest(middle))),
    );

  function definitionOf(body, index, isReversed) {
    const of = (part) => setsOf(part, index, isReversed);
    const [operator, ...written] = typeof body === "string" ? ["seq", body] : body;
    const parts = isReversed ? written.toReversed() : written;
    if (index === undefined && operator === "seq" && parts.some(isIndexed)) {
      const opening = isIndexed(parts[0]) && edgesOf(parts[0], isReversed);
      return (set, vertex) => {
        const choices = opening ? new Set(opening(vertex).map((edge) => edge.index)) : indices;
        for (const choice of choices) constraints.include(set, setsOf(body, choice, isReversed)(vertex));
      };
    }
    if (typeof body === "string") {
      const edgesAt = edgesOf(body, isReversed);
      if (edgesAt)
        return (set, vertex) => {
          for (const edge of edgesAt(vertex))
            if (!isIndexed(body) || edge.index === index) constraints.add(set, edge.to);
        };
      if (body.startsWith("^")) return unionOf([setsOf(body.slice(1), index, !isReversed)]);
      return unionOf([setsOf(grammar[body], isIndexed(body) ? index : undefined, isReversed)]);
    }
    if (operator === "|") return unionOf(parts.map(of));
    if (operator === "?") return unionOf([of(["seq"]), of(parts[0])]);
    if (operator === "*") return unionOf([of(["seq"]), of(["+", parts[0]])]);
    if (operator === "+") return productOf(of(parts[0]), of(["*", parts[0]]));
    if (parts.length === 0) return (set, vertex) => constraints.add(set, vertex);
    const rest = isReversed ? written.slice(0, -1) : written.slice(1);
    if (rest.length === 0) return unionOf([of(parts[0])]);
    return productOf(of(parts[0]), of(rest.length === 1 ? rest[0] : ["seq", ...rest]));
  }

  const start = setsOf("S", undefined, false);
  const answer = Array.from({ length: size }, (_, vertex) => start(vertex));
  if (!constraints.solve(maxSteps)) return undefined;
  return answer.map(({ words }) => {
    const targets = [];
    forEachMember(words, (target) => targets.push(target));
    return Uint32Array.from(targets).sort();
  });
}
