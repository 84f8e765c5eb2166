import type { Normalisation, Signed } from "../../backends/agmy.js";
import type { Matrix } from "../../backends/backend.js";
import type { Workspace } from "../workspace.js";

/** The edges of cost −1, 0 and +1. The first and the last are undefined where there are no such edges. */
export type Factor = readonly [minus: Matrix | undefined, zero: Matrix, plus: Matrix | undefined];

/** A way to multiply matrices of signed edges. All give the same planes. */
export type Encoding = (
  work: Workspace,
  left: Factor,
  right: Factor,
  normalisation: Normalisation,
) => Promise<Signed<Matrix>>;
