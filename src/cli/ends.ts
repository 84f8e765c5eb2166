// The flags that keep a command to chosen vertices.
import type { Command } from "commander";
import { readText } from "../formats/files.js";
import { isGuarded } from "../formats/spreadsheet.js";

export interface EndFlags {
  readonly from?: readonly string[];
  readonly to?: readonly string[];
  readonly fromFile?: readonly string[];
  readonly toFile?: readonly string[];
  readonly charset?: string;
}

const repeated = (value: string, before: readonly string[] = []): string[] => [...before, value];

export const withEnds = (command: Command): Command =>
  command
    .option("--from <vertex>", "keep to paths that start at this vertex (repeatable)", repeated)
    .option("--to <vertex>", "keep to paths that end at this vertex (repeatable)", repeated)
    .option("--from-file <file>", "the same as --from for each line of a file", repeated)
    .option("--to-file <file>", "the same as --to for each line of a file", repeated);

/** A line in quotes is a name as `query` writes one that has spaces around it, tabs or quotes. */
function unquoted(line: string): string {
  if (!/^".*"$/s.test(line)) return line;
  const name = line.slice(1, -1).replaceAll('""', '"');
  return isGuarded(name) ? name.slice(1) : name;
}

async function namesOf(
  names?: readonly string[],
  files?: readonly string[],
  charset?: string,
): Promise<string[] | undefined> {
  if (!names && !files) return undefined;
  const texts = await Promise.all((files ?? []).map((file) => readText(file, { charset })));
  const lines = texts.flatMap((text) => text.split("\n").map((line) => line.trim()));
  return (names ?? []).concat(lines.filter((line) => line !== "").map(unquoted));
}

export const endFiles = ({ fromFile = [], toFile = [] }: EndFlags): string[] => [...fromFile, ...toFile];

export const endOptions = async (flags: EndFlags): Promise<{ from?: string[]; to?: string[] }> => ({
  from: await namesOf(flags.from, flags.fromFile, flags.charset),
  to: await namesOf(flags.to, flags.toFile, flags.charset),
});
