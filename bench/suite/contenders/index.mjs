// Every contender, by the kind of table that it enters. `needs` names what a machine may lack.
//
// `prepare(problem, tools)` does what is not timed, and resolves to:
//   run()           the work that is timed
//   answer(output)  what a run found, as answer.mjs puts it
//   free(output)    optional, and timed with the run
//   ownMs(output)   optional: the time of a run that measures itself
//   close()         optional
import { factorsOf } from "../products.mjs";
import { onBackend } from "./backends.mjs";
import { onGpuJs } from "./gpu-js.mjs";
import { onMathjs } from "./mathjs.mjs";
import { onBaseline, onEngine } from "./solvers.mjs";

const BACKENDS = ["wasm", "js", "webgpu"];

const contender = (name, prepare, ...needs) => ({
  name,
  prepare,
  needs: name.includes("webgpu") ? [...needs, "adapter"] : needs,
});

const multipliers = (kernel) =>
  [
    ...BACKENDS.map((name) => contender(name, onBackend(name, kernel))),
    ...(kernel === "boolean" ? [contender("webgpu/dense", onBackend("webgpu", "dense"))] : []),
    ...["cpu", "webasm", "webgpu"].map((mode) => contender(`gpu.js/${mode}`, onGpuJs(mode, kernel), "gpuJs")),
    ...["dense", "sparse"].map((storage) => contender(`mathjs/${storage}`, onMathjs(storage, kernel))),
  ].map(({ prepare, ...rest }) => ({ ...rest, prepare: (problem, tools) => prepare(factorsOf(problem), tools) }));

const onWasm = (algorithm, encoding) => onEngine({ algorithm, encoding, backend: "wasm" });

export const contenders = {
  boolean: multipliers("boolean"),
  agmy: multipliers("agmy"),
  query: [
    contender("auto", onEngine({})),
    ...BACKENDS.map((backend) => contender(`closure/${backend}`, onEngine({ algorithm: "closure", backend }))),
    ...["linear", "bidirected", "gll"].map((algorithm) => contender(algorithm, onEngine({ algorithm }))),
    ...["boolean", "agmy"].map((encoding) => contender(`sign-closure/${encoding}`, onWasm("sign-closure", encoding))),
    ...["circuit", "grid", "dyck-reduction"].map((algorithm) => contender(algorithm, onWasm(algorithm))),
    contender("graphblas", onBaseline, "baseline"),
  ],
};
