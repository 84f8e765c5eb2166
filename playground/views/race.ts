// The backends, timed one after another on the visitor's hardware.
import type { BackendName } from "cfpq";
import { BACKENDS, type OwnTimings } from "../../src/doctor/doctor.js";
import { type Remark, Remote, STOPPED } from "../remote.js";
import type { Question } from "../workers/inputs.js";
import type { Racer, Timing } from "../workers/racer.js";
import { byId, counted, duration, element } from "./dom.js";

/** A software adapter can take minutes over what the others do in a moment. */
const LIMIT_S = 30;

/** A backend's timing, or a sentence that says why it has none. */
type Standing = Timing | string;

function render(standings: ReadonlyMap<BackendName, Standing>, expected: number): void {
  const slowest = Math.max(...[...standings.values()].map((each) => (typeof each === "string" ? 0 : each.ms)));
  const rows = [...standings].map(([backend, standing]) => {
    const row = element("li", "", element("strong", "", backend));
    if (typeof standing === "string") row.append(element("span", "note hint", standing));
    else if (standing.count !== expected)
      row.append(element("span", "note wrong", `disagrees: it found ${counted(standing.count, "pair")}`));
    else {
      const bar = element("span", "bar");
      bar.style.width = `${(100 * standing.ms) / slowest}%`;
      const notes = [counted(standing.count, "pair"), `best of ${standing.runs}`, standing.adapter].filter(Boolean);
      row.append(bar, element("span", "time", duration(standing.ms)), element("span", "note hint", notes.join("; ")));
    }
    return row;
  });
  byId("standings").replaceChildren(...rows);
}

export class Race {
  readonly #racer = new Remote<Racer>(
    () => new Worker(new URL("../workers/racer.ts", import.meta.url), { type: "module" }),
  );

  /** Of the last race, for the report. */
  #timings: OwnTimings = {};

  /** A backend gets a time only if it finds the expected number of pairs. */
  async run(question: Question, expected: number): Promise<void> {
    if (this.#racer.isBusy) return;
    const standings = new Map<BackendName, Standing>(BACKENDS.map((backend) => [backend, "not run"]));
    for (const backend of BACKENDS) {
      render(standings.set(backend, "running…"), expected);
      const limit = setTimeout(() => this.#racer.stop({ message: `stopped after ${LIMIT_S} s` }), 1000 * LIMIT_S);
      const outcome = await this.#racer.call("time", question, backend).catch((fault: Remark) => fault);
      clearTimeout(limit);
      render(standings.set(backend, "ms" in outcome ? outcome : outcome.message), expected);
      if (outcome === STOPPED) return;
      if ("ms" in outcome) this.#timings[backend] = outcome;
    }
  }

  /** What `cfpq doctor` prints, with the times of the last race. A race in progress ends, since it would spoil the times. */
  async report(): Promise<string> {
    const shown = byId("report");
    this.stop();
    shown.textContent = "Checking and timing each backend…";
    try {
      const text = await this.#racer.call("report", this.#timings);
      shown.textContent = text;
      return text;
    } catch (fault) {
      // A later report may have taken this one's place.
      if (!this.#racer.isBusy) shown.textContent = "";
      throw fault;
    }
  }

  stop(): void {
    this.#racer.stop();
  }

  clear(): void {
    this.#timings = {};
    byId("standings").replaceChildren();
    byId("report").textContent = "";
  }
}
