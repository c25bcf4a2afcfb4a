// The commands and their flags. Each command is imported only when it runs, so that none waits for
// what another needs.

import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../grammar/limits.js';
import { VERSION } from '../node/installation.js';
import { LAYOUTS } from '../plan/layout-names.js';
import { reportFailure } from './shared/failure.js';
import type {
  BenchOptions,
  BuildOptions,
  CheckOptions,
  ExplainOptions,
  SpecOptions,
  TokenizeOptions,
} from './shared/options.js';
import { FINE, MISUSE, type Status } from './shared/status.js';

const SPEC = 'a TypeScript, JavaScript or Lex file';
const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS);

/** Runs the command that these arguments name, shows any failure, and returns the exit status. */
export async function runCommand(args: readonly string[]): Promise<Status> {
  let status: Status = FINE;
  try {
    await createProgram((result) => (status = result)).parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    // Commander has printed its own message, or the help.
    if (error instanceof CommanderError) return error.exitCode === 0 ? FINE : MISUSE;
    return reportFailure(error);
  }
}

function createProgram(finish: (status: Status) => void): Command {
  const program = new Command('wasmlex')
    .description('Compile token rules to a WebAssembly scanner.')
    .version(VERSION, '--version', 'print the version')
    // Otherwise `explain --trace --version` would print the version.
    .enablePositionalOptions()
    .exitOverride();

  program
    .command('build')
    .description('compile a spec to a module')
    .argument('<spec>', SPEC)
    .requiredOption('-o, --output <file>', '.wasm, .wat, or .js, .mjs or .cjs for a typed module')
    .addOption(choice('--layout <layout>', 'the shape of the scanner (default: code)', LAYOUTS))
    .option('--watch', 'build again when the spec or a file it reads changes')
    .action(async (spec: string, options: BuildOptions) => {
      const { build } = await import('./commands/build.js');
      finish(await build(spec, options));
    });

  program
    .command('tokenize')
    .description('print the tokens of files or standard input')
    .argument('<lexer>', 'a spec, a .wasm file or a generated module')
    .argument('[files...]', 'the input; none, or -, is standard input')
    .addOption(
      choice('--format <format>', 'what to print', ['table', 'jsonl', 'count']).default('table'),
    )
    .option('--keep-skipped', 'print skipped tokens too')
    .option('--modes', 'show the mode stack after each token')
    .option('--encoding <name>', 'the encoding of input with no byte-order mark (default: utf-8)')
    .action(async (lexer: string, files: string[], options: TokenizeOptions) => {
      const { tokenize } = await import('./commands/tokenize.js');
      finish(await tokenize(lexer, files, options));
    });

  program
    .command('check')
    .description('report what is wrong with a spec')
    .argument('<spec>', SPEC)
    .option('--json', 'print the diagnostics as JSON')
    .option('--notes', 'show notes too')
    .option('--deny-warnings', 'fail on a warning')
    .action(async (spec: string, options: CheckOptions) => {
      const { check } = await import('./commands/check.js');
      finish(await check(spec, options));
    });

  program
    .command('explain')
    .description('show the automata of a spec or a regular expression, or the plan of a module')
    .argument('[spec]', SPEC)
    .option('--regex <regex>', 'explain this expression, as a+ or /a+/i, instead of a spec')
    .addOption(
      choice('--stage <stage>', 'what to show (default: min; as text, all three automata)', [
        'nfa',
        'dfa',
        'min',
        'plan',
      ]),
    )
    .addOption(
      choice('--layout <layout>', 'the layout whose plan to show (default: code)', LAYOUTS),
    )
    .addOption(
      choice('--format <format>', 'how to show it', ['text', 'json', 'dot', 'svg']).default('text'),
    )
    .option('--trace <text>', 'step through this input')
    .action(async (spec: string | undefined, options: ExplainOptions) => {
      const { explain } = await import('./commands/explain.js');
      finish(await explain(spec, options));
    });

  program
    .command('diff')
    .description('prove that two specs tokenize alike, or show where they differ')
    .argument('<left>', SPEC)
    .argument('<right>', SPEC)
    .action(async (left: string, right: string, options: SpecOptions) => {
      const { diff } = await import('./commands/diff.js');
      finish(await diff(left, right, options));
    });

  program
    .command('bench')
    .description('measure every layout on your own files')
    .argument('<spec>', SPEC)
    .argument('<files...>', 'the input')
    .option('--json', 'print the figures as JSON')
    .action(async (spec: string, files: string[], options: BenchOptions) => {
      const { bench } = await import('./commands/bench.js');
      finish(await bench(spec, files, options));
    });

  for (const command of program.commands) {
    command
      .option('--rule-tokens', 'in a Lex file, give every rule a token: rule1, rule2, …')
      .addOption(
        new Option(
          '--rule-tokens-if-needed',
          'the same, for only the rules whose action would have to be run',
        ).implies({ ruleTokens: 'if-needed' }),
      )
      .option('--limit <name=N>', `set a budget: ${LIMIT_NAMES.join(', ')}`, addLimit);
  }
  return program;
}

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

function addLimit(setting: string, limits: Partial<Limits> = {}): Partial<Limits> {
  const [, name, count] = /^(\w+)=([1-9]\d{0,14})$/.exec(setting) ?? [];
  if (!LIMIT_NAMES.includes(name)) {
    throw new InvalidArgumentError(
      `Expected ${LIMIT_NAMES.join(' or ')}, then = and a whole number above 0.`,
    );
  }
  return { ...limits, [name]: Number(count) };
}
