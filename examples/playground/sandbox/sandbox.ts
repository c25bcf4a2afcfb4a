// Runs a spec's code where it can do no harm. Each run has a frame of its own, and a worker in that:
//
// - The frame is sandboxed, so it has an origin that nothing else shares. That keeps the page and
//   its storage out of reach.
// - The frame's Content Security Policy allows no request at all, and the worker inherits it.
// - A worker has no document to navigate, and it ends with its frame, even in an endless loop.

import type { Outcome } from './run-spec.js';
import workerScript from './run-spec.ts?script';

const TIME_LIMIT_SECONDS = 3;
/** Starting is the browser's work, so it doesn't count against the spec. */
const START_LIMIT_SECONDS = 20;

const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";
const FRAME = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<script>
  onmessage = ({ data: { workerScript, code }, ports }) => {
    const url = URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }));
    globalThis.worker = new Worker(url);
    worker.postMessage(code, [...ports]);
  };
</script>`;

/** `code` is a CommonJS module. It can forge its outcome, which is therefore only ever data. */
export async function runInSandbox(code: string, signal: AbortSignal): Promise<Outcome> {
  const { port1: port, port2 } = new MessageChannel();
  const frame = document.createElement('iframe');
  frame.hidden = true;
  frame.sandbox.add('allow-scripts');
  frame.srcdoc = FRAME;
  frame.onload = () => frame.contentWindow!.postMessage({ workerScript, code }, '*', [port2]);
  document.body.append(frame);
  try {
    if (!(await nextMessage(port, START_LIMIT_SECONDS, signal))) {
      throw new Error('The sandbox for TypeScript specs did not start. Lex files need none.');
    }
    const reply = await nextMessage(port, TIME_LIMIT_SECONDS, signal);
    return reply?.data ?? { failure: `it did not finish in ${TIME_LIMIT_SECONDS} seconds` };
  } finally {
    port.close();
    frame.remove();
  }
}

/** Gives `undefined` if no message comes in time. */
function nextMessage(
  port: MessagePort,
  seconds: number,
  signal: AbortSignal,
): Promise<MessageEvent | undefined> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
    port.onmessage = resolve;
    setTimeout(() => resolve(undefined), 1000 * seconds);
  });
}
