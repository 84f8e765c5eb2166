import { exec } from "node:child_process";
import { commandOf, quote, trimmed } from "./shell.js";

export function ping(req) {
  const host = trimmed(req.query.host);
  exec(`ping ${host}`);
  exec(trimmed("uptime"));
}

export function run(req) {
  const job = { log: "date" };
  job.command = req.body.command;
  exec(commandOf(job));
  exec(job.log);
}

export function list(req) {
  exec(`ls ${quote(req.query.folder)}`);
}
