import type { Attempt } from '../engine/attempt';
import { failingTest, type Group, type Test } from '../engine/plan';
import { displayPath, locate } from '../engine/source';
import { UniqueNames } from '../engine/unique-names';
import type { Case, Flow } from './model';
import { performSteps } from './perform';
import { describeProblem, readFlow } from './read';
import { hideInExcerpts } from './secrets';
import { Session } from './session';

/** Turns a flow file into a group. With errors, that holds a failed entry for each. */
export function planFlow(
  file: string,
  options: { strict: boolean },
): { group: Group; warnings: string[] } {
  const flow = readFlow(file, options);
  const shownAs = displayPath(file);
  const group: Group = {
    kind: 'group',
    id: `${shownAs}#`,
    title: '',
    file: shownAs,
    parallel: false,
    ignoresTagFilters: true,
    children: flow.errors.length > 0 ? failedEntries(file, flow) : new Planner(file, flow).chains(),
  };
  return { group, warnings: flow.warnings.map((warning) => describeProblem(file, warning)) };
}

function failedEntries(file: string, flow: Flow): Test[] {
  const uniqueId = idMaker(file);
  return flow.errors.map((problem) => {
    const { line, column } = problem;
    const error = new Error(describeProblem(file, problem));
    if (line > 0) locate(error, { file, line, column });
    const title = line > 0 ? `Line ${line} has a mistake` : 'The file cannot be read';
    const entry = failingTest(uniqueId(title), title, error);
    const run = (attempt: Attempt): unknown => {
      flow.passwordLines.forEach(hideInExcerpts);
      return entry.run(attempt);
    };
    return { ...entry, run };
  });
}

/** Ids come from titles, so that they survive edits elsewhere in the file. */
function idMaker(file: string): (title: string) => string {
  const names = new UniqueNames();
  return (title) => `${displayPath(file)}#${names.take(title)}`;
}

/** Cases that share a browser, and the session of their latest try. */
interface Chain {
  cases: Case[];
  session?: Session;
}

class Planner {
  private readonly planned = new Map<Case, { id: string; chain: Chain }>();

  constructor(
    private readonly file: string,
    private readonly flow: Flow,
  ) {}

  chains(): Group[] {
    const uniqueId = idMaker(this.file);
    const chains: Chain[] = [];
    for (const testCase of this.flow.cases) {
      let chain = chains.at(-1);
      if (!chain || !testCase.continues) {
        chain = { cases: [] };
        chains.push(chain);
      }
      chain.cases.push(testCase);
      this.planned.set(testCase, { id: uniqueId(testCase.title), chain });
    }
    return chains.map((chain, index) => ({
      kind: 'group',
      // No case has this id, since a title never starts with a space.
      id: `${displayPath(this.file)}# chain ${index + 1}`,
      title: '',
      chain: true,
      children: chain.cases.map((testCase, at) => this.test(testCase, chain, chain.cases[at - 1])),
      afterAll: [{ title: 'Closing the browser', timeout: 0, run: () => chain.session?.close() }],
    }));
  }

  private test(testCase: Case, chain: Chain, previous: Case | undefined): Test {
    const prerequisites = new Set([...(previous ? [previous] : []), ...testCase.borrows.values()]);
    return {
      kind: 'test',
      id: this.idOf(testCase),
      title: testCase.title,
      dependsOn: [...prerequisites].map((prerequisite) => this.idOf(prerequisite)),
      run: async (attempt) => {
        const session = await this.sessionFor(testCase, chain);
        try {
          await performSteps(testCase.steps, { file: this.file, session, attempt });
        } catch (error) {
          this.flow.passwordLines.forEach(hideInExcerpts);
          throw error;
        }
      },
    };
  }

  private async sessionFor(testCase: Case, chain: Chain): Promise<Session> {
    if (!testCase.continues || !chain.session) {
      // On a retry there is still the browser of the try that failed.
      await chain.session?.close();
      chain.session = new Session(testCase.headless);
    }
    for (const [name, keeper] of testCase.borrows) {
      const text = this.planned.get(keeper)?.chain.session?.kept.get(name);
      if (text !== undefined) chain.session.kept.set(name, text);
    }
    return chain.session;
  }

  private idOf(testCase: Case): string {
    return this.planned.get(testCase)?.id ?? '';
  }
}
