/// <reference types="node" preserve="true" />
export { audit } from './audit/audit';
export type {
  AuditCategory,
  AuditOptions,
  AuditResult,
  AuditScores,
  LighthouseResult,
} from './audit/options';
export { createBrowser, CSTestingBrowser } from './browser/browser';
export type {
  ElementAssertionChain,
  ElementAssertions,
  PageAssertionChain,
  PageAssertions,
} from './browser/assertions';
export type { HttpCredentials, Permission, ProxyServer } from './browser/context-options';
export type { DeviceName } from './browser/devices';
export type { FilterOptions, Locator } from './browser/locator';
export { CSTestingOptions, type CSTestingOptionsBuilder, type Viewport } from './browser/options';
export type { Surface as Frame } from './browser/surface';
export type { Tab } from './browser/tab';
export type {
  ConsoleMessage,
  ContinueOverrides,
  Cookie,
  Dialog,
  DialogAnswer,
  DialogHandler,
  Download,
  Fulfillment,
  MatchOptions,
  Modifier,
  NetworkRequest,
  NetworkResponse,
  NewCookie,
  PointerOptions,
  RoleOptions,
  Route,
  RouteHandler,
  ScreenshotOptions,
  SelectOption,
  StorageState,
  TabInfo,
  TextOptions,
  TypeKeysOptions,
  UrlPattern,
  VisualOptions,
  WaitForSelectorOptions,
  WaitOptions,
} from './browser/types';
export {
  AfterClass,
  AfterMethod,
  AfterSuite,
  BeforeClass,
  BeforeMethod,
  BeforeSuite,
  CSTest,
  CSTestClass,
  DataProvider,
} from './classes/decorators';
export type {
  ClassOptions,
  DataProviderOptions,
  HookOptions,
  TestOptions,
} from './classes/options';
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
export { step, testInfo, type AttachmentSource, type TestInfo } from './engine/test-info';
export { fn, spyOn } from './expect/mocks';
export { expect } from './expect/expect';
export { request } from './http/request';
export type {
  ApiResponse,
  PendingResponse,
  RequestAuth,
  RequestClient,
  RequestClientOptions,
  RequestOptions,
  ResponseData,
} from './http/types';
export type { Reporter } from './report/reporter';
export { CSTestingRunner, type ClassRunOptions } from './run/class-runner';
export { run, runConfigFile, type FileRunOptions } from './run/run';
export { defineConfig, type RunOptions, type WebServer } from './run/settings';
export {
  afterAll,
  afterAll as after,
  afterEach,
  beforeAll,
  beforeAll as before,
  beforeEach,
  describe,
  it,
  it as test,
} from './suites/declare';
export type { DescribeOptions, Done, ItOptions } from './suites/types';
