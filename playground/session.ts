// One question at a time: solves it, fills the views, and says in the status line what is going on.
import { type Fault, Remote, STOPPED } from "./remote.js";
import { byId, counted, duration, element } from "./views/dom.js";
import { GraphView } from "./views/graph.js";
import { PairsView } from "./views/pairs.js";
import { PathView } from "./views/path.js";
import { showPlan } from "./views/plan.js";
import { Race } from "./views/race.js";
import type { Question } from "./workers/inputs.js";
import type { Pair, Solver } from "./workers/solver.js";

function setStatus(state: "busy" | "done" | "stopped" | "failed", text: string): void {
  document.body.dataset.state = state;
  byId("status").textContent = text;
}

export class Session {
  readonly #onFault: (fault: Fault) => void;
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

  constructor(onFault: (fault: Fault) => void) {
    this.#onFault = onFault;
    const report = (work: Promise<unknown>): void => void work.catch((fault) => this.#fail(fault));
    const choose = (pair: Pair): void => this.#track(this.#choose(pair));
    this.#graph = new GraphView(this.#solver, choose, report);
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
    byId("warnings").replaceChildren();
    const solved = await this.#solver.call("solve", question);
    const { count, solveMs, algorithm, backend, warnings } = solved;
    byId("warnings").replaceChildren(...warnings.map((warning) => element("li", "", warning)));
    showPlan(solved.plan);
    this.#race.clear();
    this.#path.say(count > 0 ? "Choose a pair." : "No path spells a word of the grammar.");
    const pairs = await this.#pairs.show();
    await this.#graph.show(solved);
    this.#answered = { question, count };
    byId("results").inert = false;
    setStatus("done", `${counted(count, "pair")} in ${duration(solveMs)}, by ${algorithm} on ${backend}`);
    if (this.#graph.isDrawn && count > 0) await this.#choose(pairs.find(([from, to]) => from !== to) ?? pairs[0]);
  }

  async #choose(pair: Pair): Promise<void> {
    const search = ++this.#searches;
    this.#pairs.choose(pair);
    this.#path.say("Searching…");
    const path = await this.#solver.call("shortestPath", pair).catch((fault: Fault) => fault);
    if (search !== this.#searches) return;
    if (!path || "message" in path) return this.#path.say((path ?? STOPPED).message);
    this.#path.show(path);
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

  #fail(fault: Fault): void {
    if (fault === STOPPED) return;
    setStatus("failed", fault.source ? `The ${fault.source} has an error` : fault.message);
    this.#onFault(fault);
  }
}
