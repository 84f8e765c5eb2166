import { query } from "cfpq";
import { readGrammar, readGraph } from "cfpq/node";

console.log(JSON.stringify([...(await query(await readGraph("graph.txt"), await readGrammar("grammar.cfg")))]));
