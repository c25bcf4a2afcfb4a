/** All the tokens of an input, as the scanner's worker sends them to the table. */
export interface Listing {
  readonly types: readonly string[];
  readonly errorCount: number;
  readonly kinds: Uint16Array;
  /** The input as UTF-8, and the exact part of it that each token has. */
  readonly bytes: Uint8Array;
  readonly byteStarts: Uint32Array;
  readonly byteEnds: Uint32Array;
  /** Offsets in the editor, widened to whole characters. */
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
}

/** The text of a token, between the bytes of any characters that it has only a part of. */
export interface TokenText {
  readonly before: Uint8Array;
  readonly text: string;
  readonly after: Uint8Array;
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function isContinuation(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

/** A token of more than `mostBytes` is cut there, and ends with an ellipsis. */
export function textOf(listing: Listing, index: number, mostBytes: number): TokenText {
  const { bytes } = listing;
  const [start, end] = [listing.byteStarts[index], listing.byteEnds[index]];
  const isCut = end - start > mostBytes;
  let from = start;
  let to = isCut ? start + mostBytes : end;
  while (from < to && isContinuation(bytes[from])) from++;
  while (from < to && isContinuation(bytes[to])) to--;
  return {
    before: bytes.subarray(start, from),
    text: decoder.decode(bytes.subarray(from, to)) + (isCut ? '…' : ''),
    after: bytes.subarray(to, isCut ? to : end),
  };
}

/** The first token that ends after this offset in the editor, or else the last one. */
export function indexAt({ ends }: Listing, offset: number): number {
  let [low, high] = [0, ends.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle] > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}
