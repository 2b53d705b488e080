// Runs the differential test of src/lib.rs in the wasm module that is named.
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const matches = instance.exports.agree(200);
console.log(`rxmatch and regex agree on ${matches} matches`);
process.exit(matches > 10000 ? 0 : 1);
