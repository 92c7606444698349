import { spawn } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import open from 'open';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { showReportCommand } from '../../src/cli/show-report';
import { passing, report, temporaryFolder } from './fixtures';

vi.mock('open', () => ({ default: vi.fn() }));

const openerExitsWith = (code) =>
  open.mockImplementation(async () => spawn(process.execPath, ['-e', `process.exit(${code})`]));

beforeEach(() => {
  open.mockReset();
  for (const method of ['log', 'error']) vi.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

test('opens the report of a folder, or of the output folder, and prints its path', async () => {
  openerExitsWith(0);
  const { outputDir } = await report(['html'], [passing('adds')]);
  const file = path.join(outputDir, 'report.html');
  expect(await showReportCommand([outputDir], {})).toBe(0);
  expect(await showReportCommand([], { output: outputDir })).toBe(0);
  expect(open.mock.calls).toEqual([[pathToFileURL(file).href], [pathToFileURL(file).href]]);
  expect(console.log).toHaveBeenCalledWith(`Report: ${file}`);
  expect(console.error).not.toHaveBeenCalled();
});

test('says so if no browser opens', async () => {
  open.mockRejectedValue(new Error('spawn xdg-open ENOENT'));
  const { outputDir } = await report(['html'], [passing('adds')]);
  await showReportCommand([outputDir], {});
  expect(console.error).toHaveBeenCalledWith(expect.stringContaining('No browser could be opened'));
});

test('a folder without a report is a mistake that names the file', async () => {
  const folder = temporaryFolder();
  await expect(showReportCommand([folder], {})).rejects.toThrow(
    `There is no report at ${path.join(folder, 'report.html')}.`,
  );
  expect(open).not.toHaveBeenCalled();
});
