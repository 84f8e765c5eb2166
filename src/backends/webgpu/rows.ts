export const WORDS_PER_BLOCK = 4;
