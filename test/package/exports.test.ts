// What is listed here is promised to users: add to it with care, and never take away.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, it } from 'vitest';
import { createProject, ROOT } from '../support/project';

const VALUES =
  `AfterClass AfterMethod AfterSuite BeforeClass BeforeMethod BeforeSuite CSTest CSTestClass
  CSTestingBrowser CSTestingOptions CSTestingRunner CSTestingTestBase DataProvider after afterAll afterEach
  audit before beforeAll beforeEach createBrowser defineConfig describe expect fn it request run
  runConfigFile spyOn step test testInfo`.split(/\s+/);

const TYPES = `Annotation ApiResponse Attachment AttachmentSource AttemptResult AuditCategory
  AuditOptions AuditResult AuditScores CSTestingOptionsBuilder ClassOptions
  ClassRunOptions ConsoleMessage ContinueOverrides Cookie DataProviderOptions
  DescribeOptions DeviceName Dialog DialogAnswer DialogHandler Done Download
  ElementAssertionChain ElementAssertions Evidence FileRunOptions FilterOptions Frame
  Fulfillment HookOptions HttpCredentials ItOptions LighthouseResult Locator MatchOptions
  Modifier NetworkRequest NetworkResponse NewCookie PageAssertionChain PageAssertions
  PendingResponse Permission PointerOptions ProxyServer Reporter RequestAuth RequestClient
  RequestClientOptions RequestOptions ResponseData RoleOptions Route RouteHandler
  RunOptions RunResult RunStart ScreenshotOptions SelectOption StepResult StorageState Tab
  TabInfo TestDescription TestError TestInfo TestOptions TestResult TestStatus TextOptions
  TypeKeysOptions UrlPattern Viewport VisualOptions WaitForSelectorOptions WaitOptions
  WebServer`.split(/\s+/);

it('exports exactly these values, as one copy to require and import', async () => {
  const project = createProject({
    'both.mjs': `import { createRequire } from 'node:module';
      import * as imported from 'cstesting';
      const required = createRequire(import.meta.url)('cstesting');
      console.log('@', Object.keys(required).filter((name) => imported[name] === required[name]).sort().join());`,
  });
  expect((await project.node(['both.mjs'])).log).toEqual([VALUES.join()]);
  expect(Object.keys(createRequire(import.meta.url)('cstesting')).sort()).toEqual(VALUES);
});

it('exports exactly these types', () => {
  const lists = fs
    .readFileSync(path.join(ROOT, 'dist/index.d.ts'), 'utf8')
    .matchAll(/^export (?:type )?(\*|\{[^}]*\})/gm);
  const names = [...lists].flatMap(([, list]) =>
    list.split(',').flatMap((entry) => entry.match(/[\w*]+/g)?.at(-1) ?? []),
  );
  expect(names.filter((name) => !VALUES.includes(name)).sort()).toEqual(TYPES);
});

it('has every value in the API reference', () => {
  const reference = fs.readFileSync(path.join(ROOT, 'docs/api.md'), 'utf8');
  expect(VALUES.filter((name) => !new RegExp(`\`@?${name}\\b`).test(reference))).toEqual([]);
});
