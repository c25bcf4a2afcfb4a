import { FORMAT_VERSION, type ModuleExports } from './contract/abi.js';
import { MAX_SYNCHRONOUS_BYTES } from './contract/limits.js';
import { createLexer } from './lexer.js';
import { explained } from './engine/instance.js';
import { Pool } from './engine/pool.js';
import { DRIVERS } from './formats/drivers.js';
import { checkSimd } from './simd.js';
import { startsWith } from './text/input.js';
import type { Lexer } from './contract/types.js';

type Bytes = ArrayBufferLike | ArrayBufferView;

/**
 * A `WebAssembly.Module`. TypeScript's own type for one is missing without the DOM's types, and is
 * empty, so that a string or a URL would pass for it.
 */
interface CompiledModule {
  readonly [Symbol.toStringTag]?: 'WebAssembly.Module';
}

/** A `Response`, or a `Blob`. */
interface Body {
  arrayBuffer(): Promise<ArrayBufferLike>;
}

type Loadable = Bytes | CompiledModule | Body | URL;
export type ModuleSource = Loadable | PromiseLike<Loadable>;

/** How every WebAssembly module begins. */
const MAGIC = [0, 97, 115, 109];

type Unnamed = { '~names'?: { type: string; mode: string } };

/** The lexer of a spec: `LexerOf<typeof spec>`. */
type LexerOf<Spec> = Spec extends {
  readonly '~names'?: {
    readonly type: infer Type extends string;
    readonly mode: infer Mode extends string;
  };
}
  ? Lexer<Type | 'error', Mode>
  : Lexer;

export function loadSync<Spec = Unnamed>(source: Bytes | CompiledModule): LexerOf<Spec> {
  const module =
    source instanceof WebAssembly.Module ? source : new WebAssembly.Module(checked(source));
  try {
    return lexerOf<Spec>(module, new WebAssembly.Instance(ours(module)));
  } catch (error) {
    return rethrow(error);
  }
}

export async function load<Spec = Unnamed>(source: ModuleSource): Promise<LexerOf<Spec>> {
  const found = await read(await source);
  const module =
    found instanceof WebAssembly.Module ? found : await WebAssembly.compile(checked(found));
  const instance = await WebAssembly.instantiate(ours(module)).catch(rethrow);
  return lexerOf<Spec>(module, instance, (found as Bytes).byteLength);
}

/** A response is read whole rather than compiled as it streams, so that its MIME type is no matter. */
async function read(source: Loadable): Promise<unknown> {
  if (source instanceof URL) {
    if (source.protocol !== 'file:') return read(await fetch(source));
    // The name is no literal, so that bundlers for browsers leave it alone.
    const name = ['node', 'fs/promises'].join(':');
    const files = await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
    return (files as { readFile(url: URL): Promise<Uint8Array> }).readFile(source);
  }
  const response = source as Partial<Response> | undefined;
  if (!response?.arrayBuffer) return source;
  if (response.ok === false)
    throw new Error(`wasmlex: fetching ${response.url} gave status ${response.status}.`);
  return response.arrayBuffer();
}

function checked(source: unknown): BufferSource {
  if (!((source as Bytes)?.byteLength >= 0))
    throw new TypeError('wasmlex: a lexer loads from bytes, a module, a Response or a URL.');
  // Engines differ on a DataView and on a shared buffer, so they get a plain copy.
  const { buffer = source as ArrayBuffer, byteOffset, byteLength } = source as ArrayBufferView;
  const bytes = new Uint8Array(buffer, byteOffset, byteLength).slice();
  if (WebAssembly.validate(bytes)) return bytes;
  if (!startsWith(MAGIC, bytes.subarray(0, MAGIC.length)))
    throw foreign(': it is not valid WebAssembly');
  checkSimd();
  throw damaged();
}

/**
 * Refuses a module that is not a lexer. This comes before instantiation, which would run its code.
 */
function ours(module: WebAssembly.Module): WebAssembly.Module {
  const isOurs = WebAssembly.Module.exports(module).some(({ name }) => name === 'wasmlex');
  if (!isOurs || WebAssembly.Module.imports(module).length > 0) throw foreign();
  return module;
}

function foreign(reason = ''): Error {
  return new Error(`This is not a wasmlex module${reason}.`);
}

function damaged(): Error {
  return new Error('This module is cut short or damaged.');
}

/** A lexer unpacks its tables as it is instantiated, and only damage makes that trap. */
function rethrow(error: unknown): never {
  throw error instanceof WebAssembly.RuntimeError ? damaged() : explained(error);
}

/** `size` is that of the module in bytes, where it may be too large for a further instance. */
function lexerOf<Spec>(
  module: WebAssembly.Module,
  instance: WebAssembly.Instance,
  size = 0,
): LexerOf<Spec> {
  const version = (instance.exports as unknown as ModuleExports).wasmlex.value;
  if (version > FORMAT_VERSION) {
    throw new Error(
      `This module has format version ${version}, later than ${FORMAT_VERSION}: update wasmlex.`,
    );
  }
  const Driver = DRIVERS[version - 1];
  if (!Driver) throw foreign();
  try {
    const pool = new Pool(module, instance, Driver);
    if (size > MAX_SYNCHRONOUS_BYTES) pool.batchesToCopy = Infinity;
    return createLexer(pool) as unknown as LexerOf<Spec>;
  } catch {
    // The manifest can't be read.
    throw damaged();
  }
}
