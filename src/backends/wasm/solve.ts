// Hands a system to the kernels, a stratum at a time. Each fixpoint runs inside the module.
import type { IndexedEdges } from "../../graph/edges.js";
import type { Monitor } from "../../support/monitor.js";
import { type Definition, operandsOf, type System, strataOf } from "../system.js";
import type { WasmBackend } from "./backend.js";
import { type Address, Kind } from "./kernels.js";

/** The blocks that the kernels OR, a few milliseconds' worth, before they let the host look at the clock. */
const BLOCKS_PER_CALL = 2_000_000;

export async function solve(
  backend: WasmBackend,
  system: System,
  wanted: readonly number[],
  monitor: Monitor,
): Promise<Address[]> {
  const { instance, team } = backend;
  const { kernels } = instance;
  const { size, slots } = system;
  const strata = strataOf(system, wanted);
  const matrices = new Map<number, Address>();
  const at = (slot: number | undefined): Address => (slot === undefined ? 0 : (matrices.get(slot) as Address));
  const upload = ({ from, to, index }: IndexedEdges): Address => instance.upload([from.length], from, to, index);
  const copies: Address[] = [];

  function create(definition: Definition): Address {
    if (definition.kind === "edges") return instance.fromEdges(size, definition.edges.from, definition.edges.to);
    if (definition.kind === "matrix") return backend.addressOf(definition.matrix);
    return definition.kind === "identity" ? kernels.identity(size) : kernels.emptyMatrix(size);
  }

  function addEquation(slot: number): void {
    const definition = slots[slot];
    // An update cannot read the delta that it is writing, so an equation that needs its own reads it from a copy.
    let own: Address | undefined;
    const read = (operand: number | undefined): Address => {
      if (operand !== slot) return at(operand);
      own ??= kernels.emptyMatrix(size);
      return own;
    };
    if (definition.kind === "reach") {
      kernels.addEquation(at(slot), 0, 1);
      for (const { from, through } of definition.steps) kernels.addTerm(Kind.step, read(through), at(from));
    } else if (definition.kind === "sum") {
      kernels.addEquation(at(slot), read(definition.guard), 0);
      for (const term of definition.terms) {
        if (term.kind === "bracket") kernels.addBracket(upload(term.open), read(term.inner), upload(term.close));
        else if (term.kind === "product")
          kernels.addTerm(term.right === slot ? Kind.closure : Kind.product, read(term.left), at(term.right));
        else if (term.kind !== "copy") throw new Error(`the kernels have no ${term.kind}`);
        else if (term.source !== slot) kernels.addTerm(term.loopless ? Kind.loopless : Kind.copy, 0, at(term.source));
      }
    }
    if (own === undefined) return;
    copies.push(own);
    kernels.addEquation(own, 0, 0);
    kernels.addTerm(Kind.copy, 0, at(slot));
  }

  function drop(slot: number): void {
    if (slots[slot].kind !== "matrix") kernels.releaseMatrix(at(slot));
    matrices.delete(slot);
  }

  function endStratum(): void {
    kernels.endStratum();
    for (const copy of copies.splice(0)) kernels.releaseMatrix(copy);
  }

  const lastReader = new Map<number, readonly number[]>();
  for (const stratum of strata)
    for (const slot of stratum) for (const operand of operandsOf(slots[slot])) lastReader.set(operand, stratum);
  for (const slot of wanted) lastReader.delete(slot);

  try {
    for (const stratum of strata) {
      for (const slot of stratum) matrices.set(slot, create(slots[slot]));
      for (const slot of stratum) addEquation(slot);
      // The first slices are short, so that the host soon sees how many rounds a stratum is taking.
      for (let solved = false, budget = BLOCKS_PER_CALL / 64; !solved; budget = Math.min(2 * budget, BLOCKS_PER_CALL)) {
        solved = kernels.solveSome(budget) !== 0;
        monitor.rounds += kernels.takeRounds();
        await team.noteProgress(monitor);
        if (monitor.due) await monitor.pause(team.isArriving);
      }
      endStratum();
      for (const slot of stratum)
        for (const operand of operandsOf(slots[slot]))
          if (lastReader.get(operand) === stratum && matrices.has(operand)) drop(operand);
    }
    const answers = wanted.map((slot, place) =>
      slots[slot].kind === "matrix" || wanted.indexOf(slot) < place ? kernels.duplicate(at(slot)) : at(slot),
    );
    for (const slot of wanted) matrices.delete(slot);
    return answers;
  } finally {
    if (!instance.isBroken) {
      endStratum();
      for (const slot of matrices.keys()) drop(slot);
    }
  }
}
