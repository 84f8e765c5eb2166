/** Aborts on the first stop signal, with its name as the reason. A second signal ends the process as usual. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  function stop(name: NodeJS.Signals): void {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    controller.abort(name);
  }
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return controller.signal;
}
