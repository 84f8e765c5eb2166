// Paths as a SARIF 2.1.0 log, which editors and code scanning show: a result for each path, with one code flow.
import { wrongValue } from "../support/options.js";
import type { Path } from "./path.js";

/** What the results say of themselves. */
export interface SarifOptions {
  /** The kind of finding, such as `sql-injection`. The default is `path`. */
  readonly ruleId?: string;
  /** What such a path means. It describes the rule, and opens each result's message. */
  readonly message?: string;
  /** The default is `warning`. */
  readonly level?: "error" | "warning" | "note";
}

interface Message {
  text: string;
}

interface Location {
  physicalLocation?: { artifactLocation: { uri: string }; region: { startLine: number; startColumn?: number } };
  logicalLocations: { name: string }[];
  message?: Message;
}

interface Finding {
  ruleId: string;
  level: NonNullable<SarifOptions["level"]>;
  message: Message;
  locations: Location[];
  codeFlows: { threadFlows: { locations: { location: Location }[] }[] }[];
}

interface Tool {
  driver: { name: string; rules: { id: string; shortDescription: Message }[] };
}

/** A SARIF 2.1.0 log with one run, ready for `JSON.stringify`. */
export interface SarifLog {
  $schema: string;
  version: "2.1.0";
  runs: [{ tool: Tool; results: Finding[] }];
}

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const DEFAULT_RULE = "path";

/** A path can be exponentially long. The code flow of one with this many edges or more has only its two ends. */
const MOST_STEPS = 10_000;

/** `file:line` or `file:line:column`, and then perhaps a space and any text. Lines count from 1. */
const POSITION = /^(.+?)(?<!:0):0*([1-9]\d{0,8})(?::(\d{1,9}))?(?:\s|$)/s;

/** In SARIF, a single brace marks a placeholder. */
const messageOf = (text: string): Message => ({ text: text.replace(/[{}]/g, "$&$&") });

const escaped = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

/** A relative path stays relative, which is how code scanning finds a file in its repository. */
function uriOf(file: string): string {
  // Half of a surrogate pair has no UTF-8 form to escape.
  const path = file.replace(/\p{Surrogate}/gu, "\ufffd").replaceAll("\\", "/");
  // A URL keeps its origin, and the escapes that it has already.
  const [origin] = /^[a-z][a-z\d+.-]+:\/\/[\w.-]*(?::\d+)?\/(?:[a-z]:\/)?/i.exec(path) ?? [];
  if (origin) return origin + escaped(path.slice(origin.length)).replace(/%25(?=[\da-f]{2})/gi, "%");
  if (/^[a-z]:\//i.test(path)) return `file:///${path.slice(0, 2)}${escaped(path.slice(2))}`;
  if (path.startsWith("//")) return `file:${escaped(path)}`;
  return path.startsWith("/") ? `file://${escaped(path)}` : escaped(path).replace(/^(?:\.\/)+(?=[^/])/, "");
}

function locationOf(vertex: string): Location {
  const logicalLocations = [{ name: vertex }];
  const [, file, line, column] = POSITION.exec(vertex) ?? [];
  if (file === undefined) return { logicalLocations };
  // SARIF counts columns from 1, so a column of 0 is taken to be unknown.
  const region = { startLine: Number(line), ...(Number(column) > 0 && { startColumn: Number(column) }) };
  return { physicalLocation: { artifactLocation: { uri: uriOf(file) }, region }, logicalLocations };
}

/** Each vertex of a path, with the edge that led to it. */
function stepsOf(path: Path): [vertex: string, text: string][] {
  const first: [string, string] = [path.from, `from ${path.from}`];
  if (path.length >= MOST_STEPS) return [first, [path.to, `${path.length} edges, too many to list, to ${path.to}`]];
  const later = Array.from(path, ([, label, to, index]): [string, string] => [
    to,
    `${label}${index === undefined ? "" : ` (${index})`} to ${to}`,
  ]);
  return [first, ...later];
}

/** @internal The result is shown at the path's end, or else at the last of its vertices that names a position. */
export function findingOf(path: Path, { ruleId, level = "warning", message }: SarifOptions): Finding {
  const steps = stepsOf(path);
  const [shownAt] = steps.findLast(([vertex]) => POSITION.test(vertex)) ?? [path.to];
  const locations = steps.map(([vertex, text]) => ({ location: { ...locationOf(vertex), message: messageOf(text) } }));
  const endpoints = `from ${path.from} to ${path.to}`;
  return {
    ruleId: ruleId || DEFAULT_RULE,
    level,
    message: messageOf(message ? `${message} (${endpoints})` : `A path leads ${endpoints}.`),
    locations: [locationOf(shownAt)],
    codeFlows: [{ threadFlows: [{ locations }] }],
  };
}

/** @internal Its list of results is the last thing in its JSON, so a writer can stream them into place. */
export function emptyLog(kinds: readonly SarifOptions[]): SarifLog {
  const rules = kinds.map(({ ruleId, message }) => ({
    id: ruleId || DEFAULT_RULE,
    shortDescription: messageOf(message || "A path that the grammar accepts"),
  }));
  return { $schema: SCHEMA, version: "2.1.0", runs: [{ tool: { driver: { name: "cfpq", rules } }, results: [] }] };
}

/** A SARIF 2.1.0 log with a code flow for each path. A vertex named `file:line[:column]` becomes a location. */
export async function toSarif(
  paths: Iterable<Path> | AsyncIterable<Path>,
  options: SarifOptions = {},
): Promise<SarifLog> {
  const refused = (value: unknown) => wrongValue("what toSarif is given", "a list of paths, as from findPaths", value);
  if (!(Symbol.iterator in Object(paths) || Symbol.asyncIterator in Object(paths))) throw refused(paths);
  const log = emptyLog([options]);
  for await (const path of paths) {
    if (!path?.derivation) throw refused(paths);
    log.runs[0].results.push(findingOf(path, options));
  }
  return log;
}
