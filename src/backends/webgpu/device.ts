// Finds the platform's WebGPU device. One is opened on first use, and serves every query until it is lost.
import { CfpqError } from "../../support/errors.js";
import { importOptional } from "../../support/optional-package.js";

/** Some software adapters do not admit to being a fallback. */
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|softpipe|basic render|\bwarp\b|software/i;

export interface AdapterKind {
  readonly name: string;
  readonly isSoftware: boolean;
}

/** Node aborts if Dawn's entry point is collected while a device is in use, so it is held for good. */
let entryPoint: GPU | undefined;
let shared: Promise<GPUDevice> | undefined;
/** For the runtimes whose devices have no `adapterInfo`. */
const adapterInfos = new WeakMap<GPUDevice, GPUAdapterInfo>();

const unavailable = (why: string, cause?: unknown): CfpqError =>
  new CfpqError("unavailable", `WebGPU is not available: ${why}`, { cause });

async function findEntryPoint(): Promise<GPU> {
  if (globalThis.navigator?.gpu) return navigator.gpu;
  if (!globalThis.process?.versions?.node || "Deno" in globalThis)
    throw unavailable("there is no navigator.gpu; a browser has it only on https and localhost pages");
  try {
    return (await importOptional<{ create(flags: string[]): GPU }>("webgpu")).create([]);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code !== "ERR_MODULE_NOT_FOUND") throw unavailable(`the "webgpu" package does not load (${message})`, cause);
    throw unavailable('Node needs the optional "webgpu" package; run "npm install webgpu" where cfpq is installed');
  }
}

async function openDevice(): Promise<GPUDevice> {
  entryPoint ??= await findEntryPoint();
  const adapter = await entryPoint.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw unavailable("no adapter was found; check the GPU's driver, or use the wasm backend");
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
  adapterInfos.set(device, adapter.info);
  device.lost.then(() => {
    shared = undefined;
  });
  return device;
}

export function platformDevice(): Promise<GPUDevice> {
  shared ??= openDevice().catch((cause) => {
    shared = undefined;
    throw cause instanceof CfpqError ? cause : unavailable(`the adapter gave no device (${cause})`, cause);
  });
  return shared;
}

/**
 * Waits for the platform's device, if one is open, to finish its work. Dawn aborts Node if a thread ends before that.
 */
export const deviceIdle = async (): Promise<void> =>
  shared?.then((device) => device.queue.onSubmittedWorkDone()).catch(() => {});

export function adapterOf(device: GPUDevice): AdapterKind {
  const info: Partial<GPUAdapterInfo> = adapterInfos.get(device) ?? device.adapterInfo ?? {};
  const names = [info.vendor, info.architecture, info.device, info.description].filter(Boolean).join(" ");
  return {
    name: info.description || names || "an unnamed adapter",
    isSoftware: info.isFallbackAdapter === true || SOFTWARE_NAMES.test(names),
  };
}
