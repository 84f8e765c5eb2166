/** Aborts at the first request to stop, with the signal's name, which leaves a second one its usual effect. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  function stop(name: NodeJS.Signals): void {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    controller.abort(name);
  }
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return controller.signal;
}
