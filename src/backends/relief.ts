// How a backend lets another one take over a stratum that it is solving in rounds.
import type { RowTable } from "./row-table.js";
import type { System } from "./system.js";

/** A stratum between two slices of its rounds. Looking at it does not disturb them. */
export interface Underway {
  readonly system: System;
  readonly stratum: readonly number[];
  /** Of the present state of one of its relations, or of an operand from an earlier stratum. */
  count(relation: number): number;
  read(relation: number): RowTable;
}

/** Pairs of each relation of the stratum, in its order. If it is not finished, the rounds go on from them. */
export interface Handback {
  readonly tables: readonly RowTable[];
  readonly isFinished: boolean;
}

/** Called as a stratum's rounds begin. What it gives is called after each slice, and mostly gives nothing. */
export type Relief = (underway: Underway) => () => Promise<Handback | undefined> | undefined;
