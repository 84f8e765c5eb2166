// A worker engine: its answers, its errors, its progress and abort. It is left open, and must not keep the process alive.
import { CfpqError, Engine } from "cfpq";

const ring = (label, size) => {
  const vertex = (at) => (at % size === 0 ? "0" : `${label}${at}`);
  return Array.from({ length: size }, (_, at) => [vertex(at), label, vertex(at + 1)]);
};

export async function worker() {
  const engine = new Engine({ worker: true });
  const aborter = new AbortController();
  const options = { algorithm: "gll", signal: aborter.signal, onProgress: () => aborter.abort("at first progress") };
  const long = engine.query([...ring("a", 2000), ...ring("b", 2001)], "S -> a S b | a b", options);
  const aborted = await long.catch((reason) => (reason === aborter.signal.reason ? reason : Promise.reject(reason)));
  const result = await engine.query("x a y\ny a z", "S -> a+", { backend: "wasm" });
  const fault = await engine.query("x a y", "S -> a\nS -> (").catch((error) => error);
  return { aborted, pairs: [...result], fault: { isTyped: fault instanceof CfpqError, line: fault.line } };
}
