/** The position of the lowest set bit of a 32-bit word that is not zero. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);
