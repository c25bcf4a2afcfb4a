// The buttons that save the current lexer, as the files that `wasmlex build` would write.

import type { Build } from '../workers/compiler.worker.js';
import { byId } from './dom.js';

const FILES = [
  { part: 'module', name: 'lexer.mjs', type: 'text/javascript' },
  { part: 'declarations', name: 'lexer.d.mts', type: 'application/octet-stream' },
  { part: 'wasm', name: 'lexer.wasm', type: 'application/wasm' },
] as const;

/** A browser may ask where to save a file before it reads the URL. */
const URL_LIFETIME_MS = 600_000;

/** Without a build, the buttons are disabled. */
export function offerDownloads(build: Build | undefined): void {
  for (const { part, name, type } of FILES) {
    const button = byId<HTMLButtonElement>(`download-${part}`);
    button.disabled = !build;
    button.onclick = build ? () => save(new Blob([build[part]], { type }), name) : null;
  }
}

function save(content: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MS);
}
