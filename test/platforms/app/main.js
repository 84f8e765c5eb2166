// Runs the checks that the command line or the page's address names, and prints what they give as JSON.
import { checks } from "./checks.js";

const isPage = typeof document !== "undefined";
const names = isPage ? location.search.slice(1).split(",") : process.argv.slice(2);
const outcomes = {};
for (const name of names)
  outcomes[name] = await checks[name]().catch((error) => ({ error: error.code, message: error.message }));

if (isPage) document.querySelector("output").textContent = JSON.stringify(outcomes);
else console.log(JSON.stringify(outcomes));
