const UNITS = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];

/** To four figures, in the largest unit that it reaches. */
export function printBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(1, bytes)) / 10), UNITS.length - 1);
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${UNITS[power]}`;
}
