// The package as users get it. Its suites run from this one file so that they share one `npm pack`.
import { afterAll, beforeAll } from "vitest";
import { install, remove } from "./project.js";
import "./package.js";
import "./runtimes.js";
import "./releases.js";
import "./hosts.js";
import "./browser.js";

beforeAll(install);
afterAll(remove);
