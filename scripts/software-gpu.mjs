// A WebGPU adapter and a browser for a machine that has neither, from npm alone. @sparticuz/chromium carries SwiftShader
// (a Vulkan driver that runs on the CPU) and a headless Chromium, both for Linux x64.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const root = fileURLToPath(new URL("..", import.meta.url));
const source = join(root, "node_modules/@sparticuz/chromium");

export const hasSoftwareGpu = process.platform === "linux" && process.arch === "x64";

/** A cached folder with these archives in it. It is filled under another name, so nobody ever sees it half made. */
function unpacked(name, archives) {
  if (!hasSoftwareGpu) throw new Error(`npm supplies ${name} only for Linux x64`);
  const { version } = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  const cache = join(root, "node_modules/.cache/cfpq");
  const folder = join(cache, `${name}-${version}`);
  if (existsSync(folder)) return folder;
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  try {
    for (const archive of archives) {
      const input = brotliDecompressSync(readFileSync(join(source, "bin", `${archive}.br`)));
      if (archive.endsWith(".tar")) execFileSync("tar", ["-x", "--no-same-owner", "-C", draft], { input });
      else writeFileSync(join(draft, archive), input, { mode: 0o755 });
    }
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    // Another process may have finished first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

const libraryPath = (...folders) => [...folders, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);

function hasAdapter() {
  const probe = `const gpu = (await import("webgpu")).create([]); process.exit((await gpu.requestAdapter()) ? 0 : 1);`;
  const options = { cwd: root, stdio: "ignore", timeout: 30_000 };
  return spawnSync(process.execPath, ["--input-type=module", "--eval", probe], options).status === 0;
}

/** The variables to add to the environment of a new Node or Deno process: none if it would find an adapter anyway. */
export function gpuEnvironment() {
  if (hasAdapter()) return {};
  const folder = unpacked("swiftshader", ["swiftshader.tar"]);
  return { LD_LIBRARY_PATH: libraryPath(folder), VK_ICD_FILENAMES: join(folder, "vk_swiftshader_icd.json") };
}

/** Options for playwright-core's `chromium.launch` that give a headless browser with WebGPU. */
export function chromiumOptions() {
  const folder = unpacked("chromium", ["chromium", "swiftshader.tar", "al2023.tar"]);
  return {
    executablePath: join(folder, "chromium"),
    args: ["--enable-unsafe-webgpu", "--disable-background-networking", "--disable-component-update"],
    env: { ...process.env, LD_LIBRARY_PATH: libraryPath(folder, join(folder, "lib")) },
  };
}
