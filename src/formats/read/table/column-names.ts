// The columns that a header, or an object's keys, name. The endpoints are found as a pair, since a table of `subject`
// and `object` may well have a `source` that says where each row came from.
import { type Asked, type Columns, columnsAt, NONE } from "./columns.js";

type Names = readonly string[];
type Endpoints = readonly [from: number, to: number];

/** The words for an edge's two endpoints, from the surest pair to the least sure. A suffix may follow either word. */
const END_WORDS = [
  ["subject|subj", "object|obj"],
  ["(?:node|vertex|id)1", "(?:node|vertex|id)2"],
  ["caller", "callee"],
  ["start(?=id|node|vertex)", "end(?=id|node|vertex)"],
  ["source|src", "target|tgt|dst|dest|destination"],
  ["from", "to"],
  ["origin", "dest|destination"],
  ["start(?=$|name)", "end(?=$|name)"],
];
const SUFFIXES = ["", "id", "node", "vertex", "name"];
/** Words that name the endpoints and the label only when all three are there. */
const TRIOS = [
  ["s", "o", "p"],
  ["head", "tail", "relation"],
  ["u", "v", "label"],
];
/** As in `personId:START_ID(Person)`, where the last part is the space of ids. */
export const NEO4J_END = /^[^:]*:(START|END)_ID(?:\((.*)\))?$/;
const NEO4J_LABEL = ":TYPE";

const whole = (words: string): RegExp => new RegExp(`^(?:${words})$`);
const END_NAMES = END_WORDS.map((pair) => pair.map((words) => whole(`(?:${words})(${SUFFIXES.join("|")})`)));
const LABEL_NAMES = [
  "(?:edge)?label|predicate|pred",
  "(?:relation|relationship|rel)(?:type|name)?|edgetype|property|interaction",
].map(whole);
/** These often name some other attribute. */
const VAGUE_LABEL_NAME = whole("type|kind|edge|symbol");
const INDEX_NAME = whole("index|idx");

function keyOf(name: string): string {
  if (name === NEO4J_LABEL) return name;
  return name
    .replace(NEO4J_END, "$1id")
    .toLowerCase()
    .replace(/[\s_:?#.-]/g, "");
}

const askedPosition = (wanted: string, names: Names): number =>
  names.includes(wanted) ? names.indexOf(wanted) : names.map(keyOf).indexOf(keyOf(wanted));

/** The names' keys, but for those that the user has given a role. */
function freeKeys(names: Names, asked: Asked): string[] {
  const taken = Object.values(asked.names).map(keyOf);
  return names.map(keyOf).map((key) => (taken.includes(key) ? "" : key));
}

/** For each pair of words, the position of each end's name with each suffix. */
const endPositions = (keys: Names): number[][][] =>
  END_NAMES.map((pair) =>
    pair.map((pattern) => {
      const suffixes = keys.map((key) => pattern.exec(key)?.[1]);
      return SUFFIXES.map((suffix) => suffixes.indexOf(suffix));
    }),
  );

const firstOf = (positions: readonly number[]): number => positions.find((at) => at !== NONE) ?? NONE;
const isWhole = (endpoints: Endpoints): boolean => !endpoints.includes(NONE);

/** The columns that each pair of words names, the surest first. Names with one suffix belong together. */
function pairedEndpoints(names: Names, asked: Asked): Endpoints[] {
  return endPositions(freeKeys(names, asked))
    .map(
      ([from, to]): Endpoints =>
        from.map((at, suffix): Endpoints => [at, to[suffix]]).find(isWhole) ?? [firstOf(from), firstOf(to)],
    )
    .filter(isWhole);
}

/** Either may be NONE. */
function endpointsOf(names: Names, asked: Asked): Endpoints {
  const positions = endPositions(freeKeys(names, asked));
  const [from, to] =
    pairedEndpoints(names, asked)[0] ?? [0, 1].map((end) => firstOf(positions.flatMap((pair) => pair[end])));
  const given = (wanted: string | undefined, found: number): number =>
    wanted === undefined ? found : askedPosition(wanted, names);
  return [given(asked.names.from, from), given(asked.names.to, to)];
}

/** The columns whose names say that they hold labels, the surest first. */
export function labelsOf(names: Names, asked: Asked): number[] {
  if (asked.names.label !== undefined) return [askedPosition(asked.names.label, names)].filter((at) => at !== NONE);
  const keys = freeKeys(names, asked);
  if (keys.includes(NEO4J_LABEL)) return [keys.indexOf(NEO4J_LABEL)];
  const positionsOf = (pattern: RegExp): number[] => [...keys.keys()].filter((at) => pattern.test(keys[at]));
  const vague = positionsOf(VAGUE_LABEL_NAME);
  return LABEL_NAMES.flatMap(positionsOf).concat(vague.length > 0 && asked.isFileLabel?.() ? [] : vague);
}

export const indexOf = (names: Names, asked: Asked): number =>
  asked.names.index === undefined
    ? freeKeys(names, asked).findIndex((key) => INDEX_NAME.test(key))
    : askedPosition(asked.names.index, names);

export const roleCount = (names: Names, asked: Asked): number =>
  [...endpointsOf(names, asked), labelsOf(names, asked)[0] ?? NONE, indexOf(names, asked)].filter((at) => at !== NONE)
    .length;

/** There may be no label among the columns. The first `surest` names are preferred to the others. */
export function namedColumns(names: Names, asked: Asked, surest = names.length): Columns | undefined {
  const choices = surest < names.length ? [names.slice(0, surest), names] : [names];
  const endpoints = choices.map((some) => endpointsOf(some, asked)).find(isWhole);
  const [label = NONE] = choices.flatMap((some) => labelsOf(some, asked));
  const index = indexOf(names, asked);
  if (asked.names.label !== undefined && label === NONE) return undefined;
  if (asked.names.index !== undefined && index === NONE) return undefined;
  if (endpoints) return columnsAt(...endpoints, label, index, names.length);
  const keys = freeKeys(names, asked);
  const [from, to, middle] = TRIOS.find((trio) => trio.every((word) => keys.includes(word))) ?? [];
  return from ? columnsAt(keys.indexOf(from), keys.indexOf(to), keys.indexOf(middle), index, names.length) : undefined;
}

/** A warning, if two pairs of names could be the endpoints. */
export function rivalEndpoints(names: Names, asked: Asked): string | undefined {
  if (asked.order || (asked.names.from ?? asked.names.to) !== undefined) return undefined;
  const [chosen, ...others] = pairedEndpoints(names, asked);
  const rival = others.find((endpoints) => !endpoints.some((at) => chosen.includes(at)));
  if (!rival) return undefined;
  const [[from, to], [otherFrom, otherTo]] = [chosen, rival].map((endpoints) => endpoints.map((at) => names[at]));
  return `edges are read from "${from}" to "${to}"; give columns: "from=${otherFrom},to=${otherTo}" if those are the ends`;
}
