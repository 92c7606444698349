import iconv from 'iconv-lite';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Execution } from '../../dist/engine/execution';
import { listTests } from '../../dist/engine/plan';
import { planFlow } from '../../dist/flows/plan';
import { createProject, lineOf } from '../support/project';
import { useSite } from '../support/site';

const site = useSite();

const VISITS = `<h1></h1><p>One</p><p>Two</p><input id="name" title="Your name"><input id="code" type="password">
  <script>
    localStorage.visits = Number(localStorage.visits ?? 0) + 1;
    document.querySelector('h1').textContent = 'Visit ' + localStorage.visits;
  </script>`;

const FAILING = `
# Stops at its first failure
goto:/visits
loop:1
  click=p
endLoop
display=h1

# Continues the failed one
click=h1

# Starts afresh
goto:/visits
assertText=h1=Visit 1
clik=h1

# Needs a variable
goto:/visits?\${env:FLOW_NOT_SET}

# Has a space from Word
goto:/visits
assertAttribute=#name=attr:title=Your\u00a0name

# Has secrets
goto:/visits
Code:#code=value:q7z
Code:#code=value:long-literal
Name:#name=value:\${env:FLOW_LONG}
display=#name
Name:#name=value:\${env:FLOW_SHORT}
display=#name
getText=#name=NAME
Code:#code=value:w8y
assertVar=$NAME=other
Password:#code=value:never-typed
goto:http://ann:never-sent@localhost/
`;

test('failures name their line, secrets stay hidden, and files may be saved in any way', async () => {
  site.serve(VISITS, '/visits');
  const accented = (title) =>
    `# ${title}\r\ngoto:/visits\r\nName:[id=“name”]=value:Zoë €\r\ndisplay=#name\r\n`;
  const project = createProject({
    'failing.conf': FAILING,
    'notepad.conf': iconv.encode(accented('UTF-16'), 'utf-16le', { addBOM: true }),
    'word.config': iconv.encode(accented('ANSI'), 'windows-1252'),
    'shared.conf': 'session=shared\ngoto:/visits\n# Again\ngoto:/visits\nassertText=h1=Visit 2',
  });
  const env = { FLOW_LONG: 'from-the-environment', FLOW_SHORT: 'x9k' };
  const run = await project.run(['run', '.', '--base-url', site.origin], { env });

  expect(run.statuses, run.output).toEqual([
    'Stops at its first failure: failed',
    'Continues the failed one: skipped',
    'Starts afresh: passed',
    'Needs a variable: failed',
    'Has a space from Word: failed',
    'Has secrets: failed',
    'UTF-16: passed',
    'shared: passed',
    'Again: passed',
    'ANSI: passed',
  ]);
  expect(run.code).toBe(1);
  expect(run.test('UTF-16').output).toBe('#name: Zoë €\n');
  expect(run.test('ANSI').output).toBe('#name: Zoë €\n');

  const stopped = run.test('Stops at its first failure');
  expect(stopped.errors).toMatchObject([{ location: { file: 'failing.conf', line: 4 } }]);
  expect(stopped.errors[0].message).toMatch(/^failing\.conf:4: click=p\n[^]*" >> first"/);
  expect(stopped.errors[0].codeFrame).toContain('> 4 |   click=p');
  expect(stopped.steps.map(({ status }) => status)).toEqual(['passed', 'failed']);
  expect(stopped.evidence[0].screenshot).toBeTruthy();
  expect(run.test('Needs a variable').errors[0].message).toContain('FLOW_NOT_SET is not set');

  expect(run.test('Has a space from Word').errors[0].message).toContain('non-breaking space');

  const warning = `failing.conf:${lineOf(FAILING, 'clik')}: This line is no step`;
  expect(run.output).toContain(warning);
  expect(run.results.warnings).toEqual([expect.stringContaining(warning)]);

  const { errors, steps, output } = run.test('Has secrets');
  expect(errors[0].message).toContain('Expected: "other"\nReceived: "••••••"');
  expect(steps[1].title).toBe('Code:#code=value:••••••');
  expect(steps[3].title).toBe('Name:#name=value:${env:FLOW_LONG}');
  expect(JSON.stringify([errors, steps, output, run.output])).not.toMatch(
    /\b(q7z|w8y|x9k|long-literal|never-typed|never-sent|from-the-environment)\b/,
  );
  await project.expectNoLitter();
});

/** Runs a flow in this process, for settings of the engine. */
async function execute(source, options) {
  const { dir } = createProject({ 'a.conf': source });
  const { group } = planFlow(path.join(dir, 'a.conf'), { strict: true });
  const execution = new Execution(
    { beforeAll: [], afterAll: [], groups: [group] },
    { workers: 1, timeout: 60_000, retries: 0, bail: 0, trace: 'off', emit() {}, ...options },
  );
  await execution.run();
  return execution.results();
}

test('a retry starts the chain over, in a new browser and with nothing kept', async () => {
  const answers = ['Not yet', 'Ready'];
  const flaky = site.serve((_request, response) => {
    response.writeHead(200, { 'content-type': 'text/html' }).end(`<h1>${answers.shift()}</h1>`);
  });
  const source = `
    # First
    goto:${site.serve(VISITS)}
    assertText=h1=Visit 1
    goto:${site.serve('', '/report')}?state=\${STATE}
    # Second
    wait:0
    goto:${flaky}
    getText=h1=STATE
    assertVar=$STATE=Ready`;
  const [first, second] = await execute(source, { retries: 1 });
  expect(first).toMatchObject({ status: 'passed', earlierAttempts: [{ status: 'passed' }] });
  expect(second).toMatchObject({ status: 'passed', flaky: true });
  const reports = site.requests.filter((url) => url.startsWith('/report'));
  expect(reports).toEqual(['/report?state=${STATE}', '/report?state=${STATE}']);
});

test.each(['wait:90', 'loop:999999999\nendLoop'])('a timeout names the step: %j', async (step) => {
  const [{ errors }] = await execute(`# Slow\n${step}`, { timeout: 500 });
  expect(errors).toMatchObject([{ name: 'TimeoutError', location: { line: 2 } }]);
  expect(errors[0].message).toContain('--timeout');
});

test('ids are unique, and a case depends on those that it continues or borrows from', () => {
  const source = '# A\ngetText=h1=X\n# A\nwait:1\n# A (2)\ngoto:/\n# B\ngoto:/${X}';
  const { dir } = createProject({ 'a.conf': source });
  const { group } = planFlow(path.join(dir, 'a.conf'), { strict: true });
  const short = (id) => id.split('#').at(-1);
  const tests = listTests([group]).map(({ test }) => [test.id, ...test.dependsOn].map(short));
  expect(tests).toEqual([['A'], ['A (2)', 'A'], ['A (2) (2)'], ['B', 'A']]);
  expect(group.children.map(({ children }) => children.length)).toEqual([2, 1, 1]);
});

const FILES = {
  'broken.conf': 'goto:/\vwait:soon\nPassword:#pw=value:hunter2\nloop:2',
  'huge.conf': Buffer.alloc(10 * 1024 * 1024 + 1, '\n'),
  'rich.conf': '{\\rtf1 goto:/}',
  'typo.conf': 'goto:/\nclik=a',
};

test('a file with errors fails before any browser starts', async () => {
  const env = { CHROME_PATH: 'no-such-chrome' };
  const run = await createProject(FILES).run(['run', '*.conf', '--strict'], { env });
  expect(
    run.results.errors.map(({ error }) => error.message),
    run.output,
  ).toEqual([
    expect.stringContaining('broken.conf:2: "soon" is not a length of time'),
    expect.stringContaining('broken.conf:4: This loop: is never closed'),
    expect.stringContaining('huge.conf: The file is larger than 10 MB'),
    expect.stringContaining('rich.conf: The file is a rich text (RTF) document'),
    expect.stringContaining('typo.conf:2: This line is no step. Did you mean "click="'),
  ]);
  expect(run.output).toContain('> 2 | wait:soon');
  expect(run.output).not.toContain('hunter2');
});

test('check reports the same without running, and warnings alone do not fail it', async () => {
  const project = createProject(FILES);
  const lenient = await project.run(['check', 'typo.conf']);
  expect(lenient.output).toContain('Warning: typo.conf:2: This line is no step, so it is ignored');
  expect(lenient.output).toContain('✓ typo.conf: 1 case, 1 step, 1 warning');
  expect(lenient.code).toBe(0);

  const strict = await project.run(['check', 'broken.conf', 'typo.conf', '--strict']);
  expect(strict.output).toContain('Error: broken.conf:2: "soon" is not a length of time');
  expect(strict.output).toContain('✗ broken.conf: 2 errors');
  expect(strict.output).toContain('✗ typo.conf: 1 error');
  expect(strict.code).toBe(1);
  expect(project.has('report')).toBe(false);
});
