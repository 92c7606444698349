import { Execution } from '../../src/engine/execution';

let lastId = 0;

export const test = (title, run = () => {}, more = {}) => ({
  kind: 'test',
  id: title,
  title,
  run,
  ...more,
});

export const group = (title, children, more = {}) => ({
  kind: 'group',
  id: `${title}#${++lastId}`,
  title,
  children,
  ...more,
});

export const hook = (title, run = () => {}, more = {}) => ({ title, run, ...more });

export const fail = (message) => () => {
  throw new Error(message);
};

/** Sets up a run of these groups, and records its events. */
export function prepare(groups, { beforeAll = [], afterAll = [], ...options } = {}) {
  const events = [];
  const execution = new Execution(
    { beforeAll, afterAll, groups },
    {
      workers: 1,
      parallelGroups: false,
      parallelTests: false,
      timeout: 60_000,
      retries: 0,
      bail: 0,
      trace: 'off',
      emit: (event) => events.push(event),
      ...options,
    },
  );
  return { execution, events };
}

export async function execute(groups, options) {
  const { execution, events } = prepare(groups, options);
  await execution.run();
  const results = execution.results();
  return {
    events,
    results,
    statuses: results.map((result) => `${result.title}: ${result.status}`),
    result: (title) => results.find((result) => result.title === title),
  };
}
