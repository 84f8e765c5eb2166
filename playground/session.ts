// One question at a time: solves it, fills the views, and says in the status line what is going on.
import { type Remark, Remote, STOPPED } from "./remote.js";
import { byId, counted, duration } from "./views/dom.js";
import { GraphView } from "./views/graph.js";
import { PairsView } from "./views/pairs.js";
import { PathView } from "./views/path.js";
import { showPlan } from "./views/plan.js";
import { Race } from "./views/race.js";
import type { Question } from "./workers/inputs.js";
import type { Pair, Solver } from "./workers/solver.js";

const EDITORS = { graph: "graph", grammar: "grammar", second: "second grammar" };

/** Puts a fault, or else the warnings, in the editors. */
type Mark = (fault: Remark | undefined, warnings: readonly Remark[]) => void;

export function setStatus(state: "busy" | "done" | "stopped" | "failed", text: string): void {
  document.body.dataset.state = state;
  byId("status").textContent = text;
}

export class Session {
  readonly #mark: Mark;
  readonly #solver = new Remote<Solver>(
    () => new Worker(new URL("./workers/solver.ts", import.meta.url), { type: "module" }),
  );
  readonly #race = new Race();
  readonly #graph: GraphView;
  readonly #pairs: PairsView;
  readonly #path: PathView;
  /** The question whose result the solver holds. */
  #answered: { readonly question: Question; readonly count: number } | undefined;
  /** The solves, searches and races in progress. */
  #tasks = 0;
  #searches = 0;

  constructor(mark: Mark) {
    this.#mark = mark;
    const report = (work: Promise<unknown>): void => void work.catch((fault) => this.#fail(fault));
    const choose = (pair: Pair): void => this.#track(this.#choose(pair));
    this.#graph = new GraphView(this.#solver, choose);
    this.#pairs = new PairsView(this.#solver, choose, report);
    this.#path = new PathView(this.#solver, report);
  }

  solve(question: Question): void {
    this.#answered = undefined;
    this.cancel();
    setStatus("busy", "Solving…");
    this.#track(this.#solve(question));
  }

  race(): void {
    if (this.#answered) this.#track(this.#race.run(this.#answered.question, this.#answered.count));
  }

  /** Resolves once the report is on the page. */
  report(): Promise<string> {
    const report = this.#race.report();
    this.#track(report.then(() => {}));
    return report;
  }

  /** Stops whatever is in progress. A finished result is kept. */
  cancel(): void {
    this.#race.stop();
    if (this.#answered) return void this.#solver.call("dropSearch").catch((fault) => this.#fail(fault));
    this.#solver.stop();
    this.#graph.stop();
    if (this.#tasks > 0) setStatus("stopped", STOPPED.message);
  }

  async #solve(question: Question): Promise<void> {
    byId("results").inert = true;
    const solved = await this.#solver.call("solve", question);
    const { count, solveMs, algorithm, backend, warnings } = solved;
    this.#mark(undefined, warnings);
    showPlan(solved);
    byId("path-title").textContent = question.second ? "Shortest path in the first grammar" : "Shortest path";
    this.#race.clear();
    this.#path.say(count > 0 ? "Choose a pair." : "No path spells a word of the grammar.");
    const pairs = await this.#pairs.show();
    await this.#graph.show(solved);
    this.#answered = { question, count };
    byId("results").inert = false;
    const pairCount = `${question.second && count > 0 ? "At most " : ""}${counted(count, "pair")}`;
    setStatus("done", `${pairCount} in ${duration(solveMs)}, by ${algorithm} on ${backend}`);
    if (count > 0) await this.#choose(pairs.find(([from, to]) => from !== to) ?? pairs[0]);
  }

  async #choose(pair: Pair): Promise<void> {
    const search = ++this.#searches;
    this.#pairs.choose(pair);
    this.#path.say("Searching…");
    const path = await this.#solver.call("shortestPath", pair).catch((fault: Remark) => fault);
    if (search !== this.#searches) return;
    if (!path) return this.#path.say(STOPPED.message);
    if ("message" in path) this.#path.say(`No path can be shown: ${path.message}`);
    else this.#path.show(path);
    await this.#graph.light(pair);
  }

  /** Offers Cancel for as long as the work lasts. */
  #track(work: Promise<void>): void {
    const count = (change: number): void => {
      this.#tasks += change;
      byId("cancel").ariaDisabled = String(this.#tasks === 0);
    };
    count(1);
    work.catch((fault) => this.#fail(fault)).finally(() => count(-1));
  }

  #fail(fault: Remark): void {
    if (fault === STOPPED) return;
    setStatus("failed", fault.source ? `The ${EDITORS[fault.source]} has an error` : fault.message);
    if (!this.#answered) this.#mark(fault, []);
  }
}
