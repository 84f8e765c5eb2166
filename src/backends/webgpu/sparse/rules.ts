// Turns a stratum's equations into rules, each of which derives from the changes of one relation:
//   Δ(L·R) = ΔL·R ∪ L·ΔR      Δ(A ∩ B) = (ΔA ∩ B) ∪ (A ∩ ΔB)      Δ(A ∖ B) = ΔA ∖ B
// All the pairs of a known left operand are changes. A known right one is whole from the start, so they meet all of it.
import { getOrInsert } from "../../../support/collections.js";
import { levelsOf } from "../levels.js";
import { type Operation, operandsOfOperation, type Stratum } from "../stratum.js";
import type { WordMatrix } from "../words.js";
import { bracketOf } from "./bracket.js";
import { FAMILIES } from "./control.js";
import { isWorthTiling, tilesOf } from "./tiles.js";

/** In the order of their numbers in kernels/sparse/. Those that are not the name of a family are wordwise. */
export const KINDS = [
  ...FAMILIES,
  "copy",
  "loopless",
  "intersection",
  "difference",
  "rows",
  "columns",
  "transpose",
] as const;
/** A few short of the most rules that kernels/sparse/take.wgsl looks through for one change. */
const MANY_RULES = 250;

export interface Rule {
  readonly kind: (typeof KINDS)[number];
  /** Relations are named by their places in the list of them. */
  readonly into: number;
  readonly other?: number;
  /** What it reads in the program, given where that will lie, and the most cells that one item finds there. */
  readonly dataAt?: (offset: number) => { readonly words: Uint32Array; readonly widest: number };
}

/** A relation on the device. */
export interface Placed {
  /** Its number in the stratum, unless it only serves a rule. */
  readonly relation?: number;
  readonly isUnknown?: boolean;
  /** The pairs that it starts with. */
  readonly value?: WordMatrix;
  readonly levels?: Uint32Array;
  /** Those that read its changes. */
  readonly rules: Rule[];
}

export function placedRelationsOf(stratum: Stratum): Placed[] {
  const { size, equations, known } = stratum;
  const levels = levelsOf(stratum);
  const places = new Map([...new Set([...equations.keys(), ...known.keys()])].map((its, place) => [its, place]));
  const placed = Array.from(
    places.keys(),
    (relation): Placed => ({
      relation,
      isUnknown: equations.has(relation),
      value: known.get(relation),
      levels: levels.get(relation),
      rules: [],
    }),
  );
  const placeOf = (relation: number): number => places.get(relation) as number;
  const add = (source: number, rule: Rule): unknown => placed[source].rules.push(rule);
  /** A new relation that this kind of rule derives from another. */
  function derivedFrom(source: number, kind: Rule["kind"]): number {
    add(source, { kind, into: placed.length });
    return placed.push({ rules: [] }) - 1;
  }
  const [copies, transposes] = [new Map<number, number>(), new Map<number, number>()];
  /** Whose changes to read: the relation's, or once it has many rules, those of a copy. */
  function sourceOf(relation: number): number {
    const source = copies.get(relation) ?? placeOf(relation);
    if (placed[source].rules.length < MANY_RULES) return source;
    return copies.set(relation, derivedFrom(source, "copy")).get(relation) as number;
  }

  function addProduct(left: number, right: number, into: number): void {
    const value = equations.has(right) ? undefined : known.get(right);
    if (value && isWorthTiling(value))
      add(left, { kind: "tiled factor", into, dataAt: (offset) => tilesOf(value, offset) });
    else add(left, { kind: "left factor", into, other: placeOf(right) });
    if (value) return;
    // The same change must reach the transpose and meet the right factor, or a pair could slip between the two.
    const other = getOrInsert(transposes, left, () => derivedFrom(left, "transpose"));
    add(sourceOf(right), { kind: "right factor", into, other });
  }

  function addRules(operation: Operation, into: number): void {
    const source = sourceOf(operandsOfOperation(operation)[0]);
    if (operation.kind === "bracket")
      add(source, {
        kind: "bracket",
        into,
        dataAt: (offset) => bracketOf(size, operation.open, operation.close, offset),
      });
    else if (operation.kind === "diagonal") add(source, { kind: operation.of, into });
    else if (operation.kind === "transpose") add(source, { kind: "transpose", into });
    else if (operation.kind === "copy") add(source, { kind: operation.loopless ? "loopless" : "copy", into });
    else if (operation.kind === "product") addProduct(source, operation.right, into);
    else {
      const { kind, left, right } = operation;
      add(source, { kind, into, other: placeOf(right) });
      if (equations.has(right)) add(sourceOf(right), { kind, into, other: placeOf(left) });
    }
  }
  for (const [relation, operations] of equations) for (const its of operations) addRules(its, placeOf(relation));
  return placed;
}
