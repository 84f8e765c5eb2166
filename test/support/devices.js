// Real WebGPU devices that lie about their limits, or fail on cue.
import { onTestFinished } from "vitest";
import { create } from "webgpu";

/** Node aborts if this is collected while a device is in use. */
const gpu = create([]);

/** A device of the test's own, destroyed when the test ends. */
export async function newDevice() {
  const adapter = await gpu.requestAdapter();
  if (!adapter) throw new Error("these tests need a WebGPU adapter");
  const device = await adapter.requestDevice();
  onTestFinished(() => device.destroy());
  return device;
}

/** An object with some members replaced. */
export const altered = (real, members) =>
  new Proxy(
    {},
    {
      get(_, key) {
        const member = Object.hasOwn(members, key) ? members[key] : real[key];
        return typeof member === "function" ? member.bind(real) : member;
      },
    },
  );

/** WebGPU gives no device with less than the default limits, so this one claims less, and throws if they are passed. */
export function cramped(device, { bindingBytes, groups = 65_535 }) {
  const checkedPass = (pass) =>
    altered(pass, {
      dispatchWorkgroups(...counts) {
        if (Math.max(...counts) > groups) throw new Error(`a dispatch of ${counts} workgroups`);
        pass.dispatchWorkgroups(...counts);
      },
    });
  return altered(device, {
    limits: altered(device.limits, {
      maxStorageBufferBindingSize: bindingBytes,
      maxComputeWorkgroupsPerDimension: groups,
    }),
    createBindGroup(descriptor) {
      for (const { resource } of descriptor.entries)
        if ((resource.size ?? resource.buffer.size) > bindingBytes) throw new Error("an oversized binding");
      return device.createBindGroup(descriptor);
    },
    createCommandEncoder() {
      const encoder = device.createCommandEncoder();
      return altered(encoder, { beginComputePass: () => checkedPass(encoder.beginComputePass()) });
    },
  });
}

/** `onSubmit(number, submit)` takes the place of each submit. They are numbered from 1. */
export function intercepted(device, onSubmit) {
  let number = 0;
  const submit = (buffers) => onSubmit(++number, () => device.queue.submit(buffers));
  return altered(device, { queue: altered(device.queue, { submit }) });
}

export const named = (device, description, isFallbackAdapter = false) =>
  altered(device, { adapterInfo: { description, isFallbackAdapter } });
