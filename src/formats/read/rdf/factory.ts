import type { DataFactory } from "n3";

/** An RDF/JS factory that names anonymous nodes the same on every reading, and unlike any that a file could name. */
export async function termFactory(): Promise<typeof DataFactory> {
  const { DataFactory: factory } = await import("n3");
  let count = 0;
  return { ...factory, blankNode: (name?: string) => factory.blankNode(name || `#${++count}`) };
}
