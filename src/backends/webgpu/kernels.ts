// WGSL has no imports, so each kernel is joined here to the declarations that it shares.
import * as wgsl from "../../generated/kernels.js";
import type { Kernel } from "./commands.js";

const onTiles = (name: string, ...parts: string[]): Kernel => ({ name, code: [wgsl.tilesWgsl, ...parts].join("\n") });
const deriving = (name: string, code: string, { sharesRows = false } = {}): Kernel =>
  onTiles(name, `const SHARES_ROWS = ${sharesRows};`, wgsl.inboxWgsl, wgsl.putWgsl, wgsl.visitWgsl, code);

export const kernels = {
  bracket: deriving("bracket", wgsl.bracketWgsl),
  copy: deriving("copy", wgsl.copyWgsl),
  diagonal: deriving("diagonal", wgsl.diagonalWgsl),
  difference: deriving("difference", wgsl.differenceWgsl),
  kronecker: deriving("kronecker", wgsl.kroneckerWgsl),
  productLeft: deriving("product-left", wgsl.productLeftWgsl),
  productRight: deriving("product-right", wgsl.productRightWgsl, { sharesRows: true }),
  transpose: deriving("transpose", wgsl.transposeWgsl, { sharesRows: true }),
  scatter: onTiles("scatter", wgsl.inboxWgsl, wgsl.putWgsl, wgsl.scatterWgsl),
  place: onTiles("place", wgsl.inboxWgsl, wgsl.placeWgsl),
  merge: onTiles("merge", wgsl.inboxWgsl, wgsl.mergeWgsl),
  count: onTiles("count", wgsl.countWgsl),
};
