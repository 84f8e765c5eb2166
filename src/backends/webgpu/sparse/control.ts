// The host's side of the structures and constants in kernels/sparse/control.wgsl, which says what each field means.

const JOB = [
  "size",
  "stride",
  "capacity",
  "listCapacity",
  "maxSlice",
  "levelEnds",
  "lastLevel",
  "workLimit",
  "part",
] as const;

/** The lengths of the lists follow these fields, and then the widest row of each family. */
const CONTROL = [
  "head",
  "tail",
  "taken",
  "seed",
  "seeds",
  "level",
  "slice",
  "cells",
  "growing",
  "teamWork",
  "hasRefused",
  "rounds",
  "work",
] as const;

export const GROUP_SIZE = 128;
export const TEAM_SIZE = 8;
export const WINDOW = 32 * TEAM_SIZE;
export const NARROW = 32;
export const FAMILIES = ["wordwise", "left factor", "right factor", "bracket", "tiled factor"] as const;
export const LISTS = 2 * FAMILIES.length;
export const CROWDED = FAMILIES.length;
export const CONTROL_WORDS = CONTROL.length + LISTS + FAMILIES.length;

export type Job = Record<(typeof JOB)[number], number>;
export type Control = Record<(typeof CONTROL)[number], number>;

export const wordsOfJob = (job: Job): number[] => JOB.map((field) => job[field]);

export const controlOf = (words: Uint32Array): Control =>
  Object.fromEntries(CONTROL.map((field, at) => [field, words[at]])) as Control;

export function setControl(words: Uint32Array, fields: Partial<Control>): void {
  for (const [at, field] of CONTROL.entries()) words[at] = fields[field] ?? words[at];
}
