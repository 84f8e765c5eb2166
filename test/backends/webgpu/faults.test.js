// A failure of the device must never look like convergence.
import { expect, test } from "vitest";
import { platformDevice } from "../../../src/backends/webgpu/device.js";
import { Engine, query } from "../../../src/index.js";
import { altered, intercepted, newDevice } from "../../support/devices.js";
import { SLOW_ON_TWO_CYCLES, twoCycles } from "../../support/graphs.js";
import { abortedInProgress } from "../../support/pauses.js";

const graph = twoCycles(9, 8);
const PAIRS = 9 * 8;
const solve = (options) => query(graph, SLOW_ON_TWO_CYCLES, { backend: "webgpu", ...options });
const failure = (code, words) => ({ name: "CfpqError", code, message: expect.stringMatching(words) });

test("a device destroyed at any moment is a clear error", async () => {
  const { submits } = (await solve()).details;
  for (const fatal of [1, 3, submits]) {
    const real = await newDevice();
    const device = intercepted(real, (number, submit) => {
      submit();
      if (number === fatal) real.destroy();
    });
    await expect(solve({ device })).rejects.toMatchObject(failure("device", /lost/));
  }
});

test("the platform's device is replaced once it is lost", async () => {
  const device = await platformDevice();
  device.destroy();
  await device.lost;
  expect((await solve()).count).toBe(PAIRS);
});

test("one invalid bind group is an error, though the others work", async () => {
  const real = await newDevice();
  let made = 0;
  const device = altered(real, {
    createBindGroup: (descriptor) => real.createBindGroup(++made === 4 ? { ...descriptor, entries: [] } : descriptor),
  });
  await expect(solve({ device })).rejects.toMatchObject(failure("device", /validation error/));
  expect((await solve({ device })).count).toBe(PAIRS);
});

test("submits that vanish without an error are noticed", async () => {
  const device = intercepted(await newDevice(), (number, submit) => number < 3 && submit());
  await expect(solve({ device })).rejects.toMatchObject(failure("device", /dropped work/));
});

test("a shader that does not compile is an error, and is not remembered", async () => {
  const real = await newDevice();
  let extra = "not WGSL";
  const device = altered(real, { createShaderModule: ({ code }) => real.createShaderModule({ code: code + extra }) });
  await expect(solve({ device })).rejects.toMatchObject(failure("device", /validation error/));
  extra = "";
  expect((await solve({ device })).count).toBe(PAIRS);
});

test("the device's lack of memory is reported as that", async () => {
  const real = await newDevice();
  const filters = [];
  let made = 0;
  const device = altered(real, {
    createBuffer(descriptor) {
      made++;
      return real.createBuffer(descriptor);
    },
    pushErrorScope: (filter) => filters.push(filter),
    popErrorScope: async () => (filters.pop() === "out-of-memory" && made === 9 ? { message: "no room" } : null),
  });
  await expect(solve({ device })).rejects.toMatchObject(failure("out-of-memory", /no room/));
});

test("the memory limit counts the device's buffers", async () => {
  const wide = Array.from({ length: 3000 }, (_, at) => [at, "a", at]);
  const run = (memoryLimit) => query(wide, "S -> a a", { backend: "webgpu", memoryLimit });
  await expect(run(2 ** 19)).rejects.toMatchObject(failure("out-of-memory", /memory limit of 512 KiB/));
  expect((await run(2 ** 24)).count).toBe(3000);
});

test("an abort stops a fixpoint", async () => {
  const stopped = abortedInProgress(({ rounds }) => rounds > 8);
  await expect(solve(stopped)).rejects.toMatchObject({ name: "AbortError" });
});

test("overlapping queries share an application's device, and leave nothing behind on it", async () => {
  const real = await newDevice();
  const live = new Set();
  const counts = { pipelines: 0, readbacks: 0 };
  const device = altered(real, {
    createComputePipelineAsync(descriptor) {
      counts.pipelines++;
      return real.createComputePipelineAsync(descriptor);
    },
    createBuffer(descriptor) {
      const buffer = real.createBuffer(descriptor);
      const { destroy, mapAsync } = buffer;
      live.add(buffer);
      return Object.defineProperties(buffer, {
        destroy: { value: () => live.delete(buffer) && destroy.call(buffer) },
        mapAsync: { value: (...range) => ++counts.readbacks && mapAsync.apply(buffer, range) },
      });
    },
  });
  const engine = new Engine({ backend: "webgpu", device });
  const run = () => engine.query(graph, SLOW_ON_TWO_CYCLES);

  real.pushErrorScope("validation");
  const { details } = await run();
  const { pipelines, readbacks } = counts;
  expect(details.readbacks).toBe(readbacks);
  expect((await Promise.all([run(), run(), run()])).map(({ count }) => count)).toEqual([PAIRS, PAIRS, PAIRS]);
  expect([counts.pipelines, live.size, await real.popErrorScope()]).toEqual([pipelines, 0, null]);
});
