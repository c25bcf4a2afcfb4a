// Input for `tokenize`. UTF-8 reaches the lexer as bytes; any other encoding is decoded first.

import { createReadStream } from 'node:fs';
import { fileError, UsageError } from '../../node/usage-error.js';

export type Chunk = Uint8Array | string;

export const STANDARD_INPUT = '-';

// The byte-order mark of UTF-32LE begins with that of UTF-16LE, so it comes first.
const BYTE_ORDER_MARKS = [
  { encoding: 'utf-32', bytes: [0xff, 0xfe, 0, 0] },
  { encoding: 'utf-32', bytes: [0, 0, 0xfe, 0xff] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
];

/** The standard name of an encoding, such as `windows-1252` for `latin1`. */
export function encodingNamed(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new UsageError(`unknown encoding '${label}': try utf-8, utf-16le, latin1 or shift_jis`);
  }
}

export function nameOf(file: string): string {
  return file === STANDARD_INPUT ? 'standard input' : file;
}

/**
 * Reads a file in chunks. A byte-order mark overrules the `stated` encoding, unless that is
 * `utf-8`: binary input may happen to begin with the same bytes.
 */
export async function* readInput(file: string, stated?: string): AsyncGenerator<Chunk> {
  let decoder: TextDecoder | undefined;
  let encoding = stated === 'utf-8' ? stated : undefined;
  for await (const chunk of withWholeByteOrderMark(readChunks(file))) {
    encoding ??= encodingDeclaredBy(chunk) ?? stated ?? 'utf-8';
    if (encoding === 'utf-32') throw new UsageError(`${nameOf(file)} is UTF-32: save it as UTF-8`);
    if (encoding === 'utf-8') yield chunk;
    else yield (decoder ??= new TextDecoder(encoding)).decode(chunk, { stream: true });
  }
  if (decoder) yield decoder.decode();
}

/** Whether a chunk has bytes that are not UTF-8, apart from a character split at either end. */
export function isIllFormed(chunk: Chunk): boolean {
  if (typeof chunk === 'string') return false;
  const firstWhole = chunk.findIndex((byte) => byte >> 6 !== 0b10);
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(
      chunk.subarray(firstWhole < 0 ? chunk.length : firstWhole),
      { stream: true },
    );
    return false;
  } catch {
    return true;
  }
}

async function* readChunks(file: string): AsyncGenerator<Uint8Array> {
  try {
    yield* file === STANDARD_INPUT ? process.stdin : createReadStream(file);
  } catch (cause) {
    throw fileError('read', nameOf(file), cause);
  }
}

/** Joins the first chunks for as long as they may be part of a byte-order mark. */
async function* withWholeByteOrderMark(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array();
  for await (const chunk of chunks) {
    const joined: Uint8Array = head ? Buffer.concat([head, chunk]) : chunk;
    head =
      head && BYTE_ORDER_MARKS.some(({ bytes }) => startsWith(bytes, joined)) ? joined : undefined;
    if (!head) yield joined;
  }
  if (head) yield head;
}

function encodingDeclaredBy(head: Uint8Array): string | undefined {
  return BYTE_ORDER_MARKS.find(({ bytes }) => startsWith(head, bytes))?.encoding;
}

function startsWith(whole: ArrayLike<number>, prefix: Uint8Array | number[]): boolean {
  return prefix.every((byte, i) => whole[i] === byte);
}
