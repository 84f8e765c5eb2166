/** Throws through the module. Its state is then undefined, and the host drops the instance. */
export declare function outOfMemory(): void;
