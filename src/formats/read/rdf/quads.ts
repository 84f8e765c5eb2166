// RDF statements as edges. The graph that a quad belongs to is ignored.
import type { EdgeSink } from "../../../graph/assemble.js";
import { isTerm, type Quad, type Term, termName } from "../../../graph/terms.js";
import { withoutBase } from "./base.js";

export type { Quad };

export const isQuad = (value: Partial<Quad>): value is Quad =>
  isTerm(value.subject) && isTerm(value.predicate) && isTerm(value.object);

const nameOf = (term: Term): string => termName(term, withoutBase);

export function addQuad(builder: EdgeSink, { subject, predicate, object }: Quad): void {
  builder.add(nameOf(subject), nameOf(predicate), nameOf(object));
}
