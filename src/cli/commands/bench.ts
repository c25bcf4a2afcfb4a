// `wasmlex bench`: compiles a spec in every layout, checks that they agree, and times them on the
// user's files.

import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Lexer } from '../../../runtime/contract/types.js';
import { loadSync } from '../../../runtime/load.js';
import { loadSpec } from '../../node/load-spec.js';
import { readBytes } from '../../node/read.js';
import { messageOf, UsageError } from '../../node/usage-error.js';
import { type Layout, LAYOUTS } from '../../plan/layout-names.js';
import { type BenchResult, formatResult } from '../../measure/format.js';
import { countGeneralRun } from '../../measure/general-run.js';
import {
  countTokens,
  DEFAULT_EFFORT,
  firstDifference,
  megabytesPerSecond,
  race,
  type Timer,
  timerOf,
} from '../../measure/race.js';
import {
  gzippedSize,
  timeCompile,
  type TimedBuild,
  timeFirstPass,
} from '../../measure/module-costs.js';
import type { BenchOptions } from '../shared/options.js';
import { reportDiagnostics } from '../shared/report.js';
import { FINE, FOUND, type Status } from '../shared/status.js';
import { print, tell } from '../shared/terminal.js';

interface Input {
  readonly file: string;
  readonly bytes: Uint8Array;
}

interface Candidate extends TimedBuild {
  readonly layout: Layout;
  readonly lexer: Lexer;
}

/**
 * The arguments that make Node run measure/first-pass. When the command is run from source, that
 * file is TypeScript too, and needs the same loader.
 */
const FIRST_PASS = [
  ...process.execArgv,
  fileURLToPath(new URL(`../../measure/first-pass${extname(import.meta.url)}`, import.meta.url)),
];
const NEW_PROCESSES = 3;

export async function bench(
  specFile: string,
  files: string[],
  options: BenchOptions,
): Promise<Status> {
  const spec = await loadSpec(specFile, options);
  const inputs: Input[] = [];
  for (const file of files) inputs.push({ file, bytes: await readBytes(file) });
  if (inputs.every(({ bytes }) => bytes.length === 0)) {
    throw new UsageError('there is nothing to measure: the input is empty');
  }

  const candidates: Candidate[] = [];
  let result: BenchResult;
  try {
    for (const layout of LAYOUTS) {
      showProgress(`compiling ${layout}`);
      const build = await timeCompile(spec, { layout, limits: options.limit });
      candidates.push({ ...build, layout, lexer: loadSync(build.wasm) });
    }
    const figures = await measure(candidates, inputs);
    showProgress('counting what the general run takes');
    const contents = inputs.map(({ bytes }) => bytes);
    const generalRun = await countGeneralRun(spec, contents, {
      layout: 'code',
      limits: options.limit,
    });
    result = { ...figures, generalRun };
  } finally {
    showProgress('');
  }

  const diagnostics = candidates.flatMap((candidate) => candidate.diagnostics);
  const distinct = new Map(diagnostics.map((one) => [JSON.stringify(one), one]));
  await reportDiagnostics([...distinct.values()]);
  await print(options.json ? `${JSON.stringify(result, null, 2)}\n` : formatResult(result));
  if (result.errors === 0) return FINE;
  tell(`wasmlex: error tokens in the input: ${result.errors}; \`wasmlex tokenize\` shows them`);
  return FOUND;
}

async function measure(
  candidates: readonly Candidate[],
  inputs: readonly Input[],
): Promise<Omit<BenchResult, 'generalRun'>> {
  showProgress('comparing the layouts');
  const totals = survey(candidates[0].lexer, inputs);
  checkAgreement(candidates, inputs);

  const contents = inputs.map(({ bytes }) => bytes);
  const timers = candidates.map(({ lexer }) =>
    timerOf(() => contents.forEach((bytes) => countTokens(lexer, bytes))),
  );
  const times = await race(withProgress(timers), DEFAULT_EFFORT);

  const layouts = candidates.map(({ layout, wasm, milliseconds }, i) => {
    showProgress(`starting ${layout} in new processes`);
    return {
      layout,
      megabytesPerSecond: megabytesPerSecond(totals.bytes, times[i]),
      tokensPerSecond: (totals.tokens / times[i]) * 1000,
      warmPassMs: times[i],
      firstPassMs: timeFirstPass(FIRST_PASS, wasm, contents, NEW_PROCESSES),
      moduleBytes: wasm.length,
      gzippedBytes: gzippedSize(wasm),
      compileMs: milliseconds,
    };
  });
  return { ...totals, layouts, winner: layouts[times.indexOf(Math.min(...times))].layout };
}

function survey(
  lexer: Lexer,
  inputs: readonly Input[],
): Pick<BenchResult, 'bytes' | 'tokens' | 'errors'> {
  const totals = { bytes: 0, tokens: 0, errors: 0 };
  for (const { file, bytes } of inputs) {
    totals.bytes += bytes.length;
    try {
      for (const batch of lexer.batches(bytes)) {
        totals.tokens += batch.length;
        totals.errors += batch.errorCount;
      }
    } catch (cause) {
      throw new UsageError(`cannot scan ${file}: ${messageOf(cause)}`, { cause });
    }
  }
  return totals;
}

function checkAgreement([first, ...others]: readonly Candidate[], inputs: readonly Input[]): void {
  for (const { layout, lexer } of others) {
    for (const { file, bytes } of inputs) {
      const difference = firstDifference(first.lexer.batches(bytes), lexer.batches(bytes));
      if (difference)
        throw new Error(`${layout} disagrees with ${first.layout} on ${file}: ${difference}`);
    }
  }
}

function withProgress(timers: readonly Timer[]): Timer[] {
  const turns = timers.length * (DEFAULT_EFFORT.rounds + 1);
  let taken = 0;
  return timers.map((timer) => (milliseconds) => {
    showProgress(`timing, ${Math.round((100 * taken++) / turns)}%`);
    return timer(milliseconds);
  });
}

/** Shows a line of progress in place of the last one, if standard error is a terminal. */
function showProgress(message: string): void {
  if (process.stderr.isTTY && process.env.TERM !== 'dumb')
    process.stderr.write(`\r\x1b[K${message}`);
}
