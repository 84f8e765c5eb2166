// Sets up what the chosen contenders need, and notes why a machine lacks any of it.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { gpuEnvironment } from "../../scripts/software-gpu.mjs";
import { BASELINE_MODULES, buildBaseline } from "../baseline/baseline.mjs";
import { inRoot } from "../support/folders.mjs";
import { bundleSource } from "../support/internals.mjs";
import { BACKEND_MODULES } from "./contenders/backends.mjs";

/** Its optional `gl` is native code that often fails to build, and none of the modes timed here uses it. */
const INSTALL = "npm ci --ignore-scripts --omit=optional --no-audit --no-fund";

const manifest = (folder) => JSON.parse(readFileSync(inRoot(folder, "package.json"), "utf8"));

function findGpuJs(mayInstall) {
  const folder = "bench/node_modules/gpu.js";
  if (
    existsSync(inRoot(folder, "package.json")) &&
    manifest(folder).version === manifest("bench").dependencies["gpu.js"]
  )
    return {};
  if (!mayInstall) return { missing: "gpu.js is not installed, and --no-install was given" };
  console.error("Installing gpu.js in bench/node_modules");
  const { status } = spawnSync(INSTALL, { cwd: inRoot("bench"), shell: true, stdio: ["ignore", "ignore", "inherit"] });
  return status === 0 ? {} : { missing: `"${INSTALL}" failed in bench/` };
}

/** The contenders' processes inherit the adapter. A process of its own asks for it, as a driver may crash. */
function findAdapter(internals) {
  const probe = `const { adapterOf, platformDevice } = await import(${JSON.stringify(internals)});
    const found = await platformDevice().then(adapterOf, ({ message }) => ({ missing: message }));
    process.stdout.write(JSON.stringify(found), () => process.exit());`;
  try {
    Object.assign(process.env, gpuEnvironment());
    const options = { stdio: ["ignore", "pipe", "ignore"], timeout: 60_000 };
    const { name, isSoftware, missing } = JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "--eval", probe], options),
    );
    return missing ? { missing } : { adapter: { name, isSoftware } };
  } catch (error) {
    return { missing: `there is no WebGPU adapter (${error.signal ?? error.message.split("\n")[0]})` };
  }
}

/** Plain data, which is sent to each contender's process. */
export async function toolsFor(needs, scratch, mayInstall) {
  const internals = await bundleSource("suite", [...BACKEND_MODULES, ...BASELINE_MODULES]);
  const gpuJs = needs.has("gpuJs") ? findGpuJs(mayInstall) : {};
  const gpu = needs.has("adapter") ? findAdapter(internals) : {};
  const baseline = needs.has("baseline") ? buildBaseline(scratch) : {};
  return {
    scratch,
    internals,
    adapter: gpu.adapter,
    baseline: baseline.program,
    missing: { gpuJs: gpuJs.missing, adapter: gpu.missing, baseline: baseline.missing },
  };
}
