// The errors that the loader can raise. Each is a function of the host that throws.

export declare function outOfMemory(): void;
export declare function tooManyNames(): void;
