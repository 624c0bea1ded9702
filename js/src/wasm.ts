/** The one instance of the WebAssembly module, which starts when it is first needed. */
import binary from "hayrake.wasm";
import { type ErrorCode, HayrakeError } from "./errors.js";

/** An address in the module's memory. From 2 GiB on it arrives negative, so it is read with >>>. */
export type Address = number;
type Status = number;

/** What native/ exports. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  error_address(): Address;
  result_address(): Address;
  inbox_address(): Address;
  piece_length(): number;
  buffer_take(to: Address, count: number, isString: boolean): Status;
  argument_address(which: Argument): Address;
  argument_add_number(which: Argument, number: number): Status;
  argument_end_string(which: Argument, exists: boolean): Status;
  arguments_clear(): void;
  matcher_compile(flags: number, maxIgnored: number): Address;
  matcher_edit(matcher: Address): Address;
  matcher_load(trusted: boolean): Address;
  matcher_save(matcher: Address): Status;
  matcher_free(matcher: Address): void;
  matcher_id_count(matcher: Address): number;
  matcher_string(matcher: Address, id: number, label: boolean): Address;
  matcher_rules(matcher: Address, id: number): number;
  matcher_group(matcher: Address, id: number): number;
  matcher_lookup(matcher: Address, relation: number, limit: number): Status;
  matcher_fold(matcher: Address): Status;
  matcher_info(matcher: Address): Address;
  matcher_states(matcher: Address): Status;
  list_read(switches: number, header: number): Status;
  list_compile(flags: number, maxIgnored: number): Address;
  list_error(): Address;
  list_warning(index: number): Address;
  list_code_name(code: number): Address;
  list_count(): number;
  list_string(row: number, label: boolean): Address;
  list_rules(row: number): number;
  list_close(): void;
  position_new(matcher: Address): Address;
  position_copy(position: Address): Address;
  position_free(position: Address): void;
  job_new(matcher: Address): Address;
  job_free(job: Address): void;
  job_set(job: Address, stream: Address, task: Task, mode: number, most: number): void;
  job_feed(job: Address, count: number, piece: number): Status;
  job_take_counts(job: Address, ids: number): Status;
}

/** As in native/arguments.h. */
export const enum Argument {
  Data,
  Patterns,
  Labels,
  Rules,
  Groups,
  Removed,
  Allowed,
  Ignored,
  MapFrom,
  MapTo,
  WordCharacters,
  ListOptions,
}

/** As in native/job.c. */
export const enum Task {
  Find,
  Count,
  Mask,
  ReplaceByLabel,
  ReplaceByString,
  ReplaceByFunction,
}

export const STOPPED = 1;

/** WASI's ENOSYS. */
const NOT_SUPPORTED = 52;

/** By `hayrake_status`; the others cannot occur here. */
const ERROR_CODES: Partial<Record<number, ErrorCode>> = {
  3: "pattern",
  4: "limit",
  5: "memory",
  7: "format",
};

/** What the module calls. Whoever makes a call that needs one of these sets it first. */
export const callbacks: { choose?: Callback; decode?: Callback; inflate?: Callback } = {};
type Callback = ((a: number, b: number, c: number) => number | boolean) | undefined;

/** The memory as arrays. Growing it empties them, so they are not kept across a call. */
class Views {
  readonly bytes: Uint8Array;
  readonly units: Uint16Array;
  readonly integers: Int32Array;

  constructor(readonly buffer: ArrayBuffer) {
    this.bytes = new Uint8Array(buffer);
    this.units = new Uint16Array(buffer);
    this.integers = new Int32Array(buffer);
  }
}

let instance: Exports | undefined;
let views = new Views(new ArrayBuffer(0));

export function wasm(): Exports {
  return (instance ??= instantiate());
}

function instantiate(): Exports {
  const imports = {
    now: () => performance.now(),
    choose: (a: number, b: number, c: number) => callbacks.choose?.(a, b, c),
    decode: (a: number, b: number, c: number) => callbacks.decode?.(a, b, c),
    inflate: (a: number, b: number, c: number) => callbacks.inflate?.(a, b, c),
  };
  // The C library's snprintf drags these in, and never calls them.
  const unused = () => NOT_SUPPORTED;
  const files = { fd_close: unused, fd_seek: unused, fd_write: unused };
  let exports: Exports;
  try {
    const module = new WebAssembly.Module(binary);
    exports = new WebAssembly.Instance(module, { hayrake: imports, wasi_snapshot_preview1: files })
      .exports as unknown as Exports;
  } catch (cause) {
    throw new Error(
      "Hayrake cannot start: it needs WebAssembly with SIMD and, under a Content Security " +
        `Policy, 'wasm-unsafe-eval' in script-src (${String(cause)})`,
      { cause },
    );
  }
  exports._initialize();
  return exports;
}

export function memory(): Views {
  if (views.units.length === 0) views = new Views(wasm().memory.buffer);
  return views;
}

/** The 32-bit field at `index` of a struct. */
export function field(struct: Address, index: number): number {
  return (memory().integers[(struct >>> 2) + index] ?? 0) >>> 0;
}

export function cString(address: Address): string {
  const bytes = memory().bytes.subarray(address >>> 0);
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

/** The exception for the last call that failed. */
export function lastError(): HayrakeError {
  const error = wasm().error_address();
  const index = field(error, 1);
  const code = ERROR_CODES[field(error, 0)] ?? "argument";
  const advice = "; WebAssembly has at most 4 GiB, so free() the matchers that are done with";
  const message = cString(error + 8) + (code === "memory" ? advice : "");
  return new HayrakeError(code, message, { index: index === 0xffffffff ? null : index });
}

export function check(status: Status): void {
  if (status !== 0) throw lastError();
}

export function checkAddress(address: Address): Address {
  if (address === 0) throw lastError();
  return address;
}
