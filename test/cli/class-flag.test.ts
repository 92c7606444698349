import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project';

const IMPORT = `import { CSTest } from 'cstesting';`;
const shop = () =>
  createProject({
    'src/com/shop/CheckoutTest.ts': `${IMPORT}
      export class CheckoutTest { @CSTest pays() {} @CSTest refunds() {} }
      export class CartTest { @CSTest adds() {} }`,
    'src/com/shop/Search.ts': `${IMPORT} export default class Search { @CSTest finds() {} }`,
    'src/com/shop/helper.ts': `throw new Error('not a test file');`,
    'Empty.ts': `import { BeforeMethod } from 'cstesting'; export class Empty { @BeforeMethod open() {} }`,
    'notes.txt': 'text',
  });
const FILE = 'src/com/shop/CheckoutTest.ts';

describe('--class', () => {
  it.each([
    [[FILE], 'pays refunds adds'],
    [['src/com'], 'pays refunds adds finds'],
    [['src/**/S*.ts'], 'finds'],
    [[`${FILE}#CartTest`], 'adds'],
    [[`${FILE}#CheckoutTest.refunds`, 'com.shop.Search'], 'refunds finds'],
    [['com.shop.CheckoutTest#pays'], 'pays'],
    [[FILE, `${FILE}#CartTest`], 'pays refunds adds'],
  ])('%j runs %s', async (paths, titles) => {
    const { results, code } = await shop().run(paths.flatMap((path) => ['--class', path]));
    expect(results.tests.map((test) => test.title).join(' ')).toBe(titles);
    expect(code).toBe(0);
  });
});

describe('bad usage', () => {
  it.each([
    [['--class', 'src/com/shop/ChekoutTest.ts'], `Did you mean "${FILE}"?`],
    [['missing.test.ts'], 'There is no file or folder "missing.test.ts"'],
    [['--class', 'com.shop.Gone'], 'no com/shop/Gone.ts is under'],
    [['--class', `${FILE}#CartTests`], 'Did you mean "CartTest"?'],
    [['--class', `${FILE}#CheckoutTest.pay`], 'has no test pay. Did you mean "pays"?'],
    [['--class', 'CheckoutTest#refund'], 'Did you mean "refunds"?'],
    [['--class', 'Empty.ts'], 'Empty has no tests. Put @CSTest on one of its methods.'],
    [['notes.txt'], 'notes.txt is no test file'],
    [['**/*.spec.ts'], 'No test file matches'],
    [['--timeout', 'soon'], 'It must be a whole number.'],
    [['--heded'], 'Did you mean --headed?'],
    [['--reporter', 'htlm'], 'Did you mean "html"?'],
  ])('%j exits with 2 and one message', async (args, message) => {
    const { code, stderr, stdout } = await shop().run(args);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  });

  it('exits with 2 when there is no test, unless that is allowed', async () => {
    const project = createProject({});
    expect(await project.run()).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('No test files'),
    });
    expect((await project.run(['--pass-with-no-tests'])).code).toBe(0);
  });
});
