// Whether the process is the command's, where cfpq may take liberties that a library must not take with its host.
export let isOwnProcess = false;

export function claimProcess(): void {
  isOwnProcess = true;
}
