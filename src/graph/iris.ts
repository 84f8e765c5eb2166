// Labels that are IRIs, which a grammar may write as `<IRI>`, as `prefix:name` or by their local name.
import { getOrInsert, groupBy } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";

/** Only its keys are read. */
type Labels = ReadonlyMap<string, unknown>;
/** The namespaces of each prefix. */
type Prefixes = ReadonlyMap<string, ReadonlySet<string>> | undefined;

/** For the prefixes that a file does not declare, as N-Triples cannot. */
const USUAL_PREFIXES: ReadonlyMap<string, string> = new Map([
  ["rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"],
  ["rdfs", "http://www.w3.org/2000/01/rdf-schema#"],
  ["owl", "http://www.w3.org/2002/07/owl#"],
  ["skos", "http://www.w3.org/2004/02/skos/core#"],
  ["foaf", "http://xmlns.com/foaf/0.1/"],
  ["dc", "http://purl.org/dc/elements/1.1/"],
  ["dcterms", "http://purl.org/dc/terms/"],
]);
const IRI = /^<?(?:[a-z][a-z\d+.-]*:\/\/|(?:urn|tag):|#)/i;

const unbracketed = (name: string): string => (name.startsWith("<") && name.endsWith(">") ? name.slice(1, -1) : name);

export const bracketed = (label: string): string => `<${unbracketed(label)}>`;

export function localName(name: string): string {
  const iri = unbracketed(name);
  return iri.slice(1 + Math.max(iri.lastIndexOf("#"), iri.lastIndexOf("/"), iri.lastIndexOf(":")));
}

const byLocalName = new WeakMap<Labels, ReadonlyMap<string, string[]>>();

export function localNamesOf(labels: Labels): ReadonlyMap<string, string[]> {
  return getOrInsert(byLocalName, labels, () =>
    groupBy(
      [...labels.keys()].filter((label) => IRI.test(label)),
      localName,
    ),
  );
}

export function candidatesFor(name: string, labels: Labels, prefixes: Prefixes): string[] {
  if (unbracketed(name) !== name) return [unbracketed(name)];
  const colon = name.indexOf(":");
  if (colon < 0) return localNamesOf(labels).get(name) ?? [];
  const prefix = name.slice(0, colon);
  const usual = USUAL_PREFIXES.get(prefix);
  const namespaces = [...(prefixes?.get(prefix) ?? (usual ? [usual] : []))];
  return namespaces.map((namespace) => namespace + name.slice(colon + 1)).flatMap((iri) => [iri, `<${iri}>`]);
}

/**
 * The label that a name which is not itself a label stands for.
 * @throws {CfpqError} `bad-grammar`, if it stands for several.
 */
export function iriFor(name: string, labels: Labels, prefixes: Prefixes): string | undefined {
  const found = candidatesFor(name, labels, prefixes).filter((label) => labels.has(label));
  if (found.length < 2) return found[0];
  const [first, second] = found.map(bracketed);
  const others = found.length > 2 ? `, and ${found.length - 2} more` : "";
  throw new CfpqError(
    "bad-grammar",
    `"${name}" stands for both ${first} and ${second}${others}; write the one that is meant as <IRI> or prefix:name`,
  );
}
