// CRC-32, as gzip and PNG have it. Browsers offer none, and Node only from 20.15.

const POLYNOMIAL = 0xedb88320;

/** Each byte's remainder, which is the XOR of those of its bits. */
const TABLE = new Int32Array(256);
for (let bit = 128, remainder = POLYNOMIAL; bit > 0; bit >>= 1) {
  for (let higher = 0; higher < 256; higher += 2 * bit) TABLE[higher + bit] = TABLE[higher] ^ remainder;
  remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
}

/** Signed. */
export function crc32(bytes: Uint8Array): number {
  let remainder = -1;
  for (let at = 0; at < bytes.length; at++) remainder = (remainder >>> 8) ^ TABLE[(remainder ^ bytes[at]) & 255];
  return ~remainder;
}
