// Finds the lines of a string, for the editors' entries, which have no module to ask.

/** The offset after each line break: `\n`, `\r\n` or `\r`. */
export function lineStartsOf(text: string): number[] {
  const starts: number[] = [];
  if (text.includes('\r')) {
    for (const breaks = /\r\n?|\n/g; breaks.test(text);) starts.push(breaks.lastIndex);
  } else {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  }
  return starts;
}
