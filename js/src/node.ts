/** The little that is used of Node. No module of it is imported, so bundlers have none to replace. */

export interface NodeBuffer {
  length: number;
  write(text: string, encoding: "utf16le"): number;
}

interface Modules {
  buffer: { Buffer: { from(buffer: ArrayBuffer, offset: number, length: number): NodeBuffer } };
  fs: {
    readFileSync(path: string): Uint8Array;
    writeFileSync(
      path: string,
      bytes: Uint8Array,
      options: { flag: string; flush: boolean; mode?: number },
    ): void;
    statSync(
      path: string,
      options: { throwIfNoEntry: false },
    ): { mode: number; isFile(): boolean } | undefined;
    lstatSync(path: string, options: { throwIfNoEntry: false }): object | undefined;
    realpathSync(path: string): string;
    chmodSync(path: string, mode: number): void;
    renameSync(from: string, to: string): void;
    rmSync(path: string, options: { force: true }): void;
  };
  url: { fileURLToPath(url: URL): string };
  zlib: { gunzipSync(bytes: Uint8Array): Uint8Array };
}

const host = globalThis as {
  process?: { getBuiltinModule?<Name extends keyof Modules>(name: Name): Modules[Name] };
};

/** Undefined in a browser. */
export function nodeModule<Name extends keyof Modules>(name: Name): Modules[Name] | undefined {
  return host.process?.getBuiltinModule?.(name);
}
