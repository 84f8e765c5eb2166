// Solves a system for just the rows that chosen sources can come to read. There are two ways to bound those:
//   by search    needed-rows.ts follows each matrix apart. It is close, but many times slower than a backend
//   by reach     every matrix gets the vertices that the sources reach along the edges that can come before one
// Either way a guard is solved before what it guards, so the strata stay apart, and closures keep their single pass.
//
// A short search settles small questions. Otherwise the backend starts by reach, which costs no more than all pairs.
// If that is slow, as it is where a chain has a quadratic answer, the search goes on, and the backend starts again.
import type { Backend, Matrix } from "../../backends/backend.js";
import { type Definition, operandsOf, type Step, type System } from "../../backends/system.js";
import { type Edges, loopsAt } from "../../graph/edges.js";
import type { Context } from "../algorithm.js";
import { NeededRows } from "./needed-rows.js";

/** A short search takes this many steps, which is a millisecond or two in code that has not been compiled yet. */
const FEW_STEPS = 1024;
/** About as long as a whole search takes on a graph of 100,000 vertices. */
const MS_BY_REACH = 150;
const START_AGAIN = Symbol();

type Sum = Definition & { kind: "sum" };

/** The slots that the wanted ones read, and themselves. */
function usedBy(slots: readonly Definition[], wanted: Iterable<number>): Set<number> {
  const used = new Set(wanted);
  for (const slot of used) for (const operand of operandsOf(slots[slot])) used.add(operand);
  return used;
}

/** What a path can walk before it comes to the row of a sum: whole slots, and the edges of brackets. */
interface Leading {
  readonly before: ReadonlySet<number>;
  readonly sides: readonly Edges[];
}

function leadingTo(slots: readonly Definition[], used: Iterable<number>): Leading {
  const isSum = (slot: number | undefined): boolean => slot !== undefined && slots[slot].kind === "sum";
  const firsts: number[] = [];
  const sides: Edges[] = [];
  for (const slot of used) {
    const definition = slots[slot];
    for (const step of definition.kind === "reach" ? definition.steps : [])
      if (isSum(step.through)) firsts.push(step.from);
    for (const term of definition.kind === "sum" ? definition.terms : [])
      if (term.kind === "product" && isSum(term.right)) firsts.push(term.left);
      else if (term.kind === "bracket") sides.push(term.open);
  }
  const before = usedBy(slots, firsts);
  for (const slot of before)
    for (const term of isSum(slot) ? (slots[slot] as Sum).terms : [])
      if (term.kind === "bracket") sides.push(term.close);
  return { before, sides };
}

/** The system with a guard on each sum that is `used`. */
function guarded(
  system: System,
  used: Iterable<number>,
  addGuard: (slots: Definition[], sum: number) => number,
): System {
  const slots = [...system.slots];
  for (const slot of used) {
    const definition = slots[slot];
    if (definition.kind === "sum") slots[slot] = { ...definition, guard: addGuard(slots, slot) };
  }
  return { ...system, slots };
}

const addEdges = (slots: Definition[], edges: Edges): number => slots.push({ kind: "edges", edges }) - 1;

function addReach(slots: Definition[], sources: Uint32Array, { before, sides }: Leading): number {
  const steps: Step[] = [{ from: addEdges(slots, loopsAt(sources)) }];
  const from = slots.push({ kind: "reach", steps }) - 1;
  for (const slot of before) if (slots[slot].kind === "edges") steps.push({ from, through: slot });
  for (const edges of new Set(sides)) steps.push({ from, through: addEdges(slots, edges) });
  return from;
}

/** A wanted slot is a set of vertices, or a sum of which only the `sources` rows are read. */
export async function solveGuarded(
  system: System,
  wanted: readonly number[],
  sources: Uint32Array,
  backend: Backend,
  { monitor, memoryLimit }: Context,
): Promise<Matrix[]> {
  const used = usedBy(system.slots, wanted);
  const leading = leadingTo(system.slots, used);
  function byReach(): Promise<Matrix[]> {
    let reach: number | undefined;
    const addGuard = (slots: Definition[]): number => (reach ??= addReach(slots, sources, leading));
    return backend.solve(guarded(system, used, addGuard), wanted, monitor);
  }
  // Where only edges come before a matrix, as in a linear grammar, a search would find about what they reach.
  if (![...leading.before].some((slot) => system.slots[slot].kind === "sum")) return byReach();

  const search = new NeededRows(system, wanted, sources);
  function bySearch(): Promise<Matrix[]> {
    const addGuard = (slots: Definition[], sum: number): number => addEdges(slots, loopsAt(search.rowsOf(sum)));
    return backend.solve(guarded(system, used, addGuard), wanted, monitor);
  }
  if (search.run(FEW_STEPS)) return bySearch();
  // A start by reach might not fit.
  if (memoryLimit !== undefined) return (await search.finish(monitor)) ? bySearch() : byReach();
  async function goOn(): Promise<void> {
    if (await search.finish(monitor)) throw START_AGAIN;
  }
  try {
    return await monitor.withInterlude(MS_BY_REACH, goOn, byReach);
  } catch (error) {
    if (error !== START_AGAIN) throw error;
    return bySearch();
  }
}
