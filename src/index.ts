export { createBrowser, CSTestingBrowser } from './browser/browser';
export type {
  ElementAssertionChain,
  ElementAssertions,
  PageAssertionChain,
  PageAssertions,
} from './browser/assertions';
export type { FilterOptions, Locator } from './browser/locator';
export { CSTestingOptions, type CSTestingOptionsBuilder, type Viewport } from './browser/options';
export type { Surface as Frame } from './browser/surface';
export type { Tab } from './browser/tab';
export type * from './browser/types';
export {
  AfterClass,
  AfterMethod,
  AfterSuite,
  BeforeClass,
  BeforeMethod,
  BeforeSuite,
  CSTest,
  CSTestClass,
} from './classes/decorators';
export type { ClassOptions, HookOptions, TestOptions } from './classes/options';
export { CSTestingTestBase } from './classes/test-base';
export type {
  Annotation,
  Attachment,
  AttemptResult,
  Evidence,
  RunResult,
  RunStart,
  StepResult,
  TestDescription,
  TestError,
  TestResult,
  TestStatus,
} from './engine/results';
export { expect } from './expect/expect';
export type { Reporter } from './report/reporter';
export { CSTestingRunner, type ClassRunOptions } from './run/class-runner';
export type { RunOptions } from './run/settings';
