import { analyse, type Analysis } from '../../pipeline.js';
import { compare, type Difference } from '../../analysis/diff/equivalence.js';
import { showCodes } from '../../analysis/interpret/examples.js';
import { loadSpec } from '../../node/load-spec.js';
import { DEFAULT_LIMITS } from '../../grammar/limits.js';
import { alignColumns } from '../../text/columns.js';
import { printable } from '../../text/printable.js';
import type { SpecOptions } from '../shared/options.js';
import { FINE, FOUND, type Status } from '../shared/status.js';
import { print } from '../shared/terminal.js';

export async function diff(left: string, right: string, options: SpecOptions): Promise<Status> {
  const load = async (file: string): Promise<Analysis> =>
    analyse(await loadSpec(file, options), options.limit);
  const lexers = [await load(left), await load(right)] as const;
  const result = compare(lexers, options.limit?.states ?? DEFAULT_LIMITS.states);
  switch (result.verdict) {
    case 'equal':
      await print('The specs are equal: they give the same tokens on every input.\n');
      return FINE;
    case 'undecided':
      await print(`Can't decide: ${result.reason}.\n`);
      return FOUND;
    case 'differ':
      await print(describe(result, [left, right]));
      return FOUND;
  }
}

function describe({ input, tokens, shortest }: Difference, files: readonly string[]): string {
  const { codes, encoding } = input;
  const rows = tokens.map((spans, side) => {
    const shown = spans.map(
      ({ type, start, end }) =>
        `${printable(type)} ${showCodes(codes.slice(start, end), encoding)} ${start}-${end}`,
    );
    return [`  ${printable(files[side])}:`, shown.join(', ') || 'no tokens'];
  });
  const which = shortest ? 'a shortest such input' : 'though a shorter input may do';
  return `The specs differ on ${showCodes(codes, encoding)}, ${which}.\n${alignColumns(rows)}`;
}
