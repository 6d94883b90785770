#!/usr/bin/env -S node --no-warnings
// Runs a program built with `--target wasm32-wasi`, as if it were a native one.
//
//   scripts/run-wasi.mjs PROGRAM [ARGUMENT...]
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { WASI } from 'node:wasi';

// Node 20 crashes in a fast call to WASI once the program's memory has grown large.
setFlagsFromString('--no-turbo-fast-api-calls');

const args = process.argv.slice(2);
if (args.length === 0) {
  console.error('usage: run-wasi.mjs PROGRAM [ARGUMENT...]');
  process.exit(1);
}
const wasi = new WASI({
  version: 'preview1',
  args,
  // WASI has no current folder: the runtime takes it from PWD.
  env: { ...process.env, PWD: process.cwd() },
  preopens: { '/': '/' },
  returnOnExit: true,
});
const module = new WebAssembly.Module(readFileSync(args[0]));
const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi.wasiImport });
process.exitCode = wasi.start(instance);
