/** A spec with these rules. They begin on its third line. */
export function specWith(rules: string, before = ''): string {
  return `import { defineLexer } from 'wasmlex'; ${before}
export default defineLexer({ tokens: {
${rules}
} });`;
}

/** A spec whose one token type lists what its code could reach. `url` is the test's own server. */
export function curiousSpec(url: string): string {
  const attempts = `const attempts: Record<string, () => unknown> = {
    arithmetic: () => 1 + 1,
    fetch: () => fetch('${url}', { mode: 'no-cors' }),
    script: () => importScripts('${url}'),
    module: () => eval("import('${url}')"),
    page: () => parent.document.title,
    storage: () => localStorage.length,
    database: () => indexedDB.open('x'),
    cache: () => caches.keys(),
  };
  const reached: string[] = [];
  for (const name in attempts) try { await attempts[name](); reached.push(name); } catch {}`;
  return specWith(`[reached.join()]: 'x'`, attempts);
}
