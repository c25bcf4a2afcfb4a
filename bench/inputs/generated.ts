// Inputs made from a fixed seed, so that every run scans the same bytes.

import type { Input } from './published.js';

const SIZE = 2_000_000;

/** Marsaglia's xorshift32. */
export class Random {
  private state = 0x9e3779b9;

  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  /** One of the words, which are separated by spaces. */
  word(words: string): string {
    const list = words.split(' ');
    return list[this.below(list.length)];
  }

  /** From one to `most` items. */
  some(most: number, separator: string, item: () => string): string {
    return Array.from({ length: 1 + this.below(most) }, item).join(separator);
  }
}

/** Joins random pieces until the text is at least `length` long. */
export function fill(length: number, piece: (random: Random) => string): string {
  const random = new Random();
  let text = '';
  while (text.length < length) text += piece(random);
  return text;
}

function generated(what: string, piece: (random: Random) => string): Input {
  return { origin: `generated: ${what}`, read: () => Buffer.from(fill(SIZE, piece)) };
}

const NOUNS =
  'account address balance category customer delivery employee invoice item message ' +
  'order payment product region session shipment status supplier total warehouse';

function sqlStatement(random: Random): string {
  const lowerCase = random.below(3) === 0;
  const sql = (words: TemplateStringsArray, ...holes: unknown[]): string =>
    String.raw({ raw: words.map((word) => (lowerCase ? word.toLowerCase() : word)) }, ...holes);
  const table = (): string => `${random.word(NOUNS)}s`;
  const column = (): string => `${random.word(NOUNS)}_${random.word('id name count date code')}`;
  const value = (): string =>
    random.below(3) ? String(random.below(100_000) / 100) : `'${random.word(NOUNS)}'`;
  const test = (): string =>
    random.below(5)
      ? `${column()} ${random.word('= < >= <>')} ${value()}`
      : sql`${column()} IS NOT NULL`;
  const where = (): string => sql`\n  WHERE ${random.some(3, sql` AND `, test)}`;
  const columns = (): string => random.some(5, ', ', column);
  const definition = (): string =>
    `${column()} ${random.word(sql`INTEGER DATE BOOLEAN VARCHAR(80) TIMESTAMP DECIMAL(10,2)`)}`;
  const statements = [
    () => sql`SELECT ${columns()} FROM ${table()}${where()} ORDER BY ${column()} DESC LIMIT 50`,
    () =>
      sql`SELECT a.${column()}, COUNT(*) AS total FROM ${table()} a\n` +
      sql`  LEFT JOIN ${table()} b ON a.id = b.${column()}${where()} GROUP BY ${columns()}`,
    () => sql`INSERT INTO ${table()} (${columns()}) VALUES (${random.some(5, ', ', value)})`,
    () => sql`UPDATE ${table()} SET ${column()} = ${value()}${where()}`,
    () => `-- ${random.some(8, ' ', () => random.word(NOUNS))}\n` + sql`DELETE FROM ${table()}`,
    () => sql`CREATE TABLE ${table()} (\n  ${random.some(6, ',\n  ', definition)}\n)`,
  ];
  return `${statements[random.below(statements.length)]()};\n`;
}

function logLine(random: Random): string {
  const twoDigits = (limit: number): string => String(random.below(limit)).padStart(2, '0');
  const path = (): string => `/${random.some(4, '/', () => random.word(NOUNS))}`;
  const fields = [
    `${random.word('192.0.2 198.51.100 203.0.113')}.${random.below(256)}`,
    '-',
    random.below(4) ? '-' : `user${random.below(5000)}`,
    `[17/Mar/2024:${twoDigits(24)}:${twoDigits(60)}:${twoDigits(60)} +0000]`,
    `"${random.word('GET GET GET POST DELETE')} ${path()}?id=${random.below(1e6)} HTTP/1.1"`,
    random.word('200 200 200 200 304 404 500'),
    random.below(10 ** (2 + random.below(5))),
    random.below(2) ? '"-"' : `"https://example.com${path()}"`,
    random.below(4) ? `"Mozilla/5.0 (X11; Linux) Firefox/${random.below(140)}.0"` : '"curl/8.5.0"',
  ];
  return `${fields.join(' ')}\n`;
}

function xmlRecord(random: Random): string {
  const attributes = (): string =>
    random.some(3, '', () => ` ${random.word('id ref unit state')}="${random.below(10_000)}"`);
  const prose = (): string => random.some(6, ' ', () => random.word(`${NOUNS} &amp;`));
  const child = (): string => {
    const name = random.word(NOUNS);
    if (random.below(20) === 0) return `<!-- ${prose()} -->`;
    return random.below(3) ? `<${name}>${prose()}</${name}>` : `<${name}${attributes()}/>`;
  };
  return `<record${attributes()}>\n  ${random.some(8, '\n  ', child)}\n</record>\n`;
}

export const GENERATED = {
  xml: generated('records with attributes, text and comments', xmlRecord),
  sql: generated('queries, updates and table definitions', sqlStatement),
  log: generated('an access log in the combined format', logLine),
};
