// Each of these throws.

export declare function outOfMemory(): void;
export declare function tooManyNames(): void;
