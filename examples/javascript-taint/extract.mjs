// From JavaScript files to a graph of how values flow. A vertex is an expression or a variable, named
// "file:line:column text", and an edge is one of:
//   flow                a copy, or a value that is computed from another
//   share               the same, into or out of a variable of an enclosing function
//   store_i, load_i     into and out of an object, with the field's name as the index
//   call_i, ret_i       into a parameter and out of a function, with the call as the index
import { parse } from "acorn";

const LONGEST_TEXT = 60;
/** The children that an expression's value is made from. An array is not told apart from its elements. */
const OPERANDS = {
  ArrayExpression: ["elements"],
  AwaitExpression: ["argument"],
  BinaryExpression: ["left", "right"],
  ChainExpression: ["expression"],
  ConditionalExpression: ["consequent", "alternate"],
  LogicalExpression: ["left", "right"],
  SequenceExpression: ["expressions"],
  SpreadElement: ["argument"],
  TaggedTemplateExpression: ["quasi"],
  TemplateLiteral: ["expressions"],
};
/** Methods that put their arguments into the object that they are called on. */
const ADDERS = new Set(["push", "unshift", "add", "set"]);

const isFunction = (node) => /Function/.test(node?.type);
const childrenOf = (node, keys = Object.keys(node)) => keys.flatMap((key) => node[key]).filter((child) => child?.type);

/** The name in `o.name`, `o["name"]` or `{ name: … }`. Undefined if it is computed, or an array's index. */
function fieldOf({ key, property = key, computed }) {
  if (property.type === "Literal") return typeof property.value === "string" ? `.${property.value}` : undefined;
  return computed ? undefined : `.${property.name}`;
}

function parseFile(file, text) {
  const options = { ecmaVersion: "latest", locations: true, directSourceFile: { file, text } };
  try {
    return parse(text, { ...options, sourceType: "module" });
  } catch (error) {
    try {
      return parse(text, { ...options, allowReturnOutsideFunction: true });
    } catch {
      throw new SyntaxError(`${file}: ${error.message}`);
    }
  }
}

const textOf = ({ sourceFile, start, end }) => sourceFile.text.slice(start, Math.min(end, start + 4 * LONGEST_TEXT));

class Extractor {
  edges = [];
  sources = [];
  sinks = [];
  sanitized = [];
  #vertices = new Map();
  #taken = new Set();
  /** Every function, under each name that it is given. */
  #functions = new Map();
  /** Names are resolved after all files are read, since a use may come before its declaration. */
  #later = [];

  constructor(files, policy) {
    this.policy = policy;
    for (const [file, text] of files) this.#visit(parseFile(file, text), { variables: new Map() });
    for (const resolve of this.#later) resolve();
  }

  #vertex(node) {
    if (!this.#vertices.has(node)) {
      const { line, column } = node.loc.start;
      const text = node.text ?? textOf(node).replace(/\s+/g, " ").slice(0, LONGEST_TEXT);
      let name = `${node.sourceFile.file}:${line}:${column + 1} ${text}`;
      // The links of a long chain of calls all start with the same text.
      if (this.#taken.has(name)) name += ` (${this.#taken.size})`;
      this.#taken.add(name);
      this.#vertices.set(node, name);
    }
    return this.#vertices.get(node);
  }

  #edge(from, label, to, index) {
    this.edges.push([this.#vertex(from), label, this.#vertex(to), index]);
  }

  #field(from, label, to, field) {
    this.#edge(from, field ? label : "flow", to, field);
  }

  /** A variable is the node that declares it. One that is never declared is a global of its file. */
  #lookUp(name, node, scope) {
    let owner = scope;
    while (!owner.variables.has(name) && owner.outer) owner = owner.outer;
    if (!owner.variables.has(name)) owner.variables.set(name, node);
    return { variable: owner.variables.get(name), label: owner === scope ? "flow" : "share" };
  }

  /** Joins an identifier or `this` to its variable. */
  #access(node, scope, isWrite) {
    this.#later.push(() => {
      const { variable, label } = this.#lookUp(node.name ?? "this", node, scope);
      if (variable !== node) this.#edge(isWrite ? node : variable, label, isWrite ? variable : node);
    });
  }

  #name(name, value) {
    if (name && isFunction(value)) this.#functions.set(name, [...(this.#functions.get(name) ?? []), value]);
  }

  #declare(identifier, scope, value) {
    if (!scope.variables.has(identifier.name)) scope.variables.set(identifier.name, identifier);
    if (isFunction(value)) scope.variables.get(identifier.name).function = value;
    this.#name(identifier.name, value);
  }

  /** Passes on the value that has come to a pattern, or to the left side of an assignment. */
  #write(target, scope, isDeclared) {
    const into = (part, field) => {
      this.#field(target, "load_i", part, field);
      this.#write(part, scope, isDeclared);
    };
    switch (target.type) {
      case "Identifier":
      case "ThisExpression":
        if (isDeclared) this.#declare(target, scope);
        return this.#access(target, scope, true);
      case "MemberExpression":
        this.#field(target, "store_i", target.object, fieldOf(target));
        return this.#write(target.object, scope, false);
      case "ObjectPattern":
        for (const part of target.properties) into(part.value ?? part, part.value && fieldOf(part));
        return;
      case "ArrayPattern":
        for (const part of childrenOf(target, ["elements"])) into(part);
        return;
      case "AssignmentPattern":
        this.#edge(this.#visit(target.right, scope), "flow", target);
        return into(target.left);
      case "RestElement":
        return into(target.argument);
    }
  }

  #assign(value, target, scope, isDeclared) {
    if (value) this.#edge(this.#visit(value, scope), "flow", target);
    this.#write(target, scope, isDeclared);
  }

  /** The vertex of a function's body holds `this`, and one more, `result`, holds what it returns. */
  #function(node, outer) {
    const scope = { variables: new Map(), outer, function: node };
    if (node.id) this.#declare(node.id, node.type === "FunctionDeclaration" ? outer : scope, node);
    if (node.type !== "ArrowFunctionExpression") scope.variables.set("this", node.body);
    node.result = { ...node, text: `the result of ${node.id?.name ?? "this function"}` };
    for (const parameter of node.params) this.#write(parameter, scope, true);
    this.#visit(node.body, scope);
    if (node.expression) this.#edge(node.body, "flow", node.result);
  }

  #call(node, scope) {
    const { callee, arguments: values } = node;
    const receiver = callee.type === "MemberExpression" ? callee.object : undefined;
    const name = receiver ? fieldOf(callee)?.slice(1) : callee.name;
    for (const child of [receiver ?? callee, ...values]) this.#visit(child, scope);
    if (this.policy.sink.test(textOf(callee)) && values.length > 0) this.sinks.push(this.#vertex(values[0]));
    if (this.policy.sanitizer.test(textOf(callee))) this.sanitized.push(this.#vertex(node));
    if (receiver && ADDERS.has(name)) {
      // A vertex of its own keeps what is written apart from what was read.
      const written = { ...receiver };
      for (const value of values) this.#edge(value, "flow", written);
      this.#write(written, scope, false);
    }
    this.#later.push(() => {
      const own = isFunction(callee) ? callee : callee.name && this.#lookUp(name, callee, scope).variable.function;
      const namesakes = this.#functions.get(name) ?? [];
      const target = own || (namesakes.length === 1 && namesakes[0]);
      if (target) this.#link(node, receiver, target);
      // An unknown function is taken to compute its result from all that it is given. Any method may be an unknown one.
      if (receiver || !target)
        for (const value of receiver ? [receiver, ...values] : values) this.#edge(value, "flow", node);
    });
  }

  #link(call, receiver, { type, params, body, result }) {
    const site = this.#vertex(call);
    const rest = params.find((parameter) => parameter.type === "RestElement");
    for (const [at, value] of call.arguments.entries())
      if (params[at] ?? rest) this.#edge(value, "call_i", params[at] ?? rest, site);
    if (receiver && type !== "ArrowFunctionExpression") this.#edge(receiver, "call_i", body, site);
    this.#edge(result, "ret_i", call, site);
  }

  /** Adds the edges within a node, and those that give it its value. */
  #visit(node, scope) {
    switch (isFunction(node) ? "Function" : node.type) {
      case "Function":
        this.#function(node, scope);
        break;
      case "Identifier":
      case "ThisExpression":
        this.#access(node, scope, false);
        break;
      case "MemberExpression":
        this.#field(this.#visit(node.object, scope), "load_i", node, fieldOf(node));
        if (node.computed) this.#visit(node.property, scope);
        if (this.policy.source.test(textOf(node))) this.sources.push(this.#vertex(node));
        break;
      case "ObjectExpression":
        for (const part of node.properties) {
          this.#name(part.key?.name, part.value);
          this.#field(this.#visit(part.value ?? part, scope), "store_i", node, part.value && fieldOf(part));
        }
        break;
      case "MethodDefinition":
      case "PropertyDefinition":
        this.#name(node.key.name, node.value);
        if (node.value) this.#visit(node.value, scope);
        break;
      case "VariableDeclarator":
        if (node.id.name) this.#declare(node.id, scope, node.init);
        this.#assign(node.init, node.id, scope, true);
        break;
      case "AssignmentExpression":
        this.#name((node.left.property ?? node.left).name, node.right);
        this.#assign(node.right, node.left, scope, false);
        this.#edge(node.right, "flow", node);
        break;
      case "ForOfStatement":
      case "ForInStatement":
        this.#assign(node.right, node.left.declarations?.[0].id ?? node.left, scope, "declarations" in node.left);
        this.#visit(node.body, scope);
        break;
      case "ReturnStatement":
        if (node.argument) this.#visit(node.argument, scope);
        if (node.argument && scope.function) this.#edge(node.argument, "flow", scope.function.result);
        break;
      case "CallExpression":
      case "NewExpression":
        this.#call(node, scope);
        break;
      default: {
        for (const child of childrenOf(node)) this.#visit(child, scope);
        // Of the binary operators, only + can carry text.
        const carries = node.type !== "BinaryExpression" || node.operator === "+";
        for (const operand of carries ? childrenOf(node, OPERANDS[node.type] ?? []) : [])
          this.#edge(operand, "flow", node);
      }
    }
    return node;
  }
}

/**
 * `files` lists `[name, text]`. The `policy` has three patterns: `source` for a member expression's text, and `sink`
 * and `sanitizer` for that of a function that is called.
 */
export function extract(files, policy) {
  const { edges, sources, sinks, sanitized } = new Extractor(files, policy);
  return { edges, sources, sinks, sanitized };
}
