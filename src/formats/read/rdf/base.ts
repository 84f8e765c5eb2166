// The parsers need a base to resolve relative IRIs, so that `<b>` and `<./b>` are one vertex. The IRIs then lose it
// again, so that names do not depend on where a file lies.

const SCHEME = "cfpq-base:";
const ROOT = `${SCHEME}//cfpq-base/`;
const FOLDER = "cfpq-base/";
/** So many times `../` are told apart. */
const DEPTH = 8;

export const BASE = ROOT + FOLDER.repeat(DEPTH);

/** The shortest reference that resolves to an IRI against `BASE`. */
export function withoutBase(iri: string): string {
  if (!iri.startsWith(SCHEME)) return iri;
  if (!iri.startsWith(ROOT)) return iri.slice(SCHEME.length);
  let depth = 0;
  while (depth < DEPTH && iri.startsWith(FOLDER, ROOT.length + depth * FOLDER.length)) depth++;
  return (depth === 0 ? "/" : "../".repeat(DEPTH - depth)) + iri.slice(ROOT.length + depth * FOLDER.length);
}
