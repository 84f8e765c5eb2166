export function trimmed(text) {
  return text.trim();
}

export function commandOf(job) {
  return job.command;
}

export const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
