// The report of `cfpq doctor` and of the playground: the platform, and each backend's correctness and speed.
// The library is handed in, so that a page can bundle this folder beside the package that it has already.
import { type Case, checkedCases, TIMED_FAMILIES } from "./cases.js";
import { describeRuntime, describeThreads } from "./platform.js";
import { bestOf, type Timing } from "./timing.js";

export const BACKENDS = ["wasm", "js", "webgpu"] as const;
type BackendName = (typeof BACKENDS)[number];

/** A case is repeated for about this long. */
const PATIENCE_MS = 150;
/** A family's next case can take 50 times as long, so a backend goes on to it only after a run this short. */
const QUICK_MS = 50;
/** A query that takes longer counts as a failure, so that a hung device still leaves a report. */
const LIMIT_MS = 30_000;

interface Options {
  readonly backend: BackendName;
  readonly algorithm: "closure";
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

type Answer = Iterable<[from: string, to: string]> & { readonly count: number; readonly solveMs: number };

export interface Library {
  query(graph: Case["edges"], grammar: string, options: Options): Promise<Answer>;
  explain(graph: Case["edges"], grammar: string, options: Options): Promise<{ reasons: { gpu: string } }>;
}

/** Timings that the caller took of a query of its own. */
export type OwnTimings = Partial<Record<BackendName, Timing & { readonly name: string }>>;

const field = (name: string, text: string): string => `${name.padEnd(9)}${text}\n`;
const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function timingLine(name: string, { count, ms, runs }: Timing): string {
  const pairs = `${count.toLocaleString("en")} pairs`;
  return `  ${name.padEnd(20)} ${pairs.padStart(16)} ${ms.toFixed(1).padStart(9)} ms, best of ${runs}\n`;
}

function checkCount({ name, count }: Case, found: number): void {
  if (found !== count) throw new Error(`a wrong answer on "${name}": ${found} pairs, not ${count}`);
}

function checkPairs(known: Case, answer: Answer): void {
  checkCount(known, answer.count);
  for (const [from, to] of answer)
    if (!known.isPair(Number(from), Number(to)))
      throw new Error(`a wrong answer on "${known.name}": (${from}, ${to}) is no pair`);
}

export class Doctor {
  /** The backends that gave a wrong answer or broke down. One that the platform lacks is not among them. */
  readonly failed: BackendName[] = [];

  constructor(private readonly library: Library) {}

  /** Each line as soon as it is known, so that a driver that crashes the process leaves the lines before it. */
  async *report(version: string, own: OwnTimings = {}): AsyncGenerator<string> {
    yield field("cfpq", version);
    yield field("runtime", describeRuntime());
    yield field("threads", describeThreads());
    yield field("adapter", await this.#adapter());
    for (const backend of BACKENDS) {
      const warnings = new Set<string>();
      yield "\n";
      try {
        yield* this.#examine({ backend, algorithm: "closure", onWarning: (message) => warnings.add(message) });
      } catch (error) {
        const isMissing = (error as { code?: string }).code === "unavailable";
        if (!isMissing) this.failed.push(backend);
        yield field(backend, `${isMissing ? "skipped" : "FAILED"}: ${messageOf(error)}`);
      }
      const timing = own[backend];
      if (timing) yield timingLine(timing.name, timing);
      for (const warning of warnings) yield `  warning: ${warning}\n`;
    }
  }

  #adapter(): Promise<string> {
    return this.library.explain([[0, "a", 1]], "S -> a", { backend: "webgpu", algorithm: "closure" }).then(
      ({ reasons }) => reasons.gpu.replace(/^everything runs on /, ""),
      () => "none",
    );
  }

  async *#examine(options: Options): AsyncGenerator<string> {
    const solve = ({ edges, grammar }: Case): Promise<Answer> =>
      this.library.query(edges, grammar, { ...options, signal: AbortSignal.timeout(LIMIT_MS) });
    const cases = checkedCases();
    for (const known of cases) checkPairs(known, await solve(known));
    yield field(options.backend, `ok: all ${cases.length} known answers are right`);
    for (const family of TIMED_FAMILIES)
      for (const make of family) {
        const known = make();
        const timing = await bestOf(() => solve(known), PATIENCE_MS);
        checkCount(known, timing.count);
        yield timingLine(known.name, timing);
        if (timing.ms > QUICK_MS) break;
      }
  }
}
