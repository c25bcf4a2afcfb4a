import type { Lexer, Tokens } from '../../../runtime/contract/types.js';
import { loadSync } from '../../../runtime/load.js';
import { embeddedModule } from '../../node/embedding.js';
import { readBytes } from '../../node/read.js';
import { messageOf, UsageError } from '../../node/usage-error.js';
import { printable, quote } from '../../text/printable.js';
import { reportFailure } from '../shared/failure.js';
import {
  type Chunk,
  encodingNamed,
  isIllFormed,
  nameOf,
  readInput,
  STANDARD_INPUT,
} from './input.js';
import type { SpecOptions, TokenizeOptions } from '../shared/options.js';
import { FINE, FOUND, type Status } from '../shared/status.js';
import { print, tell } from '../shared/terminal.js';
import { followModes } from './mode-stacks.js';
import { TOKEN_FORMATS } from './token-formats.js';

/** How much of the first error token the summary shows. */
const SHOWN_ERROR_LENGTH = 40;
const NOT_UTF8 = 'bytes that are not UTF-8 are shown as U+FFFD; use --encoding';

export async function tokenize(
  source: string,
  files: readonly string[],
  options: TokenizeOptions,
): Promise<Status> {
  const { keepSkipped, modes } = options;
  if (modes && options.format === 'count')
    throw new UsageError("--modes shows each token, and can't be used with --format count");
  const encoding = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  const lexer = await loadLexer(source, options);
  const format = TOKEN_FORMATS[options.format](lexer.types);
  const assumesUtf8 = encoding === undefined && options.format !== 'count';

  const tokenizeFile = async (file: string): Promise<Status> => {
    let errorCount = 0;
    let firstError: string | undefined;
    let garbled = false;
    const input = readInput(file, encoding);
    const whole = modes ? await collect(input) : undefined;
    const nextModes =
      whole && blaming(nameOf(file), () => followModes(lexer, whole, { keepSkipped }));
    for await (const [tokens, chunk] of scan(lexer, nameOf(file), whole ?? input, keepSkipped)) {
      if (assumesUtf8) garbled ||= isIllFormed(chunk);
      if (tokens.errorCount > 0) firstError ??= describeFirstError(tokens, chunk);
      errorCount += tokens.errorCount;
      await print(format.show(tokens, files.length > 1 ? file : undefined, nextModes));
    }
    if (errorCount === 0) {
      if (garbled) tell(`${printable(nameOf(file))}: warning: ${NOT_UTF8}`);
      return FINE;
    }
    const others = errorCount > 1 ? `, and ${errorCount - 1} more` : '';
    tell(`${printable(nameOf(file))}:${firstError}${others}`);
    return FOUND;
  };

  let worst: Status = FINE;
  for (const file of files.length > 0 ? files : [STANDARD_INPUT]) {
    const status = await tokenizeFile(file).catch(reportFailure);
    if (status > worst) worst = status;
  }
  await print(format.finish?.() ?? '');
  return worst;
}

async function loadLexer(source: string, options: SpecOptions): Promise<Lexer> {
  const wasm = await readBuilt(source);
  if (wasm) return blaming(source, () => loadSync(wasm));
  const { compileFile } = await import('../shared/compile-file.js');
  return loadSync(await compileFile(source, options));
}

/** The WebAssembly module in a file that `wasmlex build` wrote, or undefined for a spec. */
async function readBuilt(file: string): Promise<Uint8Array | undefined> {
  if (/\.wasm$/i.test(file)) return readBytes(file);
  return /\.[cm]?js$/i.test(file) ? embeddedModule(await readBytes(file)) : undefined;
}

async function collect(chunks: AsyncIterable<Chunk>): Promise<Chunk[]> {
  const all: Chunk[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return all;
}

/** Yields tokens, with the latest chunk of the input. */
async function* scan(
  lexer: Lexer,
  name: string,
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  keepSkipped: boolean | undefined,
): AsyncGenerator<[Tokens, Chunk]> {
  const stream = lexer.stream({ keepSkipped });
  let chunk: Chunk = '';
  for await (chunk of chunks) {
    yield [blaming(name, () => stream.write(chunk)), chunk];
  }
  yield [blaming(name, () => stream.end()), chunk];
}

/**
 * Runs `action`, and adds the file's name to any error. The runtime only sees bytes, so it can't
 * name the file when it refuses a module, or an input that is past its limits.
 */
function blaming<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw new UsageError(`${file}: ${messageOf(cause)}`, { cause });
  }
}

function describeFirstError(tokens: Tokens, chunk: Chunk): string {
  const { line, column, text } = tokens.at(tokens.kinds.indexOf(0))!;
  const shown = quote(text.slice(0, SHOWN_ERROR_LENGTH));
  // A wrong encoding can also cause an error that looks like plain ASCII. In Shift JIS, the second
  // byte of a character may be a backslash, and a string that holds it then fails at its quote.
  const misread = text.startsWith('\ufffd') || isIllFormed(chunk);
  const hint = misread ? ' (if the input is not UTF-8, use --encoding)' : '';
  return `${line}:${column}: error token ${shown}${hint}`;
}
