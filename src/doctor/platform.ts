// What the runtime says of itself. A report is made to be published, so nothing here names the user or the host.

/** The parts of Node's `process` that are read. Deno and Bun have them too. */
interface Process {
  readonly versions: Readonly<Record<string, string | undefined>>;
  readonly platform: string;
  readonly arch: string;
  getBuiltinModule?(name: "node:os"): { availableParallelism(): number; cpus(): { model: string }[] };
}

const host = (): Process | undefined => (globalThis as { process?: Process }).process;

export function describeRuntime(): string {
  const process = host();
  const name = ["Deno", "Bun", "Node"].find((each) => process?.versions?.[each.toLowerCase()]);
  if (!process || !name) return globalThis.navigator?.userAgent ?? "unknown";
  const processor = process.getBuiltinModule?.("node:os").cpus()[0]?.model.trim();
  const machine = [`${process.platform} ${process.arch}`, processor].filter(Boolean).join(", ");
  return `${name} ${process.versions[name.toLowerCase()]} on ${machine}`;
}

export function describeThreads(): string {
  const cores =
    globalThis.navigator?.hardwareConcurrency ?? host()?.getBuiltinModule?.("node:os").availableParallelism() ?? 1;
  const counted = cores === 1 ? "1 core" : `${cores} cores`;
  if (globalThis.crossOriginIsolated === false)
    return `${counted}; one thread, as the page is not cross-origin isolated`;
  if (typeof SharedArrayBuffer !== "function") return `${counted}; one thread, as there is no shared memory`;
  return `${counted}, with shared memory for worker threads`;
}
