// The product of signed matrices as Boolean products of their planes.
import type { Normalisation, Signed } from "../../backends/agmy.js";
import type { Matrix } from "../../backends/backend.js";
import { NO_EDGES } from "../../graph/edges.js";
import type { Summand } from "../workspace.js";
import type { Encoding } from "./encoding.js";

const [MINUS, ZERO, PLUS] = [0, 1, 2] as const;

/** For each plane of a product, the planes of the left and right factors that are multiplied into it. */
// biome-ignore format: a table
const PAIRS: Readonly<Record<Normalisation, Signed<readonly (readonly [number, number])[]>>> = {
  keep: [[[MINUS, ZERO], [ZERO, MINUS]], [[ZERO, ZERO], [PLUS, MINUS], [MINUS, PLUS]], [[PLUS, ZERO], [ZERO, PLUS]]],
  halve: [[[MINUS, MINUS]], [[ZERO, ZERO], [PLUS, MINUS], [MINUS, PLUS]], [[PLUS, PLUS]]],
  "halve-dyck": [[[MINUS, MINUS]], [[ZERO, ZERO], [PLUS, MINUS]], [[PLUS, PLUS]]],
};

export const boolean: Encoding = async (work, left, right, normalisation) => {
  const { size } = left[ZERO];
  const plane = (at: number): Promise<Matrix> => {
    const products = PAIRS[normalisation][at].flatMap(([first, second]): Summand[] =>
      left[first] && right[second] ? [[left[first], right[second]]] : [],
    );
    return products.length > 0 ? work.sum(...products) : work.matrix(size, NO_EDGES);
  };
  return [await plane(MINUS), await plane(ZERO), await plane(PLUS)];
};
