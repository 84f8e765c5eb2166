// Hands a system to the kernels, a stratum at a time. Each fixpoint runs inside the module.
import type { IndexedEdges } from "../../graph/edges.js";
import type { Monitor } from "../../support/monitor.js";
import type { SolveOptions } from "../backend.js";
import { type Definition, operandsOf, type System, strataOf } from "../system.js";
import type { WasmBackend } from "./backend.js";
import { type Address, Kind } from "./kernels.js";

/** The blocks that the kernels OR, a few milliseconds' worth, before they let the host look at the clock. */
const BLOCKS_PER_CALL = 2_000_000;

export async function solve(
  backend: WasmBackend,
  system: System,
  outputs: readonly number[],
  monitor: Monitor,
  { budget = Infinity }: SolveOptions,
): Promise<{ addresses: Address[]; isFinished: boolean }> {
  const { instance, team } = backend;
  const { kernels } = instance;
  const { size, relations } = system;
  const strata = strataOf(system, outputs);
  const matrices = new Map<number, Address>();
  const at = (relation: number | undefined): Address =>
    relation === undefined ? 0 : (matrices.get(relation) as Address);
  const upload = ({ from, to, index }: IndexedEdges): Address => instance.upload([from.length], from, to, index);
  const copies: Address[] = [];

  function create(definition: Definition): Address {
    if (definition.kind === "edges") return instance.fromEdges(size, definition.edges.from, definition.edges.to);
    if (definition.kind === "matrix") return backend.addressOf(definition.matrix);
    return definition.kind === "identity" ? kernels.identity(size) : kernels.emptyMatrix(size);
  }

  function addEquation(relation: number): void {
    const definition = relations[relation];
    // An update cannot read the delta that it is writing, so an equation that needs its own reads it from a copy.
    let own: Address | undefined;
    const read = (operand: number | undefined): Address => {
      if (operand !== relation) return at(operand);
      own ??= kernels.emptyMatrix(size);
      return own;
    };
    if (definition.kind === "reach") {
      kernels.addEquation(at(relation), 0, 1);
      for (const { from, through } of definition.steps) kernels.addTerm(Kind.step, read(through), at(from));
    } else if (definition.kind === "sum") {
      kernels.addEquation(at(relation), read(definition.demand), 0);
      for (const term of definition.terms) {
        if (term.kind === "bracket") kernels.addBracket(upload(term.open), read(term.inner), upload(term.close));
        else if (term.kind === "product")
          kernels.addTerm(term.right === relation ? Kind.closure : Kind.product, read(term.left), at(term.right));
        else if (term.kind !== "copy") throw new Error(`the kernels have no ${term.kind}`);
        else if (term.source !== relation)
          kernels.addTerm(term.loopless ? Kind.loopless : Kind.copy, 0, at(term.source));
      }
    }
    if (own === undefined) return;
    copies.push(own);
    kernels.addEquation(own, 0, 0);
    kernels.addTerm(Kind.copy, 0, at(relation));
  }

  function drop(relation: number): void {
    if (relations[relation].kind !== "matrix") kernels.releaseMatrix(at(relation));
    matrices.delete(relation);
  }

  function endStratum(): void {
    kernels.endStratum();
    for (const copy of copies.splice(0)) kernels.releaseMatrix(copy);
  }

  const lastReader = new Map<number, readonly number[]>();
  for (const stratum of strata)
    for (const relation of stratum)
      for (const operand of operandsOf(relations[relation])) lastReader.set(operand, stratum);
  for (const relation of outputs) lastReader.delete(relation);

  let work = 0;
  try {
    for (const stratum of strata) {
      for (const relation of stratum) matrices.set(relation, create(relations[relation]));
      for (const relation of stratum) addEquation(relation);
      // The kernels report only whether a slice of work was enough. Slices start short, so that little goes uncounted.
      for (let solved = false, slice = BLOCKS_PER_CALL / 64; !solved; slice = Math.min(2 * slice, BLOCKS_PER_CALL)) {
        if (work > budget) return { addresses: outputs.map(() => kernels.emptyMatrix(size)), isFinished: false };
        solved = kernels.solveSome(slice) !== 0;
        if (!solved) work += slice;
        monitor.rounds += kernels.takeRounds();
        await team.noteProgress(monitor);
        if (monitor.due) await monitor.pause(team.isArriving);
      }
      endStratum();
      for (const relation of stratum)
        for (const operand of operandsOf(relations[relation]))
          if (lastReader.get(operand) === stratum && matrices.has(operand)) drop(operand);
    }
    const addresses = outputs.map((relation, place) =>
      relations[relation].kind === "matrix" || outputs.indexOf(relation) < place
        ? kernels.duplicate(at(relation))
        : at(relation),
    );
    for (const relation of outputs) matrices.delete(relation);
    return { addresses, isFinished: true };
  } finally {
    if (!instance.isBroken) {
      endStratum();
      for (const relation of matrices.keys()) drop(relation);
    }
  }
}
