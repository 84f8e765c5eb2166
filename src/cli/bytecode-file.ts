import { statSync } from "node:fs";

/**
 * Where this very runtime's bytecode for a script is kept. V8 checks only its own version, so it accepts the bytecode of
 * another Node release, and then crashes (nodejs/node#62781). The binary's size tells two builds of one release apart.
 */
export function bytecodeFile(script: string): string {
  const { version, platform, arch, execPath } = process;
  return `${script}.${version}-${platform}-${arch}-${statSync(execPath).size}.bytecode`;
}
