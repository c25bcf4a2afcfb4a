/** A function of plain data that works out each result once. */
export function memoised<Key extends unknown[], Result>(
  compute: (...key: Key) => Result,
): (...key: Key) => Result {
  const results = new Map<string, Result>();
  return (...key) => {
    const text = JSON.stringify(key);
    if (!results.has(text)) results.set(text, compute(...key));
    return results.get(text)!;
  };
}
