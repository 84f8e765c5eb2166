/**
 * Imports a package that may not be installed. The name is a variable so that bundlers neither fail on it nor take it in.
 * A missing package rejects with the code `ERR_MODULE_NOT_FOUND`.
 */
export const importOptional = <Package>(name: string): Promise<Package> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ name);
