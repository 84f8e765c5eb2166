// The flags that choose how a query is solved.
import { type Command, InvalidArgumentError, Option } from "commander";
import { ALGORITHMS, BACKENDS, ENCODINGS, type QueryOptions } from "../engine/options.js";

export type SolverFlags = Pick<QueryOptions, "backend" | "algorithm" | "encoding" | "cost" | "threads" | "memoryLimit">;

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text) || !Number.isSafeInteger(Number(text)))
    throw new InvalidArgumentError("Expected a positive whole number.");
  return Number(text);
}

export function bytes(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([kmg])(?:i?b)?$/i.exec(text) ?? [];
  if (!(Number(amount) > 0)) throw new InvalidArgumentError("Expected a size such as 512M or 2G.");
  return Number(amount) * 1024 ** (1 + "kmg".indexOf(unit.toLowerCase()));
}

function cost(text: string): number {
  if (!/^(?:0|[+-]?1)$/.test(text)) throw new InvalidArgumentError("Expected -1, 0 or +1.");
  return Number(text);
}

const withBackend = (command: Command): Command =>
  command.addOption(
    new Option("--backend <name>", "where the matrices are multiplied").choices(BACKENDS).default("auto"),
  );

const withLimits = (command: Command): Command =>
  command
    .option("--threads <n>", "the most threads to use", positiveInteger)
    .option("--memory-limit <size>", "the most memory for the solver's own data, such as 512M or 2G", bytes);

/** The flags of a command that has one algorithm, on matrices. */
export const withMatrices = (command: Command): Command => withLimits(withBackend(command));

/** The flags that can hold for many queries. */
export const withEngine = (command: Command): Command =>
  withLimits(
    withBackend(command)
      .addOption(new Option("--algorithm <name>", "how the query is solved").choices(ALGORITHMS).default("auto"))
      .addOption(new Option("--encoding <name>", "how sign-closure holds its matrices").choices(ENCODINGS)),
  );

export const withCost = (command: Command): Command =>
  command.option("--cost <n>", "for one bracket pair, the paths that cost exactly -1, 0 or +1", cost);

export const withSolver = (command: Command): Command => withCost(withEngine(command));

export function solverOptions(flags: SolverFlags): QueryOptions {
  const { backend, algorithm, encoding, cost, threads, memoryLimit } = flags;
  return { backend, algorithm, encoding, cost, threads, memoryLimit };
}
