// Solves a system for just the rows that chosen sources can come to read. There are two ways to bound those:
//   by search    needed-rows.ts follows each matrix apart. It is close, but many times slower than a backend
//   by reach     every matrix gets the vertices that the sources reach along the edges that can come before one
// Either way a demand is solved before what it demands, so the strata stay apart, and closures keep their single pass.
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

/** The relations that the outputs ones read, and themselves. */
function usedBy(relations: readonly Definition[], outputs: Iterable<number>): Set<number> {
  const used = new Set(outputs);
  for (const relation of used) for (const operand of operandsOf(relations[relation])) used.add(operand);
  return used;
}

/** What a path can walk before it comes to the row of a sum: whole relations, and the edges of brackets. */
interface Leading {
  readonly before: ReadonlySet<number>;
  readonly sides: readonly Edges[];
}

function leadingTo(relations: readonly Definition[], used: Iterable<number>): Leading {
  const isSum = (relation: number | undefined): boolean => relation !== undefined && relations[relation].kind === "sum";
  const firsts: number[] = [];
  const sides: Edges[] = [];
  for (const relation of used) {
    const definition = relations[relation];
    for (const step of definition.kind === "reach" ? definition.steps : [])
      if (isSum(step.through)) firsts.push(step.from);
    for (const term of definition.kind === "sum" ? definition.terms : [])
      if (term.kind === "product" && isSum(term.right)) firsts.push(term.left);
      else if (term.kind === "bracket") sides.push(term.open);
  }
  const before = usedBy(relations, firsts);
  for (const relation of before)
    for (const term of isSum(relation) ? (relations[relation] as Sum).terms : [])
      if (term.kind === "bracket") sides.push(term.close);
  return { before, sides };
}

/** The system with a demand on each sum that is `used`. */
function guarded(
  system: System,
  used: Iterable<number>,
  addGuard: (relations: Definition[], sum: number) => number,
): System {
  const relations = [...system.relations];
  for (const relation of used) {
    const definition = relations[relation];
    if (definition.kind === "sum") relations[relation] = { ...definition, demand: addGuard(relations, relation) };
  }
  return { ...system, relations };
}

const addEdges = (relations: Definition[], edges: Edges): number => relations.push({ kind: "edges", edges }) - 1;

function addReach(relations: Definition[], sources: Uint32Array, { before, sides }: Leading): number {
  const steps: Step[] = [{ from: addEdges(relations, loopsAt(sources)) }];
  const from = relations.push({ kind: "reach", steps }) - 1;
  for (const relation of before) if (relations[relation].kind === "edges") steps.push({ from, through: relation });
  for (const edges of new Set(sides)) steps.push({ from, through: addEdges(relations, edges) });
  return from;
}

/** A outputs relation is a set of vertices, or a sum of which only the `sources` rows are read. */
export async function solveGuarded(
  system: System,
  outputs: readonly number[],
  sources: Uint32Array,
  backend: Backend,
  { monitor, memoryLimit }: Context,
): Promise<Matrix[]> {
  const used = usedBy(system.relations, outputs);
  const leading = leadingTo(system.relations, used);
  async function byReach(): Promise<Matrix[]> {
    let reach: number | undefined;
    const addGuard = (relations: Definition[]): number => (reach ??= addReach(relations, sources, leading));
    return (await backend.solve(guarded(system, used, addGuard), outputs, monitor)).matrices;
  }
  // Where only edges come before a matrix, as in a linear grammar, a search would find about what they reach.
  if (![...leading.before].some((relation) => system.relations[relation].kind === "sum")) return byReach();

  const search = new NeededRows(system, outputs, sources);
  async function bySearch(): Promise<Matrix[]> {
    const addGuard = (relations: Definition[], sum: number): number => addEdges(relations, loopsAt(search.rowsOf(sum)));
    return (await backend.solve(guarded(system, used, addGuard), outputs, monitor)).matrices;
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
