// The AGMY product of two square parts of the factors. src/backends/agmy.ts explains the code.
//
// Each buffer holds three bit planes in turn, of 32·span rows of span words. A workgroup owns a 32 × 32 tile of the
// product, and each invocation 4 × 4 entries of it. The factors become integers only in workgroup memory, a tile at a
// time. The product only gains bits, so one dispatch for each part of the inner dimension adds up to the whole.

struct Parameters {
  leftCodes: vec3u,
  span: u32,
  rightCodes: vec3u,
  masks: vec3u,
}

@group(0) @binding(0) var<uniform> parameters: Parameters;
@group(0) @binding(1) var<storage, read> left: array<u32>;
@group(0) @binding(2) var<storage, read> right: array<u32>;
@group(0) @binding(3) var<storage, read_write> product: array<atomic<u32>>;

const TILE = 32u;
/** More words than a row of one part ever has, since the host bounds the work of a dispatch. */
const MAX_SPAN = 128u;
/** The vectors of four entries in a tile's row. */
const QUADS = 8u;
const LANES = vec4u(0u, 1u, 2u, 3u);

var<workgroup> leftTile: array<array<vec4u, QUADS>, TILE>;
var<workgroup> rightTile: array<array<vec4u, QUADS>, TILE>;

/** Where one word of a row is, in each plane. */
fn placesOf(row: u32, word: u32) -> vec3u {
  return (LANES.xyz * TILE * parameters.span + row) * parameters.span + word;
}

fn fourEntries(words: vec3u, quad: u32, codes: vec3u) -> vec4u {
  let shifts = 4u * quad + LANES;
  return ((vec4u(words.x) >> shifts) & vec4u(1u)) * codes.x
    + ((vec4u(words.y) >> shifts) & vec4u(1u)) * codes.y
    + ((vec4u(words.z) >> shifts) & vec4u(1u)) * codes.z;
}

@compute @workgroup_size(QUADS, QUADS)
fn main(
  @builtin(workgroup_id) tile: vec3u,
  @builtin(local_invocation_id) own: vec3u,
  @builtin(local_invocation_index) index: u32,
) {
  var found: array<vec4u, 4>;
  for (var inner = 0u; inner < min(parameters.span, MAX_SPAN); inner++) {
    let row = index % TILE;
    if (index < TILE) {
      let at = placesOf(TILE * tile.y + row, inner);
      let words = vec3u(left[at.x], left[at.y], left[at.z]);
      for (var quad = 0u; quad < QUADS; quad++) { leftTile[row][quad] = fourEntries(words, quad, parameters.leftCodes); }
    } else {
      let at = placesOf(TILE * inner + row, tile.x);
      let words = vec3u(right[at.x], right[at.y], right[at.z]);
      for (var quad = 0u; quad < QUADS; quad++) { rightTile[row][quad] = fourEntries(words, quad, parameters.rightCodes); }
    }
    workgroupBarrier();
    for (var block = 0u; block < QUADS; block++) {
      let first = rightTile[4u * block][own.x];
      let second = rightTile[4u * block + 1u][own.x];
      let third = rightTile[4u * block + 2u][own.x];
      let fourth = rightTile[4u * block + 3u][own.x];
      for (var at = 0u; at < 4u; at++) {
        let terms = leftTile[4u * own.y + at][block];
        found[at] |= terms.x * first + terms.y * second + terms.z * third + terms.w * fourth;
      }
    }
    workgroupBarrier();
  }
  for (var at = 0u; at < 4u; at++) {
    let places = placesOf(TILE * tile.y + 4u * own.y + at, tile.x);
    for (var plane = 0u; plane < 3u; plane++) {
      let bits = dot(min(found[at] & vec4u(parameters.masks[plane]), vec4u(1u)), vec4u(1u) << LANES);
      if (bits != 0u) { atomicOr(&product[places[plane]], bits << (4u * own.x)); }
    }
  }
}
