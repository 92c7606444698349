import path from 'node:path';
import { inspect } from 'node:util';
import { NO_ROWS, rowTest, type Row, type Test } from '../engine/plan';
import { MASK } from '../engine/secrets';
import { suggest } from '../support/nearest';
import { show } from '../support/rules';
import { pointAt } from './class-source';
import { MAX_ROWS, readDataFile } from './data-file';
import type { Member, Method } from './model';
import type { LoadedClass } from './suite-hooks';

const MAX_SUMMARY_LENGTH = 80;
const SECRET_KEY = /passw|pwd|secret|token|api.?key/i;

/**
 * The tests for a method with a data provider. Rows that are known now become tests now, so that
 * filters and shards see them. A function is called later, once the class is set up.
 */
export function withRows(test: Test, loaded: LoadedClass, member: Member): Test[] {
  const { dataProvider } = member.options;
  if (dataProvider === undefined) return [test];
  const toRows = (data: unknown[]): Row[] =>
    data.map((row, index) => {
      const args: unknown[] = Array.isArray(row) ? row : [row];
      return {
        number: index + 1,
        title: `${test.title} [${index + 1}: ${summarize(args)}]`,
        run: (attempt) => member.method.apply(loaded.instance.get(attempt), args),
      };
    });
  if (typeof dataProvider === 'function' || typeof dataProvider === 'string') {
    const provider =
      typeof dataProvider === 'string' ? namedProvider(loaded, member, dataProvider) : dataProvider;
    const evaluate = async (): Promise<Row[]> =>
      toRows(await gather(await provider?.call(loaded.instance.get()), member));
    let evaluation: Promise<Row[]> | undefined;
    return [{ ...test, rows: () => (evaluation ??= evaluate()) }];
  }
  try {
    const folder = path.dirname(member.file ?? loaded.model.path);
    const data =
      'file' in dataProvider ? readDataFile(path.resolve(folder, dataProvider.file)) : dataProvider;
    const rows = toRows([...data]);
    return rows.length > 0 ? rows.map((row) => rowTest(test, row)) : [{ ...test, skip: NO_ROWS }];
  } catch (error) {
    const located = pointAt(error as Error, member.file, member.owner.name, member.name);
    return [{ ...test, rows: () => Promise.reject(located) }];
  }
}

function namedProvider({ model }: LoadedClass, member: Member, name: string): Method | undefined {
  const providers = model.membersWith('DataProvider');
  const nameOf = (provider: Member): string => provider.options.name ?? provider.name;
  const found =
    providers.find((provider) => nameOf(provider) === name) ??
    providers.find((p) => p.name === name);
  if (found) return found.method;
  const advice =
    providers.length > 0
      ? suggest(name, providers.map(nameOf))
      : 'Put @DataProvider on that method.';
  model.addProblem(
    member,
    `${model.name}.${member.name} asks for the data provider "${name}", but there is none. ${advice}`,
  );
  return undefined;
}

async function gather(source: unknown, { file, owner, name }: Member): Promise<unknown[]> {
  const refuse = (problem: string): Error =>
    pointAt(new Error(`The data provider of ${name} ${problem}`), file, owner.name, name);
  const isObject = typeof source === 'object' && source !== null;
  if (!isObject || !(Symbol.iterator in source || Symbol.asyncIterator in source)) {
    throw refuse(`must give a list of rows, but it gave ${show(source)}.`);
  }
  const rows: unknown[] = [];
  for await (const row of source as AsyncIterable<unknown>) {
    if (rows.push(row) > MAX_ROWS)
      throw refuse(`gave more than ${MAX_ROWS} rows. Does it ever end?`);
  }
  return rows;
}

function summarize(args: unknown[]): string {
  const describe = (value: unknown): string =>
    typeof value === 'string'
      ? JSON.stringify(value)
      : (inspect(value, { depth: 0, breakLength: Infinity }).split('\n')[0] ?? '');
  const [only] = args;
  const isRecord =
    args.length === 1 && typeof only === 'object' && only !== null && Object.keys(only).length > 0;
  const parts = isRecord
    ? Object.entries(only).map(
        ([key, value]) => `${key}=${SECRET_KEY.test(key) ? MASK : describe(value)}`,
      )
    : args.map(describe);
  // Cut between values: half of a password could not be recognised and masked later.
  const kept: string[] = [];
  for (const part of parts) {
    if ([...kept, part].join(', ').length > MAX_SUMMARY_LENGTH) return [...kept, '…'].join(', ');
    kept.push(part);
  }
  return kept.join(', ');
}
