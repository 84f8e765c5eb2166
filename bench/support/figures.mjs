// Summaries of measurements, and how they are written.
import { availableParallelism, cpus, totalmem } from "node:os";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const whole = (value) => Math.round(value).toLocaleString("en");

/** Three significant digits, or all those before the point. */
export const figure = (value) => (value >= 99.95 ? whole(value) : value.toPrecision(3));

export function duration(ms) {
  if (ms >= 999.5) return `${figure(ms / 1000)} s`;
  return ms >= 0.9995 ? `${figure(ms)} ms` : `${figure(ms * 1000)} µs`;
}

export const markdownRow = (cells) => `| ${cells.join(" | ")} |`;

export const thisMachine = () => ({
  cpu: cpus()[0]?.model.trim() ?? "an unnamed processor",
  cores: availableParallelism(),
  memoryGiB: Math.round(totalmem() / 2 ** 30),
  platform: `${process.platform} ${process.arch}`,
  node: process.versions.node,
});

export const describeMachine = ({ cpu, cores, memoryGiB, platform, node }) =>
  `${cpu}, ${cores} cores, ${memoryGiB} GiB, ${platform}, Node ${node}`;
