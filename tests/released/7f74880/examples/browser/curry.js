// A goal that `sprite-cc --embed --target wasm32-wasi` has compiled, as an object.
import {
  ConsoleStdout, File, OpenFile, WASI,
} from './node_modules/@bjorn3/browser_wasi_shim/dist/index.js';

// In the order of sp_status.
const STATUSES = ['value', 'end', 'error', 'paused'];

export class Search {
  static async load(url) {
    const streams = [
      new OpenFile(new File([])),
      ConsoleStdout.lineBuffered(console.log),
      ConsoleStdout.lineBuffered(console.warn),
    ];
    // A search that outgrows this ends with an error, and the page lives on.
    const wasi = new WASI([], ['SPRITE_RTS=--max-heap 256M'], streams, { debug: false });
    const imports = { wasi_snapshot_preview1: wasi.wasiImport };
    const { instance } = await WebAssembly.instantiateStreaming(fetch(url), imports);
    wasi.initialize(instance);
    return new Search(instance.exports);
  }

  constructor(exports) {
    this.c = exports;
    this.result = exports.malloc(4); // where the next value is put
  }

  // The arguments are strings and integers. An earlier search is dropped.
  start(...values) {
    const give = (it) =>
      this.c.sp_give(typeof it === 'string' ? this.#fromString(it) : this.c.sp_from_int(BigInt(it)));
    if (!this.c.sp_start(0, 0) || !values.every(give)) throw this.#error();
  }

  // The status is 'value', 'paused' or 'end'. The value can be read until the next call.
  next(steps) {
    const status = STATUSES[this.c.sp_next_within(steps, this.result)];
    if (status === 'error') throw this.#error();
    return { status, value: new DataView(this.c.memory.buffer).getUint32(this.result, true) };
  }

  stop() {
    this.c.sp_stop();
  }

  field(value, index) {
    return this.c.sp_field(value, index);
  }

  toNumber(value) {
    return Number(this.c.sp_to_int(value));
  }

  toArray(list) {
    const items = [];
    for (; this.c.sp_constructor_index(list) === 1; list = this.field(list, 1)) {
      items.push(this.field(list, 0));
    }
    return items;
  }

  toText(string) {
    return this.toArray(string).map((it) => String.fromCodePoint(this.c.sp_to_char(it))).join('');
  }

  #fromString(text) {
    const prepend = (rest, it) => this.c.sp_cons(this.c.sp_from_char(it.codePointAt(0)), rest);
    return [...text].reduceRight(prepend, this.c.sp_nil());
  }

  #error() {
    const bytes = new Uint8Array(this.c.memory.buffer, this.c.sp_error_message() >>> 0);
    return new Error(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0))));
  }
}
