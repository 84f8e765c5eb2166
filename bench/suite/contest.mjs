// Runs one contender on the problems of one table. It has a process to itself, so that it can be stopped at any
// point, and neither its garbage nor its crash touches another's figures.
import { fork } from "node:child_process";
import { once } from "node:events";

/** What a first run may take beyond the budget, to load and compile its code. Shaders take longest. */
const WARM_UP_MS = 500;
const SHADER_WARM_UP_MS = 3000;
/** The phases that are not timed are stopped only if they seem to hang. */
const PATIENCE_MS = 60_000;
const PATIENCE_BUDGETS = 10;
const KEPT_ERROR_CHARACTERS = 4000;

class Trial {
  #child = fork(new URL("trial.mjs", import.meta.url), { stdio: ["ignore", "ignore", "pipe", "ipc"] });
  #closed = once(this.#child, "close");
  #errors = "";
  #kill = () => this.#child.kill("SIGKILL");

  constructor() {
    process.on("exit", this.#kill);
    this.#child.stderr.on("data", (chunk) => {
      this.#errors = (this.#errors + chunk).slice(-KEPT_ERROR_CHARACTERS);
    });
  }

  async #crash() {
    const [status, signal] = await this.#closed;
    const cause = this.#errors.split("\n").find((line) => /^\S*( ERROR|Error)\b/.test(line));
    return { status: "failed", reason: cause ?? `its process ended with ${signal ?? status}` };
  }

  /** Resolves to the problem's cell. */
  async ask(request, runMs) {
    const patienceMs = PATIENCE_MS + PATIENCE_BUDGETS * runMs + request.tools.sampleMs;
    let timer;
    const answered = new Promise((resolve) => {
      const watch = (phase) => {
        clearTimeout(timer);
        const reason = phase === "run" ? undefined : `stopped in the phase "${phase}"`;
        timer = setTimeout(resolve, phase === "run" ? runMs : patienceMs, { status: "over budget", reason });
      };
      this.#child.on("message", ({ phase, cell }) => (cell ? resolve(cell) : watch(phase)));
      watch("prepare");
    });
    this.#child.send(request);
    const cell = await Promise.race([answered, this.#crash()]);
    clearTimeout(timer);
    this.#child.removeAllListeners("message");
    return cell;
  }

  async end() {
    this.#kill();
    await this.#closed;
    process.off("exit", this.#kill);
  }
}

/** Whether the cell of a smaller problem shows that a larger one is not worth trying. Time grows at least as size does. */
const rulesOut = ({ status, ms }, growth, budgetMs) =>
  status === "timed" ? ms * growth > budgetMs : ["over budget", "failed", "skipped"].includes(status);

/** A cell for each problem. They rise in size. */
export async function contest({ kind, problems }, { name, needs }, tools) {
  const missing = needs.map((need) => tools.missing[need]).find(Boolean);
  if (missing) return problems.map(() => ({ status: "missing", reason: missing }));
  const trial = new Trial();
  const cells = [];
  for (const [at, problem] of problems.entries()) {
    const runMs = tools.budgetMs + (at === 0 && needs.includes("adapter") ? SHADER_WARM_UP_MS : WARM_UP_MS);
    const isSkipped = at > 0 && rulesOut(cells[at - 1], problem.size / problems[at - 1].size, tools.budgetMs);
    const cell = isSkipped ? { status: "skipped" } : await trial.ask({ kind, name, problem, tools }, runMs);
    // Where there is no oracle, the first answer is what the others must match.
    problem.expected ??= cell.answer;
    cells.push(cell);
  }
  await trial.end();
  return cells;
}
