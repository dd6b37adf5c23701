// Runs the calculator without a page: {constants, samples} in, and a result or problems for each out.

import { readFileSync } from "node:fs";

import { readSample } from "../../docs/calculator/inputs.js";
import { workThrough } from "../../docs/calculator/sample.js";

const { constants, samples } = JSON.parse(readFileSync(0, "utf8"));
const results = samples.map((texts) => {
  const { sample, problems } = readSample(texts, constants);
  return { sample, problems, ...(Object.keys(problems).length ? {} : workThrough(sample, constants)) };
});
console.log(JSON.stringify(results, (_key, value) => (value === Infinity ? "inf" : value)));
