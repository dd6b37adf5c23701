// Speaks fibercheck's line protocol. Copy this file as it is, and put your functions in adapter.js.
"use strict";

const { Console } = require("node:console");
const readline = require("node:readline");

// Standard output carries the replies and nothing else, so console.log goes to standard error.
globalThis.console = new Console(process.stderr);

// JSON has no infinity or NaN, and would turn both into null.
function encodable(_key, value) {
  if (typeof value === "bigint") return Number(value);
  if (ArrayBuffer.isView(value)) return Array.from(value);
  if (typeof value !== "number" || Number.isFinite(value)) return value ?? null;
  if (Number.isNaN(value)) return "nan";
  return value > 0 ? "inf" : "-inf";
}

async function replyTo(request, functions, versions) {
  if (request.op === "hello") {
    return { functions: Object.keys(functions), versions: { node: process.versions.node, ...versions } };
  }
  try {
    return { id: request.id, value: await functions[request.function](...request.args) };
  } catch (error) {
    return { id: request.id, error: String(error) };
  }
}

// Answers requests until the input ends. `functions` has the contract's names as its keys;
// `versions`, such as { mylib: "1.2" }, goes into the report.
async function serve(functions, versions = {}) {
  for await (const line of readline.createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    if (!line.trim()) continue;
    const reply = await replyTo(JSON.parse(line), functions, versions);
    await new Promise((sent) => process.stdout.write(JSON.stringify(reply, encodable) + "\n", sent));
  }
}

module.exports = { serve };
