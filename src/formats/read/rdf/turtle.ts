// Turtle, TriG, N-Triples and N-Quads, by the n3 package.
import type { GraphBuilder } from "../../../graph/builder.js";
import { CfpqError } from "../../../support/errors.js";
import type { TextReader } from "../../io/text.js";
import type { GraphOptions } from "../../options.js";
import { BASE, withoutBase } from "./base.js";
import { termFactory } from "./factory.js";
import { addQuad } from "./quads.js";

export async function readTurtle(reader: TextReader, builder: GraphBuilder, { file }: GraphOptions): Promise<void> {
  const { Parser } = await import("n3");
  const factory = await termFactory();
  // The parser takes any emitter of text, and calls back at once for each piece.
  const listeners: Record<string, (text?: string) => void> = {};
  const source = { on: (event: string, listener: () => void) => (listeners[event] = listener) };
  let fault: (Error & { context?: { line?: number } }) | undefined;
  new Parser({ factory, baseIRI: BASE, blankNodePrefix: "" }).parse(
    source as never,
    (error, quad) => {
      if (error) fault ??= error;
      else if (quad) addQuad(builder, quad);
    },
    (prefix, namespace) => builder.addPrefix(prefix, withoutBase(namespace.value)),
  );
  for (let isEnded = false; !isEnded && !fault; ) {
    const block = await reader.read();
    isEnded = !block;
    try {
      if (block) listeners.data(block.text);
      else listeners.end();
    } catch (error) {
      if (error instanceof CfpqError) throw error;
      fault ??= error as Error;
    }
  }
  if (!fault) return;
  const cause = fault.message.replace(/ on line \d+\.$/, "").slice(0, 200);
  throw new CfpqError("bad-graph", `not valid Turtle or N-Quads: ${cause}`, { file, line: fault.context?.line });
}
