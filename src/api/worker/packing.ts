// Carries graphs, grammars and results between threads. A structured clone forgets prototypes and private fields, so an
// instance travels as its class's position in `CODECS` and its state. Pairs stay compressed all the way.
import { Partition } from "../../algorithms/bidirected/partition.js";
import { RowTable } from "../../backends/row-table.js";
import { Embedded, Restricted } from "../../engine/views.js";
import { Grammar } from "../../grammar/grammar.js";
import { DeclaredVertices } from "../../graph/declared.js";
import { Graph } from "../../graph/graph.js";
import { Names } from "../../graph/names.js";
import { tagOf } from "../../support/options.js";
import { Result } from "../result.js";

interface Codec<Instance = unknown, State = unknown> {
  readonly prototype: Instance;
  stateOf(instance: Instance): State;
  revive(state: State): Instance;
}

const codec = <Instance, State>(
  { prototype }: { prototype: Instance },
  stateOf: (instance: Instance) => State,
  revive: (state: State) => Instance,
): Codec => ({ prototype, stateOf, revive });

/** For a class whose state is all in its public fields. One with private methods needs a `blank` from its constructor. */
const byFields = (type: { prototype: object }, blank = (): object => Object.create(type.prototype)): Codec =>
  codec(
    type,
    (instance) => ({ ...instance }),
    (fields) => Object.assign(blank(), fields),
  );

const CODECS: readonly Codec[] = [
  ...[Graph, Grammar, Restricted, Embedded].map((type) => byFields(type)),
  byFields(DeclaredVertices, () => new DeclaredVertices()),
  byFields(RowTable, () => RowTable.of(0, () => new Uint32Array(0))),
  codec(
    Names,
    (names) => names.layout,
    ({ keys, text }) => Names.adopt(keys, text),
  ),
  codec(
    Partition,
    ({ classOf }) => classOf,
    (classOf) => new Partition(classOf),
  ),
  codec(
    Result,
    (result) => ({ held: result.held, report: { ...result } }),
    ({ held, report }) => new Result(held, report),
  ),
];

/** Keys that no record of ours has. */
const CODEC = "\0codec";
const SHARED = "\0shared";

/** The event loop turns after so many bytes have been copied, which takes a few milliseconds. */
const BYTES_A_TURN = 2 ** 23;

type Change = (value: unknown) => unknown;

/** A copy of an array, a map or a record, with each value changed. Under Jest, a message's maps are of another realm. */
function mapValues(holder: object, change: Change): object {
  if (Array.isArray(holder)) return holder.map((value) => change(value));
  if (tagOf(holder) === "Map")
    return new Map(Array.from(holder as Map<unknown, unknown>, ([key, value]) => [key, change(value)]));
  if (tagOf(holder) === "Set") return holder;
  const isInstance = Object.getPrototypeOf(Object.getPrototypeOf(holder) ?? Object.prototype) !== null;
  if (isInstance) throw new Error(`a ${holder.constructor.name} has no codec, so it cannot pass between threads`);
  return Object.fromEntries(Object.entries(holder).map(([key, value]) => [key, change(value)]));
}

/** What both threads have of a graph that one of them keeps, in one order. These objects are never sent again. */
export const sharedWith = (graph: Graph | undefined): unknown[] =>
  graph ? [graph, ...Object.values(graph.parts)] : [];

export interface Packed {
  readonly packed: unknown;
  /** The buffers in `packed`, for `postMessage` to move. */
  readonly transfer: ArrayBuffer[];
}

/** The value stays usable, except for its row tables, which give up their rows so that these are never held twice. */
export async function pack(value: unknown, shared: readonly unknown[] = []): Promise<Packed> {
  const done = new Map<unknown, unknown>(shared.map((object, position) => [object, { [SHARED]: position }]));
  const transfer = new Set<ArrayBuffer>();
  const copies: [from: Uint8Array, to: Uint8Array][] = [];

  function packArray(array: ArrayBufferView, mayMove: boolean): ArrayBufferView {
    const { buffer, byteOffset, byteLength } = array;
    // An empty array may be a constant that other tables use.
    if (mayMove && byteLength > 0 && buffer instanceof ArrayBuffer) {
      transfer.add(buffer);
      return array;
    }
    const copy = new Uint8Array(byteLength);
    copies.push([new Uint8Array(buffer, byteOffset, byteLength), copy]);
    transfer.add(copy.buffer);
    return new (array.constructor as new (buffer: ArrayBuffer) => ArrayBufferView)(copy.buffer);
  }

  function packObject(object: object, mayMove: boolean): unknown {
    if (ArrayBuffer.isView(object)) return packArray(object, mayMove);
    const position = CODECS.findIndex(({ prototype }) => prototype === Object.getPrototypeOf(object));
    if (position < 0) return mapValues(object, (item) => packValue(item, mayMove));
    return { [CODEC]: position, state: packValue(CODECS[position].stateOf(object), object instanceof RowTable) };
  }

  function packValue(item: unknown, mayMove: boolean): unknown {
    if (typeof item !== "object" || item === null) return item;
    if (!done.has(item)) done.set(item, packObject(item, mayMove));
    return done.get(item);
  }

  const packed = packValue(value, false);
  await copyInTurns(copies);
  return { packed, transfer: [...transfer] };
}

async function copyInTurns(copies: readonly (readonly [from: Uint8Array, to: Uint8Array])[]): Promise<void> {
  let copied = 0;
  for (const [from, to] of copies)
    for (let at = 0; at < from.length; at += BYTES_A_TURN) {
      const piece = from.subarray(at, at + BYTES_A_TURN);
      to.set(piece, at);
      copied += piece.length;
      if (copied < BYTES_A_TURN) continue;
      copied = 0;
      await new Promise((resume) => setTimeout(resume));
    }
}

export function unpack<Value>(packed: unknown, shared: readonly unknown[] = []): Value {
  const done = new Map<unknown, unknown>();

  function unpackObject(object: object): unknown {
    if (SHARED in object) return shared[object[SHARED] as number];
    if (CODEC in object && "state" in object) return CODECS[object[CODEC] as number].revive(unpackValue(object.state));
    return mapValues(object, unpackValue);
  }

  function unpackValue(item: unknown): unknown {
    if (typeof item !== "object" || item === null || ArrayBuffer.isView(item)) return item;
    if (!done.has(item)) done.set(item, unpackObject(item));
    return done.get(item);
  }

  return unpackValue(packed) as Value;
}
