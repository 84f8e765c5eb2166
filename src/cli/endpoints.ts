// The flags that choose vertices: the endpoints of paths, those to avoid, and the sets that a grammar tests.
import { type Command, InvalidArgumentError } from "commander";
import type { QueryOptions } from "../engine/options.js";
import { isGuarded } from "../formats/io/spreadsheet.js";
import { filledLines } from "../formats/io/text.js";
import { readText } from "../formats/read/files.js";
import { located } from "../support/errors.js";
import { warn } from "./terminal.js";

export interface SetFlags {
  readonly set?: readonly (readonly [name: string, file: string])[];
  readonly charset?: string;
  readonly ignoreUnknown?: boolean;
}

export interface EndpointFlags extends SetFlags {
  readonly from?: readonly string[];
  readonly to?: readonly string[];
  readonly fromFile?: readonly string[];
  readonly toFile?: readonly string[];
  readonly avoid?: readonly string[];
  readonly avoidFile?: readonly string[];
}

export const repeated = (value: string, before: readonly string[] = []): string[] => [...before, value];

export const withAvoid = (command: Command): Command =>
  command
    .option("--avoid <vertex>", "keep to paths that never touch this vertex (repeatable)", repeated)
    .option("--avoid-file <file>", "the same as --avoid for each line of a file", repeated);

export function withEndpoints(command: Command): Command {
  command
    .option("--from <vertex>", "keep to paths that start at this vertex (repeatable)", repeated)
    .option("--to <vertex>", "keep to paths that end at this vertex (repeatable)", repeated)
    .option("--from-file <file>", "the same as --from for each line of a file", repeated)
    .option("--to-file <file>", "the same as --to for each line of a file", repeated);
  return withAvoid(command);
}

/** A line in quotes is a name as `query` writes one that has spaces around it, tabs or quotes. */
function unquoted(line: string): string {
  if (!/^".*"$/s.test(line)) return line;
  const name = line.slice(1, -1).replaceAll('""', '"');
  return isGuarded(name) ? name.slice(1) : name;
}

async function namesIn(file: string, charset?: string): Promise<string[]> {
  const lines = filledLines(await readText(file, { charset, onWarning: warn }), 1);
  if (lines.length === 0) warn(located("the file names no vertex; write one on each line", { file }));
  return lines.map(({ text }) => unquoted(text.trim()));
}

async function namesOf(
  names?: readonly string[],
  files?: readonly string[],
  charset?: string,
): Promise<string[] | undefined> {
  if (!names && !files) return undefined;
  return [names ?? [], ...(await Promise.all((files ?? []).map((file) => namesIn(file, charset))))].flat();
}

export function setFile(text: string, before: SetFlags["set"] = []): SetFlags["set"] {
  const [, name, file] = /^([^\s=]+)=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Expected a name and a file, such as Clean=sanitizers.txt.");
  return [...before, [name, file]];
}

/** Several files for one name make one set. */
export async function setsIn({ set, charset }: SetFlags): Promise<Record<string, string[]> | undefined> {
  if (!set) return undefined;
  const sets = new Map<string, string[]>();
  for (const [name, file] of set) sets.set(name, (sets.get(name) ?? []).concat(await namesIn(file, charset)));
  return Object.fromEntries(sets);
}

export const endpointFiles = ({ fromFile = [], toFile = [], avoidFile = [], set = [] }: EndpointFlags): string[] => [
  ...fromFile,
  ...toFile,
  ...avoidFile,
  ...set.map(([, file]) => file),
];

export const endpointOptions = async (
  flags: EndpointFlags,
): Promise<Pick<QueryOptions, "from" | "to" | "avoid" | "ignoreUnknown">> => ({
  from: await namesOf(flags.from, flags.fromFile, flags.charset),
  to: await namesOf(flags.to, flags.toFile, flags.charset),
  avoid: await namesOf(flags.avoid, flags.avoidFile, flags.charset),
  ignoreUnknown: flags.ignoreUnknown,
});
