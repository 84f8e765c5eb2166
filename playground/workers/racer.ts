// The worker that times the backends. They all run one algorithm, so that only the backend differs.
import { type BackendName, explain, query } from "cfpq";
import { version } from "../../package.json";
import { Doctor, type OwnTimings } from "../../src/doctor/doctor.js";
import { bestOf } from "../../src/doctor/timing.js";
import { expose } from "../remote.js";
import { answer, faultOf, parse, type Question } from "./inputs.js";

const PATIENCE_MS = 2000;

const racer = {
  async time(question: Question, backend: BackendName) {
    const parsed = await parse(question);
    const { graph, grammars } = parsed;
    const options = {
      backend,
      start: question.start,
      memoryLimit: question.memoryLimit,
      algorithm: "closure",
    } as const;
    const adapter = backend === "webgpu" ? (await explain(graph, grammars[0], options)).reasons.gpu : undefined;
    const timing = await bestOf(() => answer(parsed, options), PATIENCE_MS);
    return { ...timing, adapter, name: `race, ${graph.edgeCount} edges` };
  },

  async report(own: OwnTimings): Promise<string> {
    let text = "";
    for await (const line of new Doctor({ query, explain }).report(version, own)) text += line;
    return text;
  },
};

export type Racer = typeof racer;
export type Timing = Awaited<ReturnType<Racer["time"]>>;

expose(racer, faultOf);
