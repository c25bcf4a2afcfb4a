// Work as the text of a link: JSON, deflated, in base64url. It goes in the link's fragment, which a
// browser does not send to the server.

import { isWork, type Work } from './work.js';

/** Deflate can expand a link a thousandfold, so a limit on the link alone is not enough. */
const MOST_BYTES = 16_000_000;
/** Firefox opens no URL of more than a mebibyte. */
const LONGEST_LINK = 1_000_000;

/** Gives `undefined` if the work is too large for a link. */
export async function encodeLink({ spec, input, ruleTokens }: Work): Promise<string | undefined> {
  const json = new Blob([JSON.stringify({ spec, input, ruleTokens })]);
  if (json.size > MOST_BYTES) return undefined;
  const deflated = json.stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const link = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return link.length > LONGEST_LINK ? undefined : link;
}

/** Gives `undefined` if the link is cut short or damaged. */
export async function decodeLink(link: string): Promise<Work | undefined> {
  try {
    const binary = atob(link.replaceAll('-', '+').replaceAll('_', '/'));
    const deflated = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    const json = deflated.stream().pipeThrough(new DecompressionStream('deflate'));
    const value: unknown = await new Response(json.pipeThrough(atMost(MOST_BYTES))).json();
    return isWork(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function atMost(bytes: number): TransformStream<Uint8Array, Uint8Array> {
  let left = bytes;
  return new TransformStream({
    transform(chunk, controller) {
      left -= chunk.length;
      if (left < 0) throw new RangeError('The link holds too much.');
      controller.enqueue(chunk);
    },
  });
}
