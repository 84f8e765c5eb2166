import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { query } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";
import { edgesIn, faultIn, inPieces, linesOf, padded, read, repeated, withoutLoader } from "../support.js";

const grammar = "S -> knows";
const TWO = ["ann|knows|bob", "bob|knows|cat"];

describe("gives the edges of a clean list, with no warning, from", () => {
  test.each([
    ["from to label", "ann bob knows\nbob cat knows"],
    ["from label to", "ann knows bob\nbob knows cat\n"],
    ["label from to", "knows ann bob\nknows bob cat\n"],
    ["aligned columns", "  ann \t bob   knows  \n\n\tbob\t\tcat knows\n"],
    ["mixed line ends", "\r\nann bob knows\rbob cat knows\r\n\n"],
    ["comments", '# "a, b\n% one\nann bob knows # since 2001\n// two\nbob cat knows\n'],
    ["commas", "ann,bob,knows\nbob,cat,knows\n"],
    ["padded commas", "ann, bob, knows\nbob , cat\u00a0, knows\n"],
    ["bars", "ann|bob|knows\nbob|cat|knows\n"],
    ["a header in any case and order", "LABEL;Target;source\nknows;bob;ann\nknows;cat;bob\n"],
    ["an RDF header", "Subject\tPredicate\tObject\nann\tknows\tbob\nbob\tknows\tcat\n"],
    ["a Neo4j header", ":START_ID,:END_ID,:TYPE\nann,bob,knows\nbob,cat,knows\n"],
    ["a Gephi header", "Source,Target,Type,Id,Label\nann,bob,Directed,0,knows\nbob,cat,Directed,1,knows\n"],
    ["a label column of any name", "from,to,how\nann,bob,knows\nbob,cat,knows\n"],
    ["extra columns", 'id,from,note,to,label,w\n0,ann,"x,\ny",bob,knows,0.5\n1,bob,,cat,knows\n'],
    ["quotes", '"from","to","label"\r\n"ann","bob","knows"\r\n# say, "no\r\n"bob", "cat" ,knows'],
    ["a title and empty rows", "Who knows whom;;\n;;\nfrom;to;label\nann;bob;knows;\n;;\nbob;cat;knows;\n"],
    ["a title of three words", "Friends of ann\nfrom to label\nann bob knows\nbob cat knows\n"],
    ["a header of two lines", 'from,to,label,"a\nnote"\nann,bob,knows\nbob,cat,knows\n'],
    ["spaces on one line and tabs on the next", "ann bob knows\nbob\tcat\tknows\n"],
    ["Excel's sep=", "sep=;\nann;bob;knows\nbob;cat;knows\n"],
    ["files joined end to end", "from,to,label\nann,bob,knows\n\ufefffrom,to,label\nbob,cat,knows\n"],
  ])("%s", async (_, text) => {
    expect(await read(text, { grammar })).toMatchObject({ lines: TWO, warnings: [] });
    expect(await read(padded(text), { grammar })).toMatchObject({ lines: TWO, warnings: [] });
  });
});

test.each([
  ['"Ann Lee" knows "say ""hi"" \\"x\\""', 'Ann Lee|knows|say "hi" "x"'],
  ["'Ann Lee' knows O'Neil", "Ann Lee|knows|O'Neil"],
  ["Ann Lee\tSmith, J\tknows", "Ann Lee|knows|Smith, J"],
  ['"Smith, J","a""b\nc",knows', 'Smith, J|knows|a"b\nc'],
  ['5" disk,b,knows', '5" disk|knows|b'],
  ['"Weird Al" Y\t"a b"@en\tknows', '"Weird Al" Y|knows|"a b"@en'],
  ['rome knows "a b"@en', 'rome|knows|"a b"@en'],
  ["f(a,b) g(c,d) knows", "f(a,b)|knows|g(c,d)"],
  ["%1 //host knows", "%1|knows|//host"],
  ["<a> <knows> <b>", "<a>|<knows>|<b>"],
  ["[a] {b} knows", "[a]|knows|{b}"],
  ["0\t1\tload_i 5", "0|load_i|1|5"],
  ["0,1,load_i 05", "0|load_i|1|5"],
  ["0 1 call_i main", "0|call_i|1|main"],
  ["from to label\n0 1 load_i 5", "0|load_i|1|5"],
  ["index,from,to,label\n3,0,1,call_i", "0|call_i|1|3"],
  ["Edges\nann,bob,knows", "ann|knows|bob"],
  ["from,to,label,index\n0,1,call,main", "0|call|1|main"],
])("reads %j as %j", async (text, line) => {
  expect(await edgesIn(text, { grammar })).toEqual([line]);
  expect(await edgesIn(padded(text), { grammar })).toEqual([line]);
});

test("a delimiter says that the text is a table", async () => {
  expect(await edgesIn("[1, 2, 3];[4];knows", { delimiter: ";", grammar })).toEqual(["[1, 2, 3]|knows|[4]"]);
});

test("names that mean something to JavaScript are ordinary names", async () => {
  const names = [
    "__proto__",
    "constructor",
    "007",
    "7",
    "7.0",
    "-0",
    "0",
    "18446744073709551616",
    "18446744073709551617",
  ];
  const text = repeated(400, (at) => `${names[at % 8]} ${names[(at % 8) + 1]} __proto__\n`);
  const pairs = [...(await query(text, "S -> __proto__"))];
  expect(pairs).toEqual(names.slice(1).map((name, at) => [names[at], name]));
});

describe("a first line", () => {
  test.each([
    ["source target knows\ntarget cat knows", 2],
    ["start end knows\nann bob knows", 2],
    ["source sink edge\nsink source edge", 2],
    ["source target edge\ntarget source edge", 2],
    ["entry exit knows\n1 2 knows\n2 3 knows\n3 4 knows", 4],
    ["ann bob knows\nsource target type", 2],
    ["s p o\no knows s", 2],
    ["ann knows bob\ns p o", 2],
    ['[["start", "type", "end"], ["end", "knows", "x"]]', 2],
    ['[["s", "p", "o"], ["x", "knows", "y"]]', 2],
  ])("stays an edge in %j", async (text, count) => {
    expect(await edgesIn(text, { grammar: "S -> knows | edge" })).toHaveLength(count);
  });

  test("of unknown words above numbers is a header, with a warning", async () => {
    const { lines, warnings } = await read("Von;Nach;Art\n1;2;a\n2;3;a\n3;4;a");
    expect(lines).toHaveLength(3);
    expect(warnings).toEqual([expect.stringMatching(/line 1: "Von;Nach;Art" is read as a header; give header: false/)]);
  });

  test("is what the user says", async () => {
    expect(await edgesIn("from to label", { header: false, columns: "from,to,label" })).toEqual(["from|label|to"]);
    expect(await edgesIn("x y z\n1 2 a", { header: true })).toEqual(["1|a|2"]);
  });
});

describe("the label column", () => {
  test("may show only far down", async () => {
    const text = `${repeated(20000, (at) => `u${at} x${at} v${at}\n`)}ann knows bob`;
    expect(await edgesIn(text, { grammar })).toContain("u0|x0|v0");
  });

  test("shows by the graph's shape where the grammar names no label", async () => {
    expect(await edgesIn("ann knows bob\nbob knows cat", { grammar: "S -> likes" })).toEqual(TWO);
    expect(await edgesIn(repeated(600, (at) => `u${at} v${at} owns\n`))).toContain("u0|owns|v0");
  });

  test.each([
    ["looks indexed", (at) => `u${at} other knows_${at}\n`],
    ["is a terminal's", (at) => `u${at} other ${at === 3 ? "knows" : `u${at + 1}`}\n`],
  ])("is not one where a vertex's name %s", async (_, lineOf) => {
    const text = repeated(70, lineOf) + "u1 knows u2\n".repeat(3);
    expect(await edgesIn(text, { grammar })).toContain("u1|knows|u2");
  });

  test("is in doubt where the grammar and all of the graph's shape disagree", async () => {
    const text = repeated(600, (at) => `u${at} other ${at === 3 ? "knows" : `u${at + 1}`}\n`);
    expect(await faultIn(text, { grammar })).toMatch(/cannot tell/);
  });

  test("may be numeric", async () => {
    expect(await edgesIn("1 9 2\n2 9 3", { grammar: "S -> 9" })).toEqual(["1|9|2", "2|9|3"]);
  });

  test.each(["1 2 3", "x a b\ny b a", "ann likes bob"])("is never guessed in %j", async (text) => {
    expect(await faultIn(text, { grammar: "S -> a b" })).toMatch(/^bad-graph: cannot tell.*columns: "from,to,label"/);
  });

  test("is where --columns says", async () => {
    expect(await edgesIn("9 b x a 0.5", { columns: "-,to,label,from,-" })).toEqual(["a|x|b"]);
    expect(await edgesIn("p,q,r\na,b,x", { columns: "from=q,to=P,label=r" })).toEqual(["b|x|a"]);
    expect(await edgesIn("a:b", { columns: "from,to", delimiter: ":", file: "in/x.txt" })).toEqual(["a|x|b"]);
    expect(await faultIn("a b c", { columns: "from,from,to" })).toMatch(/^bad-option/);
  });

  test("is noted as depending on the grammar only where it does", async () => {
    expect((await read("ann knows bob", { grammar })).graph.parts.guessedFromGrammar).toBe(true);
    expect((await read("1 knows 2", { grammar })).graph.parts.guessedFromGrammar).toBe(false);
  });
});

test.each([
  ["0 1 a\n0 1\n", /line 2: expected .* has 2 fields/],
  ["0 1\n0 1 a\n", /line 1: expected .* has 2 fields/],
  ["0 1 a\r\n\r\n0 1 a 2 3", /line 3: .* has 5 fields/],
  ["ann knows bob\nann knows Bob Lee", /line 2: the last field, "Lee", is no index/],
  ["from,to,label\nSmith, J,bob,knows", /line 2: expected 3 fields as in the header/],
  ["from,to,label\n,bob,knows", /line 2: the "from" field is empty/],
  ['from,to,label\n"a\r\nb",c,d\n"ann,bob,knows\n', /line 4: a quote is never closed/],
  ['from,to,label\n"5,b,knows\nc,6" disk,knows', /line 2: text follows a closing quote/],
  ["ann #x knows\n#x bob knows", /line 2: this looks like a comment/],
  ["New York\tBoston\tknows\nNew York\tBoston", /line 2: expected/],
  [`${repeated(30000, (at) => `${at} 1 a\r\n`)}0 1`, /line 30001: expected/],
])("names the line and the cause of a fault (%#)", async (text, message) => {
  expect(await faultIn(text, { grammar })).toMatch(message);
});

const names = fc.oneof(
  fc.nat(40).map(String),
  fc.nat(2 ** 31 - 1).map(String),
  fc.string({ unit: fc.constantFrom(...'0017ab é😀,;\t\n\r"#%/\\'), minLength: 1, maxLength: 12 }),
);
const edgeLists = fc.array(fc.tuple(names, fc.constantFrom("a", "b_1", "b c", "7"), names), {
  maxLength: 120,
  size: "max",
});

test("any quoted table gives its edges and its order of vertices, however it is cut, with or without the loader", () =>
  fc.assert(
    fc.asyncProperty(
      edgeLists,
      fc.constantFrom(",", ";", "\t"),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.integer({ min: 1, max: 300 }),
      async (edges, delimiter, lineEnd, pieceSize) => {
        const cell = (name) => (/^\w+$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`);
        const rows = [["from", "label", "to"], ...edges].map((row) => row.map(cell).join(delimiter));
        const bytes = Buffer.from(rows.join(lineEnd));
        const expected = edges.map((edge) => edge.map(String).join("|") + (edge[1] === "b_1" ? "|1" : "")).sort();
        const vertices = [...new Set(edges.flatMap(([from, , to]) => [from, to]))];
        for (const { graph } of [await read(inPieces(bytes, pieceSize)), await withoutLoader(() => read(bytes))]) {
          expect(linesOf(graph)).toEqual(expected);
          expect([...graph.numbersOf(vertices)]).toEqual([...vertices.keys()]);
        }
      },
    ),
    runs(60),
  ));

test("a quoted line break may fall on the border of two blocks", async () => {
  const text = `from,to,label\n${repeated(12000, (at) => `"a\n${at}","\nb",x\n`)}`;
  expect(await edgesIn(text)).toEqual(Array.from({ length: 12000 }, (_, at) => `a\n${at}|x|\nb`).sort());
});

test("ids that are dense but shuffled, sparse or long keep their identity as the tables grow", async () => {
  const forms = [(n) => `${(n * 7919) % 20011}`, (n) => `${900000000 + 13 * n}`, (n) => `1844674407370955${n}`];
  const nameAt = (at) => forms[at % 3](at % 20000);
  const edges = Array.from({ length: 90000 }, (_, at) => [nameAt(at), "a", nameAt(at + 31)]);
  const vertices = [...new Set(edges.flatMap(([from, , to]) => [from, to]))];
  for (const input of [edges, edges.map((edge) => edge.join(" ")).join("\n")]) {
    const { graph, lines } = await read(input);
    expect(graph.namesOf(vertices.keys()).join()).toBe(vertices.join());
    expect(graph.numbersOf(vertices).join()).toBe([...vertices.keys()].join());
    expect(lines.join()).toBe(
      edges
        .map((edge) => edge.join("|"))
        .sort()
        .join(),
    );
  }
});

test("warns that a row marked Undirected is read one way", async () => {
  const warnings = [];
  const table = "Source,Target,Type,Label\nann,bob,Undirected,knows\n";
  expect((await query(table, grammar, { onWarning: (warning) => warnings.push(warning) })).count).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/line 2: .*Undirected/)]);
});
